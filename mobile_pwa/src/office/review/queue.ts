/** What waits for a manager's word: requests to void, the result's doubts by their tonnes, and other flags. */
import { signal } from "@preact/signals";
import type { ApiError, Capture } from "../../api";
import { siteDay } from "../../i18n";
import { capture } from "../api/capture";
import { reporting } from "../api/reporting";
import type { Finding } from "../api/types";
import { clampDay } from "../parts/days";
import { asApiError } from "../parts/loading";
import { lifeOf } from "../projects/current";

export interface Item {
  key: string;
  /** Of its readings. A figure of the site has none. */
  kind?: string;
  ids: string[];
  finding?: Finding;
  flags: Capture["ReadingGroup"]["flags"];
}

export interface Queue {
  voids: Capture["WaitingVoid"][];
  items: Item[];
  confirmed: Finding[];
  /** Why the result's doubts are missing. */
  unknown?: ApiError;
  hasMoreFlagged: boolean;
}

export const stakeOf = ({ effect_tco2e }: Finding) => Math.abs(effect_tco2e ?? 0);

async function doubtsOf(id: string): Promise<Finding[]> {
  const { project } = await capture.project(id);
  const life = lifeOf(project);
  const to = clampDay(siteDay(Date.now(), project.timezone), life);
  const { findings } = await reporting.totals(id, { from: life.from, to });
  return findings.filter(({ doubt }) => doubt).sort((a, b) => stakeOf(b) - stakeOf(a));
}

async function gather(id: string): Promise<Omit<Queue, "voids">> {
  const [found, flagged] = await Promise.all([
    doubtsOf(id).catch(asApiError),
    capture.readingGroups(id, { flag: "any" }),
  ]);
  const findings = Array.isArray(found) ? found : [];
  const doubted = findings.flatMap((finding): Item[] => {
    if (!finding.doubt || finding.reason) return [];
    const { key, kind, readings } = finding.doubt;
    return [{ key, kind: kind ?? undefined, ids: kind ? readings : [], finding, flags: [] }];
  });
  const covered = new Set(doubted.flatMap(({ ids }) => ids));
  const others = flagged.groups
    .map(({ kind, flags, ids }) => ({
      key: [kind, ...flags].join("+"),
      kind,
      flags,
      ids: ids.filter((each) => !covered.has(each)),
    }))
    .filter(({ ids }) => ids.length)
    .sort((a, b) => a.key.localeCompare(b.key));
  return {
    items: [...doubted, ...others],
    confirmed: findings.filter(({ reason }) => reason),
    unknown: Array.isArray(found) ? undefined : found,
    hasMoreFlagged: flagged.more,
  };
}

/** By project, how many items its queue had when it was last loaded. */
export const queueSizes = signal<Record<string, number>>({});

let last: { at: string; queue: ReturnType<typeof gather> } | undefined;

/** The menu asks on every page, so the project is calculated again only once its ledger has moved. */
export async function loadQueue(id: string): Promise<Queue> {
  // A request to void does not move the ledger.
  const [{ ledger }, voids] = await Promise.all([capture.summary(id), capture.voidRequests(id)]);
  const at = `${ledger.hash} ${new Date().toDateString()}`;
  if (last?.at !== at) last = { at, queue: gather(id) };
  const asked = last;
  const forget = () => {
    if (last === asked) last = undefined;
  };
  const queue = await asked.queue.catch((error) => {
    forget();
    throw error;
  });
  if (last === asked) queueSizes.value = { ...queueSizes.value, [id]: queue.items.length + voids.length };
  if (queue.unknown && queue.unknown.status !== 422) forget();
  return { ...queue, voids };
}

/** For the menu's count, which is no reason to trouble anyone with a failure. */
export function recount(id: string): void {
  loadQueue(id).catch(() => undefined);
}
