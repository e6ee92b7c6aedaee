/** The reporting service: results, reports, exports and webhooks. */
import type { Reporting } from "../../api";
import type { PageOf } from "../parts/paging";
import { call } from "../shell/session";
import type { Advice, Estimate, Period, Report, Result } from "./types";

const ROOT = "/reporting/v1";
const project = (id: string) => `${ROOT}/projects/${encodeURIComponent(id)}`;
const report = (id: string) => `${ROOT}/reports/${encodeURIComponent(id)}`;
const webhook = (id: string, hookId: string) => `${project(id)}/webhooks/${encodeURIComponent(hookId)}`;

/** Changes that nobody has made yet. A correction that `corrects` nothing is a new reading. */
export interface ProposedChanges {
  project?: object;
  exclusions?: string[];
  corrections?: object[];
  mends?: object[];
}

export const reportLink = (id: string, document: "pdf" | "xlsx") => `${report(id)}/${document}`;

export const reporting = {
  result: (id: string, period: Period) =>
    call<Result>("GET", `${project(id)}/results`, { query: { ...period, trace: true } }),
  /** The result without its trace. */
  totals: (id: string, period: Period) =>
    call<Result>("GET", `${project(id)}/results`, { query: { ...period } }),
  estimate: (id: string) => call<Estimate>("GET", `${project(id)}/estimate`),
  advice: (id: string, period: Period) =>
    call<Advice>("GET", `${project(id)}/advice`, { query: { ...period } }),
  whatIf: (id: string, body: ProposedChanges & Partial<Period>) =>
    call<Reporting["WhatIf"]>("POST", `${project(id)}/what-if`, { body }),
  exports: (id: string) => call<PageOf<Reporting["Export"]>>("GET", `${project(id)}/exports`),

  reports: (id: string, after?: string) =>
    call<Reporting["ReportPage"]>("GET", `${project(id)}/reports`, { query: { after } }),
  askForReport: (id: string, body: Partial<Reporting["ReportRequest"]>) =>
    call<Report>("POST", `${project(id)}/reports`, { body }),
  report: (id: string) => call<Report>("GET", report(id)),
  retry: (id: string) => call<Report>("POST", `${report(id)}/retry`),
  withdraw: (id: string, body: Reporting["ReportWithdrawal"]) =>
    call<Report>("POST", `${report(id)}/withdrawal`, { body }),
  acceptChange: (id: string, body: Reporting["Acceptance"]) =>
    call<Report>("POST", `${report(id)}/acceptance`, { body }),
  reportedResult: (id: string) => call<Result | Estimate>("GET", `${report(id)}/result`),
  cadTrust: (id: string) => call<Reporting["CadTrustExport"]>("GET", `${report(id)}/cad-trust`),
  verify: (pdf: Blob) => call<Reporting["Verification"]>("POST", `${ROOT}/verifications`, { body: pdf }),

  webhooks: (id: string) => call<PageOf<Reporting["Webhook"]>>("GET", `${project(id)}/webhooks`),
  createWebhook: (id: string, body: Reporting["WebhookRequest"]) =>
    call<Reporting["NewWebhook"]>("POST", `${project(id)}/webhooks`, { body }),
  removeWebhook: (id: string, hookId: string) => call("DELETE", webhook(id, hookId)),
  enableWebhook: (id: string, hookId: string) => call("POST", `${webhook(id, hookId)}/enable`),
  rotateSecret: (id: string, hookId: string, body: Reporting["SecretRotation"]) =>
    call<Reporting["NewWebhook"]>("POST", `${webhook(id, hookId)}/rotate-secret`, { body }),
  deliveries: (id: string, hookId: string, after?: string) =>
    call<PageOf<Reporting["Delivery"]>>("GET", `${webhook(id, hookId)}/deliveries`, {
      query: { after, limit: 50 },
    }),
  replay: (id: string, hookId: string, deliveryId: string) =>
    call("POST", `${webhook(id, hookId)}/deliveries/${deliveryId}/replay`),
};
