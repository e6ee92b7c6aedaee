import { type Draft, database, type Photo } from "./database";
import { newId } from "./ids";
import { commit, drafts } from "./state";

/** Whether another tab has changed, saved or discarded the draft since this one last read or wrote it. */
export async function isOvertaken(draft: Draft): Promise<boolean> {
  const stored = await database.drafts.get(draft.id);
  return (stored?.revision ?? "") !== draft.revision;
}

export function forgetDraft(id: string): void {
  drafts.value = drafts.value.filter((draft) => draft.id !== id);
}

/** Gives the draft as stored. If another tab got there first it has a new id, and both are kept. */
export function writeDraft(draft: Draft, photos: Photo[]): Promise<Draft> {
  return commit(
    async () => {
      const written = { ...draft, id: (await isOvertaken(draft)) ? newId() : draft.id, revision: newId() };
      await database.photos.bulkPut(photos);
      await database.drafts.put(written);
      return written;
    },
    (written) => {
      forgetDraft(written.id);
      drafts.value = [...drafts.value, written];
    },
  );
}

export async function discardDraft(draft: Draft): Promise<void> {
  await commit(
    async () => {
      if (await isOvertaken(draft)) return false;
      await database.drafts.delete(draft.id);
      return true;
    },
    (discarded) => discarded && forgetDraft(draft.id),
  );
}
