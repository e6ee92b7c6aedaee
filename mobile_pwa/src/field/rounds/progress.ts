/** How far each round has come. What a round needs is in its plan, which the server drew. */
import { computed } from "@preact/signals";
import { siteDay, siteTime } from "../../i18n";
import { isAssigned } from "../crew/person";
import { nowMs } from "../device/clock";
import { course, type Place, placeOf, position } from "../device/position";
import type { Position, Round, Stop } from "../pack";
import { preference } from "../store/preferences";
import { pack } from "../store/state";
import {
  HOUR_MS,
  hoursOffSchedule,
  isInPeriod,
  isMet,
  isWithinHours,
  msOf,
  type NeedProgress,
  progressOf,
  type RoundProgress,
  type StopProgress,
} from "./counting";
import { marks, marksByName } from "./marks";

export { hoursOffSchedule, isInPeriod, isMet, type NeedProgress, type RoundProgress, type StopProgress };

const WEEK_MS = 7 * 24 * HOUR_MS;

export const rounds = computed(() =>
  (pack.value?.rounds ?? []).map((round) => progressOf(round, marks.value)),
);

/** Nothing for a reserve that has not been called: the technician never picks one. */
export const stopAt = (progress: RoundProgress | undefined, index: number | undefined) =>
  progress?.stops.find((one) => one.index === index);

export const findRound = (id: string | undefined) => rounds.value.find(({ round }) => round.id === id);

export const isMine = (round: Round) => isAssigned(round.assigned_to);

/** A plant's rounds and a gas schedule are of samples, where a landfill's are of stops. */
export const isOfSamples = ({ kind }: Round) => ["oxygen", "sorting", "methane"].includes(kind);

export const chosenRound = preference("round", "");

/** The one that the technician chose, or else the likeliest: running today, theirs, and unfinished. */
export const currentRound = computed(() => {
  const today = siteDay(nowMs.value, pack.value?.site.timezone);
  const rank = ({ round, left }: RoundProgress) =>
    4 * Number(isInPeriod(round, today)) + 2 * Number(isMine(round)) + Number(left.length > 0);
  return findRound(chosenRound.value) ?? [...rounds.value].sort((a, b) => rank(b) - rank(a))[0];
});

export const siteNow = computed(() => siteTime(nowMs.value, pack.value?.site.timezone));

/** What a reading at this stop is named. A scheduled sample is named by the day on which it is taken. */
export function nameFor(stop: Stop): string {
  if (!stop.due_at) return stop.name;
  const first = `S-${siteNow.value.slice(0, 10)}`;
  let name = first;
  for (let number = 2; marksByName.value.has(name); number++) name = `${first}-${number}`;
  return name;
}

/** Below 0 before a scheduled stop can be kept, above 0 once it can't, and else 0. */
export function lateness({ stop, period }: StopProgress): number {
  const day = siteNow.value.slice(0, 10);
  if (!stop.due_at) return 0;
  return day > period.to ? 1 : day < period.from ? -1 : hoursOffSchedule(stop, siteNow.value);
}

const isWindrow = ({ stop }: StopProgress) => stop.reading_kinds[0] === "oxygen";

/** A windrow's samples are spread over its round's weeks. */
function dueByNow(one: StopProgress, { count }: NeedProgress): number {
  if (!isWindrow(one)) return count;
  const weekOf = (day: string) => 1 + Math.max(0, Math.floor((msOf(day) - msOf(one.period.from)) / WEEK_MS));
  return Math.min(count, Math.ceil((count * weekOf(siteNow.value.slice(0, 10))) / weekOf(one.period.to)));
}

/** The need that a reading taken now would help to meet. */
export function openNeed(one: StopProgress): NeedProgress | undefined {
  const now = siteNow.value;
  if (one.state === "unmeasured" || one.unmeasured?.day === now.slice(0, 10) || lateness(one))
    return undefined;
  return one.needs.find((need) => need.have < dueByNow(one, need) && isWithinHours(need, now));
}

/**
 * A stop for `later` has all that it can have for now, and needs more: in the afternoon, say.
 * One that is `missed` was scheduled, and its time has passed.
 */
export const STANDINGS = ["now", "later", "missed", "unmeasured", "done"] as const;

export function standingOf(one: StopProgress): (typeof STANDINGS)[number] {
  if (one.state === "done" || one.state === "unmeasured") return one.state;
  if (lateness(one) > 0) return "missed";
  return openNeed(one) ? "now" : "later";
}

/** A fix that is worse than this can't tell one stop from the next. */
const USABLE_FIX_M = 100;

const isFixUsable = (fix: Position | undefined): fix is Position =>
  !!fix && (fix.accuracy_m ?? 0) <= USABLE_FIX_M;

function nearestFirst(stops: StopProgress[], here: Place): StopProgress[] {
  return stops
    .flatMap((one) => {
      const place = placeOf(one.stop);
      return place ? [{ one, distanceM: course(here, place).distanceM }] : [];
    })
    .sort((a, b) => a.distanceM - b.distanceM)
    .map(({ one }) => one);
}

/**
 * The nearest stop that can be worked on now, in the technician's zone while that has any: the nearest of
 * all would lead across the site and leave stragglers. Without a fix, the next in the plan after `after`.
 */
export function nextStop({ stops, left }: RoundProgress, after = -1): StopProgress | undefined {
  const near = isFixUsable(position.value) ? nearestFirst(stops, position.value) : [];
  const nearAndOpen = near.filter(openNeed);
  const open = left.filter(openNeed);
  return (
    nearAndOpen.find(({ stop }) => stop.zone === near[0]?.stop.zone) ??
    nearAndOpen[0] ??
    open.find(({ index }) => index > after) ??
    open[0]
  );
}

/** The days with readings of the kinds that the protocol wants within one day. */
export function daysOfSingleDayKinds({ round, stops }: RoundProgress): string[] {
  const days = new Set<string>();
  for (const { marks } of stops) {
    for (const { reading, day } of marks)
      if (round.plan.single_day_kinds.includes(reading.kind)) days.add(day);
  }
  return [...days].sort();
}
