/** One project's sync: its readings in the order saved, then their photos, then a fresh pack. */
import { ApiError, type Capture, type Refusal } from "../../api";
import { database, type Enrolment, type Entry, transact } from "../store/database";
import { changeEntries, letLeave } from "../store/entries";
import { commit, entries, packs } from "../store/state";
import { checkReach, fetchPack, notOurs, postReadings, putPhoto } from "./server";

/** Small enough to get through on a poor link, and to keep the progress of a long queue. */
const BATCH_READINGS = 100;
const PHOTO_REFUSALS = [413, 415, 422];

function entriesOf(phone: Enrolment, test: (entry: Entry) => boolean | undefined): Entry[] {
  return entries.value.filter((entry) => entry.projectId === phone.projectId && test(entry));
}

function afterStoring(unsentPhotos: string[]): Partial<Entry> {
  return { stored: true, unsentPhotos, state: unsentPhotos.length ? "photos" : "sent" };
}

function outcomeOf(entry: Entry, receipt?: Capture["Receipt"]): Partial<Entry> | undefined {
  switch (receipt?.status) {
    case "stored":
    case "duplicate":
      return afterStoring(entry.unsentPhotos);
    case "conflict":
    case "rejected":
      return { state: entry.voiding && !entry.stored ? "aside" : "refused", errors: receipt.errors };
    default:
      return undefined;
  }
}

/** A batch has one author. */
function nextBatch(phone: Enrolment): Entry[] {
  const queued = entriesOf(phone, (entry) => entry.state === "queued").slice(0, BATCH_READINGS);
  const [first] = queued;
  const otherAuthor = queued.findIndex(
    (one) => one.deviceId !== first?.deviceId || one.person !== first.person,
  );
  return otherAuthor < 0 ? queued : queued.slice(0, otherAuthor);
}

export async function sendReadings(phone: Enrolment): Promise<void> {
  for (let next = nextBatch(phone); next.length; next = nextBatch(phone)) {
    if (next.some((entry) => entry.neverLeft)) await checkReach(phone);
    const batch = await letLeave(next);
    if (!batch[0]) continue;
    const readings = batch.map((entry) => entry.reading);
    const receipts = await postReadings(phone, batch[0], readings);
    const answered = batch.filter((entry) => outcomeOf(entry, receipts.get(entry.id)));
    await changeEntries(answered, (entry) => outcomeOf(entry, receipts.get(entry.id)) ?? {});
    if (answered.length < batch.length) throw notOurs();
  }
}

function photoTrouble({ message, code }: Refusal): Partial<Entry> {
  return { state: "refused", errors: [{ field: "photos", message, code }] };
}

async function sendPhotosOf(phone: Enrolment, entry: Entry): Promise<void> {
  for (const sha256 of entry.unsentPhotos) {
    const photo = await transact("r", () => database.photos.get(sha256));
    if (photo) await putPhoto(phone, photo);
    await changeEntries([entry], ({ unsentPhotos }) =>
      // One that is no longer on the phone was sent by another tab, or else erased by the browser.
      !photo && unsentPhotos.includes(sha256)
        ? photoTrouble({ message: "the browser has erased a photo", code: "photo_erased" })
        : afterStoring(unsentPhotos.filter((other) => other !== sha256)),
    );
  }
}

export async function sendPhotos(phone: Enrolment): Promise<void> {
  for (const entry of entriesOf(phone, ({ state }) => state === "photos")) {
    try {
      await sendPhotosOf(phone, entry);
    } catch (error) {
      if (!(error instanceof ApiError && PHOTO_REFUSALS.includes(error.status))) throw error;
      await changeEntries([entry], () => photoTrouble(error));
    }
  }
}

export async function refreshPack(phone: Enrolment): Promise<void> {
  const storedBefore = entriesOf(phone, (entry) => entry.stored && !entry.inPack);
  const isOurs = ({ projectId }: { projectId: string }) => projectId === phone.projectId;
  const fresh = await fetchPack(phone, packs.value.find(isOurs)?.etag);
  if (fresh) {
    await commit(
      () => database.packs.put(fresh),
      () => {
        packs.value = [...packs.value.filter((other) => !isOurs(other)), fresh];
      },
    );
  }
  await changeEntries(storedBefore, () => ({ inPack: true }));
}
