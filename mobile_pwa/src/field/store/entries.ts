import { computed } from "@preact/signals";
import { person } from "../crew/person";
import type { Reading } from "../pack";
import { type Draft, database, dropSparePhotos, type Entry, type Photo } from "./database";
import { forgetDraft, isOvertaken } from "./drafts";
import { newId } from "./ids";
import { commit, entries, projectEntries } from "./state";

/** Sent readings beyond this many are dropped from the phone, oldest first. Unsent ones never are. */
const MOST_SENT_KEPT = 2_000;
/** The newest sent photos stay too, for a server that is restored from a backup: about 60 MB. */
const MOST_SENT_PHOTOS_KEPT = 200;

export const isUnsent = (entry: Entry) => entry.state === "queued" || entry.state === "photos";

/** Whether the ledger holds the reading, or is expected to. */
const isForLedger = (entry: Entry) => entry.stored || entry.state === "queued";

/** Set aside as a mistake before it left the phone, or excluded since. */
export const isVoided = (entry: Entry) =>
  !!entry.voiding && (!isForLedger(entry) || entry.voiding.outcome === "voided");

/** Whether it counts, unless a later one corrects it. It does while a request to void it waits. */
export const stands = (entry: Entry) => isForLedger(entry) && !isVoided(entry);

export const hasUnsentVoid = (entry: Entry) => !!entry.voiding && !entry.voiding.outcome && stands(entry);

/** Over all projects, so that no queue is out of sight. */
export const tally = computed(() => {
  const unsent = entries.value.filter((entry) => isUnsent(entry) || hasUnsentVoid(entry)).length;
  return { unsent, refused: entries.value.filter((entry) => entry.state === "refused").length };
});

/** The ids of readings that a later one on this phone corrects. */
export const correctedIds = computed(() => {
  const ids = new Set<string>();
  for (const entry of projectEntries.value) {
    if (entry.reading.corrects && isForLedger(entry)) ids.add(entry.reading.corrects);
  }
  return ids;
});

export const findEntry = (id: string | null | undefined) => entries.value.find((entry) => entry.id === id);

export function showEntries(changed: Entry[]): void {
  const byId = new Map(changed.map((entry) => [entry.id, entry]));
  entries.value = entries.value.map((entry) => byId.get(entry.id) ?? entry);
}

/** `change` sees each entry as it is stored now, which another tab may have moved on. */
export async function changeEntries(which: Entry[], change: (entry: Entry) => Partial<Entry>): Promise<void> {
  if (which.length === 0) return;
  await commit(async () => {
    const stored = await database.entries.bulkGet(which.map((entry) => entry.id));
    const changed = which.map((entry, at) => stored[at] ?? entry).map((now) => ({ ...now, ...change(now) }));
    await database.entries.bulkPut(changed);
    return changed;
  }, showEntries);
}

export const setAside = (entry: Entry) => changeEntries([entry], () => ({ state: "aside" }));

export const queueAgain = (entry: Entry) => changeEntries([entry], () => ({ state: "queued", errors: [] }));

/** Call it before a request or a file carries them. Gives those that have not just been voided. */
export async function letLeave(which: Entry[]): Promise<Entry[]> {
  const fresh = which.filter((entry) => entry.neverLeft);
  const asLeft = (entry: Entry) => ({ ...entry, neverLeft: entry.state === "aside" && entry.neverLeft });
  // Storage that is full must not keep them on the phone.
  await changeEntries(fresh, asLeft).catch(() =>
    showEntries(fresh.map((entry) => asLeft(findEntry(entry.id) ?? entry))),
  );
  const aside = new Set(entries.value.filter((entry) => entry.neverLeft).map((entry) => entry.id));
  return which.filter((entry) => !aside.has(entry.id));
}

function wasSent(sha256: string): boolean {
  return entries.value.some(
    ({ reading, unsentPhotos }) => reading.photos?.includes(sha256) && !unsentPhotos.includes(sha256),
  );
}

async function addEntry(draft: Draft, reading: Reading, deviceId: string): Promise<Entry> {
  const twin = await database.entries.get(draft.id);
  if (twin && JSON.stringify(twin.reading) === JSON.stringify(reading)) return twin;
  const isTaken = twin !== undefined || (await isOvertaken(draft));
  if (!isTaken) await database.drafts.delete(draft.id);
  const id = isTaken ? newId() : draft.id;
  const onPhone = await database.photos.where("sha256").anyOf(draft.photos).primaryKeys();
  const last = await database.entries.orderBy("order").last();
  const entry: Entry = {
    id,
    order: (last?.order ?? 0) + 1,
    projectId: draft.projectId,
    deviceId,
    person: person.value,
    reading: { ...reading, id },
    replaces: draft.replaces,
    state: "queued",
    neverLeft: true,
    conditionsAtMs: draft.conditionsAtMs,
    // A correction may name photos that were sent, and dropped from the phone, with the first version.
    unsentPhotos: draft.photos.filter((sha256) => onPhone.includes(sha256) || !wasSent(sha256)),
  };
  await database.entries.add(entry);
  return entry;
}

/** Turns a draft into a queued reading, in one transaction. */
export function saveDraft(draft: Draft, reading: Reading, photos: Photo[], deviceId: string): Promise<Entry> {
  const refused = findEntry(draft.replaces);
  const mended: Entry[] = refused?.state === "refused" ? [{ ...refused, state: "aside" }] : [];
  return commit(
    async () => {
      await database.photos.bulkPut(photos);
      await database.entries.bulkPut(mended);
      return addEntry(draft, reading, deviceId);
    },
    (entry) => {
      forgetDraft(entry.id);
      if (mended.length) showEntries(mended);
      if (!findEntry(entry.id)) entries.value = [...entries.value, entry];
    },
  );
}

/** Frees the room that is taken by old sent readings and photos, and by the photos of discarded drafts. */
export async function prune(): Promise<void> {
  const sent = entries.value.filter(
    (entry) => entry.state === "sent" && entry.inPack && !hasUnsentVoid(entry),
  );
  const old = new Set(sent.slice(0, -MOST_SENT_KEPT).map((entry) => entry.id));
  const sentPhotos = entries.value.flatMap((entry) => (entry.stored ? (entry.reading.photos ?? []) : []));
  await commit(
    async () => {
      await dropSparePhotos(sentPhotos.slice(-MOST_SENT_PHOTOS_KEPT));
      await database.entries.bulkDelete([...old]);
    },
    () => {
      if (old.size) entries.value = entries.value.filter((entry) => !old.has(entry.id));
    },
  );
}
