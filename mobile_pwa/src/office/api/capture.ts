/** The capture service: projects, the ledger, readings, rounds and phones. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { type Capture, jsonOf, type Query } from "../../api";
import type { PageOf } from "../parts/paging";
import { call, sendSigned } from "../shell/session";
import type { Project, Round } from "./types";

export const ROOT = "/capture/v1";
export const projectPath = (id: string) => `${ROOT}/projects/${encodeURIComponent(id)}`;
const within = (id: string, ...steps: string[]) =>
  [projectPath(id), ...steps.map(encodeURIComponent)].join("/");

/** Every page of a list that is short by nature. */
export async function allOf<T>(path: string, query: Query = {}): Promise<T[]> {
  const { items, next } = await call<PageOf<T>>("GET", path, { query });
  return next ? [...items, ...(await allOf<T>(path, { ...query, after: next }))] : items;
}

export const links = {
  photo: (id: string, hash: string) => within(id, "photos", hash),
  file: (id: string, hash: string) => within(id, "files", hash),
  labels: (id: string) => within(id, "labels"),
};

export const capture = {
  projects: () => allOf<Capture["ProjectSummary"]>(`${ROOT}/projects`),
  async project(id: string) {
    const response = await sendSigned("GET", projectPath(id));
    return { project: await jsonOf<Project>(response), etag: response.headers.get("etag") ?? "" };
  },
  summary: (id: string) => call<Capture["ProjectSummary"]>("GET", within(id, "summary")),
  /** With no `etag` it creates the project, and never replaces one. */
  saveProject(
    project: { id: string; methodology?: string },
    { etag, reason }: { etag?: string; reason?: string } = {},
  ) {
    const headers: Record<string, string> = etag ? { "if-match": etag } : { "if-none-match": "*" };
    return call<Capture["ProjectSummary"]>("PUT", projectPath(project.id), {
      body: project,
      headers,
      query: { reason },
    });
  },
  async putFile(id: string, file: Blob) {
    const hash = bytesToHex(sha256(new Uint8Array(await file.arrayBuffer())));
    await call("PUT", links.file(id, hash), { body: file });
    return hash;
  },

  ledger: (id: string, query: Query) =>
    call<PageOf<Capture["LedgerEntry"]>>("GET", within(id, "ledger"), {
      query: { order: "newest", ...query },
    }),
  acts: (id: string, query: Query) => call<PageOf<Capture["Act"]>>("GET", within(id, "acts"), { query }),
  checkLedger: (id: string) => call<Capture["LedgerCheck"]>("GET", within(id, "ledger", "check")),

  readings: (id: string, query: Query) =>
    call<Capture["ReadingPage"]>("GET", within(id, "readings"), { query }),
  readingCounts: (id: string) => call<Capture["ReadingCounts"]>("GET", within(id, "reading-counts")),
  readingGroups: (id: string, query: Query) =>
    call<Capture["ReadingGroups"]>("GET", within(id, "reading-groups"), { query }),
  reading: (id: string, readingId: string) =>
    call<Capture["ReadingHistory"]>("GET", within(id, "readings", readingId)),
  sendReadings: (id: string, readings: object[]) =>
    call<Capture["Receipts"]>("POST", within(id, "readings"), { body: { readings } }),
  mend: (id: string, body: { mends: object[]; reason: string }) =>
    call<Capture["Settled"]>("POST", within(id, "mends"), { body }),
  confirm: (id: string, body: Capture["Confirmation"]) =>
    call<Capture["Settled"]>("POST", within(id, "confirmations"), { body }),
  voidRequests: (id: string) => allOf<Capture["WaitingVoid"]>(within(id, "void-requests")),
  decideVoid: (id: string, voidId: string, body: Capture["VoidDecision"]) =>
    call<Capture["VoidReceipt"]>("POST", within(id, "void-requests", voidId, "decision"), { body }),
  fieldPack: (id: string) => call<Capture["FieldPack"]>("GET", within(id, "field")),

  rounds: (id: string) => allOf<Round>(within(id, "rounds")),
  round: (id: string, roundId: string) => call<Round>("GET", within(id, "rounds", roundId)),
  openRound: (id: string, body: Capture["RoundRequest"]) =>
    call<Round>("POST", within(id, "rounds"), { body }),
  changeRound: (id: string, { id: roundId, revision }: Round, change: Capture["RoundChange"]) =>
    call<Round>("PATCH", within(id, "rounds", roundId), { body: { ...change, revision } }),

  devices: (id: string) => allOf<Capture["Device"]>(within(id, "devices")),
  enrol: (id: string, body: Capture["EnrolmentRequest"]) =>
    call<Capture["Enrolment"]>("POST", within(id, "enrolments"), { body }),
  setPeople: (id: string, deviceId: string, people: string[]) =>
    call("PUT", within(id, "devices", deviceId, "people"), { body: { people } }),
  revokeDevice: (id: string, deviceId: string) => call("DELETE", within(id, "devices", deviceId)),
  importQueue: (id: string, file: Blob) =>
    call<Capture["QueueReceipts"]>("POST", within(id, "queue-imports"), {
      body: file,
      headers: { "content-type": "application/json" },
    }),
};
