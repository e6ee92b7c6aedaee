/** Requests to void a reading. The server answers each with its outcome, so sending again is how to ask. */
import type { Capture } from "../../api";
import type { Enrolment, Entry } from "../store/database";
import { changeEntries } from "../store/entries";
import { entries, packs } from "../store/state";
import { postVoids } from "./server";

const REQUESTS_AT_ONCE = 100;

/** By project, where its ledger ended when all outcomes were last asked for. */
const askedAt = new Map<string, string | undefined>();

export function requestsOf(which: Entry[]): Capture["VoidRequest"][] {
  return which.flatMap(({ id: reading_id, voiding }) => {
    if (!voiding) return [];
    const { id, reason, deviceId, person } = voiding;
    return { id, reading_id, reason, device_id: deviceId, person };
  });
}

/** What was decided is asked about again once the ledger has moved: a restore or a manager may undo it. */
export async function sendVoids(phone: Enrolment, withNews: boolean): Promise<void> {
  const isOurs = ({ projectId }: { projectId: string }) => projectId === phone.projectId;
  const ledger = packs.value.find(isOurs)?.pack.ledger.hash;
  const hasMoved = ledger !== askedAt.get(phone.projectId);
  const isDue = ({ voiding }: Entry) =>
    voiding && (!voiding.outcome || (withNews && (hasMoved || voiding.outcome === "waiting")));
  const due = entries.value.filter((entry) => isOurs(entry) && entry.stored && isDue(entry));
  while (due.length) {
    const batch = due.splice(0, REQUESTS_AT_ONCE);
    const receipts = await postVoids(phone, requestsOf(batch));
    await changeEntries(batch, ({ voiding }) => {
      const receipt = voiding && receipts.get(voiding.id);
      return receipt ? { voiding: { ...voiding, outcome: receipt.outcome, answer: receipt.answer } } : {};
    });
  }
  if (withNews) askedAt.set(phone.projectId, ledger);
}
