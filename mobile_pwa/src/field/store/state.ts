/** The database's content in memory, so that no screen waits for it. It changes only after a commit. */
import { batch, computed, signal } from "@preact/signals";
import { type Draft, database, type Enrolment, type Entry, type StoredPack, transact } from "./database";
import { preference } from "./preferences";

export const enrolments = signal<Enrolment[]>([]);
export const packs = signal<StoredPack[]>([]);
/** In the order of saving. */
export const entries = signal<Entry[]>([]);
export const drafts = signal<Draft[]>([]);

export const chosenProject = preference("project", "");

export const enrolment = computed(
  () => enrolments.value.find((one) => one.projectId === chosenProject.value) ?? enrolments.value[0],
);
export const pack = computed(() => packs.value.find(inProject)?.pack);
export const projectEntries = computed(() => entries.value.filter(inProject));
export const projectDrafts = computed(() => drafts.value.filter(inProject));

function inProject(row: { projectId: string }): boolean {
  return row.projectId === enrolment.value?.projectId;
}

export async function loadState(): Promise<void> {
  const loaded = await transact("r", () =>
    Promise.all([
      database.enrolments.toArray(),
      database.packs.toArray(),
      database.entries.orderBy("order").toArray(),
      database.drafts.toArray(),
    ]),
  );
  batch(() => {
    [enrolments.value, packs.value, entries.value, drafts.value] = loaded;
  });
}

const otherTabs = new BroadcastChannel("fluxledger");
otherTabs.onmessage = () => loadState().catch(console.warn);

/** Commits `work`, and only then shows its result here and in other tabs. */
export async function commit<T>(work: () => Promise<T>, show: (result: T) => void): Promise<T> {
  const result = await transact("rw", work);
  batch(() => show(result));
  otherTabs.postMessage("changed");
  return result;
}

// If the browser evicts the database under a running app, what is in memory goes back into the new one.
database.on("populate", (made) =>
  Promise.all(
    Object.entries({ enrolments, packs, entries, drafts }).map(([table, rows]) =>
      made.table(table).bulkPut(rows.peek()),
    ),
  ),
);
