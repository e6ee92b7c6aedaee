/** Taking back a reading that was entered by mistake. */
import { person } from "../crew/person";
import { database, type Entry } from "./database";
import { changeEntries, findEntry, showEntries } from "./entries";
import { newId } from "./ids";
import { commit, enrolment, entries } from "./state";

/** A mistake is one in all its versions. Undefined stands for an earlier one that is not on this phone. */
function versionsOf(entry: Entry | undefined): (Entry | undefined)[] {
  const corrects = entry?.reading.corrects;
  return [entry, ...(corrects ? versionsOf(findEntry(corrects)) : [])];
}

const isOnlyHere = (entry?: Entry): entry is Entry =>
  !!entry?.neverLeft && entry.state === "queued" && !entry.stored;

/** A queued reading whose reply was lost may be on the server, so being queued is not enough. */
export const canVoidAtOnce = (entry: Entry) => versionsOf(entry).every(isOnlyHere);

/** Sets it aside if it can, and else queues a request. */
export async function voidEntry(entry: Entry, reason: string): Promise<void> {
  const deviceId = enrolment.value?.deviceId ?? entry.deviceId;
  const voiding = { id: newId(), reason, deviceId, person: person.value };
  await commit(async () => {
    // As stored: another tab may have begun to send it.
    const stored = await database.entries.bulkGet(versionsOf(entry).map((one) => one?.id ?? ""));
    const isAside = canVoidAtOnce(findEntry(entry.id) ?? entry) && stored.every(isOnlyHere);
    const changed: Entry[] = isAside
      ? stored.map((one) => ({ ...one, state: "aside", voiding }))
      : [{ ...(stored[0] ?? entry), voiding }];
    await database.entries.bulkPut(changed);
    return changed;
  }, showEntries);
}

/** For one that was set aside, with the versions that went with it. */
export function undoVoid({ voiding }: Entry): Promise<void> {
  const versions = entries.value.filter((one) => voiding && one.voiding?.id === voiding.id);
  return changeEntries(versions, () => ({ state: "queued", errors: [], voiding: undefined }));
}
