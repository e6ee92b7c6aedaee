/** A server that was restored from a backup lacks what came after it. The phone asks, and sends that again. */
import { signal } from "@preact/signals";
import type { Capture } from "../../api";
import { database, type Enrolment, type Entry, transact } from "../store/database";
import { changeEntries } from "../store/entries";
import { commit, enrolments, entries } from "../store/state";
import { askForLosses } from "./server";

const READINGS_AT_ONCE = 1_000;
const PHOTOS_AT_ONCE = 25;

/** How many readings the server had lost, or lost a photo of, since the app was opened. */
export const lostCount = signal(0);

type LedgerHead = Capture["LedgerHead"];

function sentPhotos({ reading, unsentPhotos }: Entry, onPhone: Set<string>): string[] {
  return (reading.photos ?? []).filter((sha256) => onPhone.has(sha256) && !unsentPhotos.includes(sha256));
}

/** The first answer's ledger holds all that any later one did not name as lost. */
async function ask(phone: Enrolment, about: Entry[], onPhone: Set<string>, ledger?: LedgerHead) {
  const readings = about.map((entry) => entry.id);
  const photos = [...new Set(about.flatMap((entry) => sentPhotos(entry, onPhone)))];
  const next = () =>
    askForLosses(phone, {
      ledger,
      readings: readings.splice(0, READINGS_AT_ONCE),
      photos: photos.splice(0, PHOTOS_AT_ONCE),
    });
  const first = await next();
  const answers = [first];
  while (readings.length || photos.length) answers.push(await next());
  const lost = new Set(answers.flatMap((answer) => [...answer.readings, ...answer.photos]));
  return { about, lost, ledger: first.ledger, isWhole: !first.went_back && lost.size === 0 };
}

/**
 * While the ledger keeps the entry that it ended with at the last check, only what was sent since is in doubt.
 * Photos are not in the ledger, so the newest one that was checked stands for the rest.
 */
async function findLosses(phone: Enrolment, held: Entry[], onPhone: Set<string>) {
  if (phone.checkedAt) {
    const witness = held.findLast((entry) => entry.checked && sentPhotos(entry, onPhone).length);
    const inDoubt = held.filter((entry) => !entry.checked || entry === witness);
    const found = await ask(phone, inDoubt, onPhone, phone.checkedAt);
    if (found.isWhole) return found;
  }
  return ask(phone, held, onPhone);
}

/** Gives whether anything went back into the queue. */
export async function queueLosses(phone: Enrolment): Promise<boolean> {
  const isOurs = ({ projectId }: { projectId: string }) => projectId === phone.projectId;
  const ours = entries.value.filter(isOurs);
  const held = ours.filter((entry) => entry.stored);
  if (held.length === 0) return false;
  const onPhone = new Set(await transact("r", () => database.photos.toCollection().primaryKeys()));
  const { about, lost, ledger } = await findLosses(phone, held, onPhone);

  const lostPhotos = (entry: Entry) => sentPhotos(entry, onPhone).filter((sha256) => lost.has(sha256));
  const isHurt = (entry: Entry) => lost.has(entry.id) || lostPhotos(entry).length > 0;
  const hurt = held.filter(isHurt);
  // A correction that went before the loss was noticed was refused, for want of what it corrects.
  const again = [...hurt];
  for (const entry of ours) {
    if (entry.state === "refused" && !entry.stored && lost.has(entry.reading.corrects ?? "")) {
      again.push(entry);
      lost.add(entry.id);
    }
  }
  await changeEntries(again, (entry) => ({
    state: "queued",
    errors: [],
    unsentPhotos: [...entry.unsentPhotos, ...lostPhotos(entry)],
    checked: false,
    ...(lost.has(entry.id) && {
      stored: false,
      inPack: false,
      voiding: entry.voiding && { ...entry.voiding, outcome: undefined },
    }),
  }));
  lostCount.value += hurt.length;

  // In this order, a browser that is killed in between leaves no reading `checked` by a mark that lacks it.
  if (ledger.hash !== phone.checkedAt?.hash) {
    await commit(
      () => database.enrolments.update(phone.projectId, { checkedAt: ledger }),
      () => {
        enrolments.value = enrolments.value.map((one) => (isOurs(one) ? { ...one, checkedAt: ledger } : one));
      },
    );
  }
  const whole = about.filter((entry) => !entry.checked && !isHurt(entry) && entry.unsentPhotos.length === 0);
  await changeEntries(whole, () => ({ checked: true }));
  return again.length > 0;
}
