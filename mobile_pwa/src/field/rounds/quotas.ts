/**
 * Whether a quarter or month has what it needs. The server says what that is, and this counts again with the
 * readings that it has not seen. A test holds the two equal, so nothing here reads the clock or the storage.
 */

import type { Capture } from "../../api";
import type { Pack, Stop } from "../pack";
import { DAY_MS, hasN2o, isInPeriod, keptBy, msOf, nameOf } from "./counting";
import type { Mark } from "./marks";

export type Verdict = Capture["Verdict"];
export type Quota = Capture["Quota"];
type Wells = Pack["site"]["wells"];

/** A day counts if an oxygen sample is no further from it. */
const OXYGEN_REACH_DAYS = 7;
const KINDS: Record<string, string[]> = {
  wells: ["vent"],
  points: ["surface", "chamber"],
  cores: ["core"],
  days: ["oxygen"],
};

const kindsFor = ({ schedule }: Verdict, { of }: Quota) =>
  KINDS[of] ?? [schedule.length ? "methane" : "composition"];

function bearingOn(verdict: Verdict, quota: Quota, marks: Mark[]): Mark[] {
  const kinds = kindsFor(verdict, quota);
  return marks.filter(
    (mark) =>
      kinds.includes(mark.reading.kind) &&
      (!quota.zone || quota.zone === mark.reading.zone) &&
      (!quota.n2o || hasN2o(mark)),
  );
}

function daysNearSamples({ period }: Verdict, days: number, samples: Mark[]): number {
  const sampled = [...new Set(samples.map(({ day }) => (msOf(day) - msOf(period.from)) / DAY_MS))];
  const isNear = (day: number) => sampled.some((other) => Math.abs(day - other) <= OXYGEN_REACH_DAYS);
  return Array.from({ length: days }, (_, day) => day).filter(isNear).length;
}

function tally(verdict: Verdict, quota: Quota, marks: Mark[], wells: Wells): Partial<Quota> {
  if (quota.of === "days") return { have: daysNearSamples(verdict, quota.need, marks) };
  if (verdict.schedule.length) {
    return { have: keptBy(verdict.schedule, marks).slice(-quota.need).filter(Boolean).length };
  }
  const inDays = marks.filter(({ day }) => isInPeriod(verdict, day));
  const names = new Set(inDays.map(nameOf));
  if (quota.of === "wells") {
    const absent = verdict.finding === "campaign_incomplete" ? "project" : "baseline";
    return { have: wells.filter(({ well, phase }) => phase !== absent && names.has(well)).length };
  }
  if (quota.of === "cores") {
    const have = new Set(inDays.filter(({ reading }) => reading.l0_tch4_t != null).map(nameOf)).size;
    return { have, awaiting_laboratory: names.size - have };
  }
  return { have: quota.of === "points" ? names.size : inDays.length };
}

export function judged(verdict: Verdict, marks: Mark[], wells: Wells): Verdict {
  const quotas = verdict.quotas.map((quota) => ({
    ...quota,
    ...tally(verdict, quota, bearingOn(verdict, quota, marks), wells),
  }));
  return { ...verdict, quotas, counts: quotas.every(({ have, need }) => have >= need) };
}

/** How many of these stops would each add a well, point or core to the quota. */
export function stillToCome(verdict: Verdict, quota: Quota, stops: Stop[], marks: Mark[]): number {
  const inDays = marks.filter(({ day }) => isInPeriod(verdict, day));
  const counted = new Set(bearingOn(verdict, quota, inDays).map(nameOf));
  const [kind = ""] = kindsFor(verdict, quota);
  const adding = stops.filter(
    ({ name, reading_kinds, zone, needs_n2o }) =>
      reading_kinds.includes(kind) &&
      (!quota.zone || quota.zone === zone) &&
      (!quota.n2o || needs_n2o) &&
      !counted.has(name),
  );
  return new Set(adding.map(({ name }) => name)).size;
}
