import { database } from "../store/database";
import { newId } from "../store/ids";
import { preference } from "../store/preferences";
import { chosenProject, commit, enrolments, loadState, packs } from "../store/state";
import { syncNow } from "./engine";
import { redeem } from "./server";

const nonce = preference("nonce", newId());

/** Enrolling in a project again replaces only the token: its queue and its drafts stay. */
export async function enrol(code: string): Promise<void> {
  const { phone, people } = await redeem(code, nonce.value);
  // The new enrolment has its own people, even if the link drops before the next pack.
  const relisted = packs.value.map((stored) =>
    stored.projectId === phone.projectId
      ? { ...stored, pack: { ...stored.pack, people }, etag: null }
      : stored,
  );
  await commit(
    () => Promise.all([database.enrolments.put(phone), database.packs.bulkPut(relisted)]),
    () => {
      packs.value = relisted;
      enrolments.value = [...enrolments.value.filter((other) => other.projectId !== phone.projectId), phone];
      chosenProject.value = phone.projectId;
    },
  );
  syncNow();
}

/** For a project with nothing left to send. */
export async function leave(projectId: string): Promise<void> {
  const isItsOwn = (row: { projectId: string }) => row.projectId === projectId;
  await commit(
    async () => {
      await database.entries.filter((entry) => isItsOwn(entry) && entry.state === "sent").delete();
      await database.packs.delete(projectId);
      await database.enrolments.delete(projectId);
    },
    () => {},
  );
  await loadState();
}
