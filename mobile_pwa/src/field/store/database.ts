/**
 * What the phone keeps. Readings may wait here across an update of the app, so a change to these shapes,
 * but for a new optional field, is a new `version()` with an upgrade, never an edit of an old one.
 */
import Dexie, { type Table } from "dexie";
import type { Capture, Refusal } from "../../api";
import type { Units } from "../../plausible/units";
import type { Pack, Position, Reading } from "../pack";

export interface Enrolment {
  projectId: string;
  deviceId: string;
  /** The technician, or what a shared phone is called. */
  name: string;
  token: string;
  /** Where the ledger ended when the server last said that it had every `checked` entry. */
  checkedAt?: Capture["LedgerHead"];
}

export interface StoredPack {
  projectId: string;
  pack: Pack;
  etag: string | null;
}

/**
 * - `queued`: the server has given no receipt for it.
 * - `photos`: the reading is stored, and some of its photos are not.
 * - `refused`: the server said why it won't take it, or one of its photos can't be sent.
 * - `aside`: refused, and then corrected or given up by the technician; or voided before it left the phone.
 */
export type EntryState = "queued" | "photos" | "sent" | "refused" | "aside";

/** The technician's word that a reading was a mistake. Unless the entry is `aside`, a manager decides. */
export interface Voiding {
  id: string;
  reason: string;
  deviceId: string;
  person?: string;
  /** What the server last said. Absent until it has the request. */
  outcome?: Capture["VoidReceipt"]["outcome"];
  answer?: string | null;
}

/** A saved reading. Its `reading` never changes: the server may hold it without our knowing. */
export interface Entry {
  id: string;
  /** The order of saving, which a phone's clock can't be trusted to give. */
  order: number;
  projectId: string;
  /** Who recorded it, which stays so when the phone is enrolled again. */
  deviceId: string;
  /** Who of that phone's people was recording. */
  person?: string;
  reading: Reading;
  /** The entry that it was made from, whether or not the server has that one. */
  replaces?: string;
  state: EntryState;
  unsentPhotos: string[];
  errors?: Refusal[];
  /** The server holds the reading. */
  stored?: boolean;
  /** A pack was fetched after it was stored, so the pack now says whether it counts. */
  inPack?: boolean;
  /** The server had it, with its photos, at the enrolment's `checkedAt`. */
  checked?: boolean;
  /** No request and no file has carried it. It is cleared before one does. */
  neverLeft?: boolean;
  voiding?: Voiding;
  conditionsAtMs?: Draft["conditionsAtMs"];
}

/** A form as typed. Its id becomes the reading's, so saving it twice makes one reading. */
export interface Draft {
  id: string;
  /** Changes at each write, so that a tab can tell when another has written since. */
  revision: string;
  projectId: string;
  form: string;
  roundId?: string;
  /** Its place in the round's plan. */
  stop?: number;
  /** The entry that this corrects. */
  replaces?: string;
  values: Record<string, string>;
  /** Whole, so that a draft means the same with any pack. */
  units?: Units;
  photos: string[];
  /** When and where the last measured value was typed. */
  measuredAtMs?: number;
  position?: Position;
  /** When it was first changed. */
  startedAtMs?: number;
  /** When and where the first measured value was typed. */
  firstMeasured?: { atMs: number; position?: Position };
  /** When each of its conditions was typed, here or in the form that it was carried over from. */
  conditionsAtMs?: Record<string, number>;
  /** A flux box's closure. */
  closedAtMs?: number;
  series?: Record<string, string>[];
}

export interface Photo {
  sha256: string;
  /** Not a Blob: Safari has lost those from IndexedDB. */
  jpeg: ArrayBuffer;
}

export const database = new Dexie("fluxledger", { chromeTransactionDurability: "strict" }) as Dexie & {
  enrolments: Table<Enrolment, string>;
  packs: Table<StoredPack, string>;
  entries: Table<Entry, string>;
  drafts: Table<Draft, string>;
  photos: Table<Photo, string>;
};

database.version(1).stores({
  enrolments: "projectId",
  packs: "projectId",
  entries: "id, order, *unsentPhotos",
  drafts: "id",
  photos: "sha256",
});

export function isStorageFull(error: unknown): boolean {
  const { name, inner } = error as { name?: string; inner?: unknown };
  return name === "QuotaExceededError" || (!!inner && isStorageFull(inner));
}

/** Drops the photos that nothing is waiting to send, but for those to `keep`. Gives how many went. */
export async function dropSparePhotos(keep: string[] = []): Promise<number> {
  const drafted = (await database.drafts.toArray()).flatMap((draft) => draft.photos);
  const needed = new Set([...keep, ...drafted, ...(await database.entries.orderBy("unsentPhotos").keys())]);
  const spare = (await database.photos.toCollection().primaryKeys()).filter((sha256) => !needed.has(sha256));
  await database.photos.bulkDelete(spare);
  return spare.length;
}

/** Transactions that fail together share one reopening: a second close would cut the first one's retry short. */
let reopened: Promise<unknown> | undefined;

/** Runs `work` as one transaction. iOS drops the connection of a page in the background, so it tries twice. */
export async function transact<T>(mode: "r" | "rw", work: () => Promise<T>): Promise<T> {
  const before = reopened;
  try {
    return await database.transaction(mode, database.tables, work);
  } catch (error) {
    if (isStorageFull(error)) {
      // Photos that were sent are kept only in case of a restore, and must never cost a new reading.
      const dropped = await database
        .transaction("rw", database.tables, () => dropSparePhotos())
        .catch(() => 0);
      if (dropped === 0) throw error;
      return database.transaction(mode, database.tables, work);
    }
    if (reopened === before) {
      database.close({ disableAutoOpen: false });
      reopened = database.open();
    }
    await reopened;
    return database.transaction(mode, database.tables, work);
  }
}
