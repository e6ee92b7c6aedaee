/** When to sync. The page drives it, since Firefox and Safari have no Background Sync. */
import { signal } from "@preact/signals";
import { ApiError } from "../../api";
import type { Enrolment } from "../store/database";
import { prune } from "../store/entries";
import { enrolments, entries } from "../store/state";
import { queueLosses } from "./losses";
import { refreshPack, sendPhotos, sendReadings } from "./steps";
import { sendVoids } from "./voids";

const IDLE_EVERY_MS = 60_000;
const FIRST_RETRY_MS = 2_000;
const LONGEST_RETRY_AFTER_MS = 900_000;

export const online = signal(navigator.onLine);
export const syncing = signal(false);
export const lastSyncedMs = signal<number | undefined>(undefined);
/** Why each project's last sync failed, by its id. */
export const failures = signal<Record<string, unknown>>({});

export const isTokenRefused = (error: unknown) => error instanceof ApiError && error.status === 401;
/** Unlike a revoked token, a paused one works again once the office says so. */
export const isTokenPaused = (error: unknown) => isTokenRefused(error) && (error as ApiError).retryAfterS > 0;

let timer: number | undefined;
let failuresInARow = 0;
let isWantedAgain = false;
/** On the page's own clock. Each reading changes the pack, which is too large to fetch after every one. */
let packsDueAtMs = 0;

async function sendQueue(phone: Enrolment): Promise<void> {
  const hasQueued = () => entries.value.some((e) => e.state === "queued" && e.projectId === phone.projectId);
  do {
    await sendReadings(phone);
    await sendPhotos(phone);
  } while (hasQueued());
}

async function syncProject(phone: Enrolment, withPack: boolean): Promise<void> {
  await sendQueue(phone);
  if (withPack) {
    await refreshPack(phone);
    if (await queueLosses(phone)) await sendQueue(phone);
  }
  await sendVoids(phone, withPack);
}

async function syncProjects(): Promise<void> {
  const failed: Record<string, unknown> = {};
  const withPacks = performance.now() >= packsDueAtMs;
  if (withPacks) packsDueAtMs = performance.now() + IDLE_EVERY_MS;
  for (const phone of enrolments.value) {
    await syncProject(phone, withPacks).catch((error) => {
      failed[phone.projectId] = error;
    });
  }
  await prune().catch(console.warn);
  failures.value = failed;
}

/** Doubles with each failure. The random share keeps a site's phones from coming back in step. */
function nextDelayMs(): number {
  const errors = Object.values(failures.value);
  failuresInARow = errors.length ? failuresInARow + 1 : 0;
  if (failuresInARow === 0) return IDLE_EVERY_MS;
  const backOffMs = FIRST_RETRY_MS * 2 ** (failuresInARow - 1) * (1 + Math.random() / 2);
  const askedMs = errors.map((error) => (error instanceof ApiError ? error.retryAfterS * 1_000 : 0));
  return Math.max(Math.min(backOffMs, IDLE_EVERY_MS), Math.min(Math.max(...askedMs), LONGEST_RETRY_AFTER_MS));
}

/** One sync runs at a time in a tab, and across tabs where there are locks. Sending twice is harmless. */
async function sync(): Promise<void> {
  isWantedAgain = true;
  if (syncing.value) return;
  clearTimeout(timer);
  syncing.value = true;
  do {
    isWantedAgain = false;
    await (navigator.locks?.request("fluxledger-sync", syncProjects) ?? syncProjects()).catch(console.warn);
  } while (isWantedAgain && Object.keys(failures.value).length === 0);
  syncing.value = false;
  timer = setTimeout(syncNow, nextDelayMs());
  if (failuresInARow === 0) lastSyncedMs.value = Date.now();
}

export function syncNow(): void {
  packsDueAtMs = 0;
  sync();
}

/** After a save. A server that is failing keeps its back-off. */
export function syncSoon(): void {
  if (online.value && failuresInARow === 0) sync();
}

export function startSyncing(): void {
  addEventListener("online", () => {
    online.value = true;
    failuresInARow = 0;
    syncNow();
  });
  addEventListener("offline", () => {
    online.value = false;
  });
  document.addEventListener("visibilitychange", () => document.hidden || syncNow());
  syncNow();
}
