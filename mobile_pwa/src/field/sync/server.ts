/** The phone's requests. A reply counts only if it has the shape that our own server gives it. */
import { ApiError, type Capture, jsonOf, type RequestOptions, send } from "../../api";
import { common } from "../../i18n";
import { compareClocks } from "../device/clock";
import { photoBlob } from "../device/photos";
import type { Pack, Reading } from "../pack";
import type { Enrolment, Entry, Photo, StoredPack } from "../store/database";

const PATIENCE_MS = 20_000;
/** The slowest link that is worth waiting for: 2G. */
const SLOWEST_BYTES_PER_MS = 4;
const PACK_PATIENCE_BYTES = 400_000;
/** Longer than the pause between two syncs, so that a good link costs no extra request. */
const IN_REACH_MS = 90_000;

export const notOurs = () => new ApiError(0, common("error.notOurs"));

/** A link that swallows a request must not hold up the queue for ever. */
async function within<T>(bytes: number, work: (options: RequestOptions) => Promise<T>): Promise<T> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS + bytes / SLOWEST_BYTES_PER_MS);
  // Without cookies: a manager may be signed in to the office in the same browser.
  return work({ signal: abort.signal, credentials: "omit" }).finally(() => clearTimeout(timer));
}

/** On the page's own clock. */
let inReachUntilMs = 0;

/** `path` begins at the project, or with a slash at the API's root. */
async function asPhone(
  { projectId, token }: Enrolment,
  method: string,
  path: string,
  options: RequestOptions,
) {
  const headers = { ...options.headers, authorization: `Bearer ${token}` };
  const below = path.startsWith("/") ? path : `/projects/${projectId}/${path}`;
  inReachUntilMs = 0;
  const response = await send(method, `/capture/v1${below}`, { ...options, headers });
  inReachUntilMs = performance.now() + IN_REACH_MS;
  return response;
}

/** Throws where the server can't be reached. A reading that is tried in vain can no longer be voided at once. */
export async function checkReach(phone: Enrolment): Promise<void> {
  if (navigator.onLine && performance.now() < inReachUntilMs) return;
  await within(0, async (options) => {
    const caller = await jsonOf<Capture["Caller"] | null>(await asPhone(phone, "GET", "/me", options));
    if (caller?.id !== phone.deviceId) throw notOurs();
  });
}

/** With the same nonce, a phone whose reply was lost can use its code again. */
export function redeem(code: string, nonce: string): Promise<{ phone: Enrolment; people: string[] }> {
  return within(0, async (options) => {
    const response = await send("POST", "/capture/v1/devices", { ...options, body: { code, nonce } });
    const device = await jsonOf<Capture["NewDevice"] | null>(response);
    if (!device?.token) throw notOurs();
    const { project_id, id, name, token, people = [] } = device;
    return { phone: { projectId: project_id, deviceId: id, name, token }, people };
  });
}

/** Gives no pack if the one with this ETag is still current. */
export function fetchPack(phone: Enrolment, etag?: string | null) {
  return within(PACK_PATIENCE_BYTES, async (options): Promise<StoredPack | undefined> => {
    const headers = etag ? { "if-none-match": etag } : undefined;
    const response = await asPhone(phone, "GET", "field", { ...options, headers });
    const pack = response.status === 304 ? undefined : await jsonOf<Pack | null>(response);
    if (response.status !== 304 && pack?.site?.id !== phone.projectId) throw notOurs();
    const serverMs = Date.parse(response.headers.get("date") ?? "");
    if (serverMs) compareClocks(serverMs);
    return pack ? { projectId: phone.projectId, pack, etag: response.headers.get("etag") } : undefined;
  });
}

/** The receipts that came back, by their reading's id. */
export function postReadings(phone: Enrolment, { deviceId, person }: Entry, readings: Reading[]) {
  const body = { readings, device_id: deviceId, person, sent_at: new Date().toISOString() };
  return within(JSON.stringify(body).length, async (options) => {
    const response = await asPhone(phone, "POST", "readings", { ...options, body });
    const results = (await jsonOf<Capture["Receipts"] | null>(response))?.results;
    if (!Array.isArray(results)) throw notOurs();
    return new Map(results.map((receipt) => [receipt?.id, receipt]));
  });
}

export function postVoids(phone: Enrolment, requests: Capture["VoidRequest"][]) {
  return within(JSON.stringify(requests).length, async (options) => {
    const response = await asPhone(phone, "POST", "void-requests", { ...options, body: { requests } });
    const results = (await jsonOf<Capture["VoidReceipts"] | null>(response))?.results;
    if (!Array.isArray(results)) throw notOurs();
    return new Map(results.map((receipt) => [receipt?.id, receipt]));
  });
}

export function putPhoto(phone: Enrolment, photo: Photo): Promise<void> {
  const body = photoBlob(photo);
  return within(body.size, async (options) => {
    const response = await asPhone(phone, "PUT", `photos/${photo.sha256}`, { ...options, body });
    if ((await jsonOf<Capture["Attachment"] | null>(response))?.sha256 !== photo.sha256) throw notOurs();
  });
}

export function askForLosses(phone: Enrolment, body: Capture["Holdings"]): Promise<Capture["Losses"]> {
  return within(JSON.stringify(body).length * 2, async (options) => {
    const response = await asPhone(phone, "POST", "losses", { ...options, body });
    const losses = await jsonOf<Capture["Losses"] | null>(response);
    if (!losses?.ledger?.hash || !Array.isArray(losses.readings) || !Array.isArray(losses.photos))
      throw notOurs();
    return losses;
  });
}
