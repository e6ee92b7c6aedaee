import { database } from "../store/database";
import { newId } from "../store/ids";
import { preference } from "../store/preferences";
import { chosenProject, commit, enrolments, loadState } from "../store/state";
import { syncNow } from "./engine";
import { redeem } from "./server";

const nonce = preference("nonce", newId());

/** Enrolling in a project again replaces only the token: its queue and its drafts stay. */
export async function enrol(code: string): Promise<void> {
  const phone = await redeem(code, nonce.value);
  await commit(
    () => database.enrolments.put(phone),
    () => {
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
