/** How far each round has come. What a round needs is in its plan, which the server drew. */
import { computed } from "@preact/signals";
import { siteDay, siteTime } from "../../i18n";
import { nowMs } from "../device/clock";
import { course, type Place, placeOf, position } from "../device/position";
import type { Need, Round, Stop } from "../pack";
import { preference } from "../store/preferences";
import { enrolment, pack } from "../store/state";
import { type Mark, marksByName } from "./marks";

export interface NeedProgress extends Need {
  have: number;
}

export interface StopProgress {
  stop: Stop;
  /** Its place in the plan. */
  index: number;
  needs: NeedProgress[];
  marks: Mark[];
  state: "todo" | "begun" | "done";
}

export interface RoundProgress {
  round: Round;
  stops: StopProgress[];
  /** The stops that are not done. The round is complete when there are none. */
  left: StopProgress[];
}

const HOUR_MS = 3_600_000;

export const isMet = (need: NeedProgress) => need.have >= need.count;

function isWithinHours(need: Need, time: string | undefined): boolean {
  const hour = Number(time?.slice(11, 13));
  return time === undefined || (hour >= need.from_hour && hour < need.before_hour);
}

/** How many hours a site time lies before (negative) or after a scheduled stop's window; 0 within it. */
export function hoursOffSchedule({ due_at, due_within_hours }: Stop, time: string): number {
  if (!due_at) return 0;
  const hours = (Date.parse(`${time}Z`) - Date.parse(`${due_at.slice(0, 19)}Z`)) / HOUR_MS;
  return Math.sign(hours) * Math.max(0, Math.abs(hours) - (due_within_hours ?? 0));
}

export const isInPeriod = ({ period }: Round, day: string) => day >= period.from && day <= period.to;

function countsFor(stop: Stop, round: Round, { reading, day, time }: Mark): boolean {
  return (
    stop.reading_kinds.includes(reading.kind) &&
    isInPeriod(round, day) &&
    (!stop.zone || reading.zone === undefined || reading.zone === stop.zone) &&
    (!stop.needs_n2o || (reading.n2o_ppm ?? reading.n2o_flux_mg_m2_s) != null) &&
    (time === undefined || hoursOffSchedule(stop, time) === 0)
  );
}

function progressAt(stop: Stop, index: number, round: Round): StopProgress {
  const candidates = marksByName.value.get(stop.due_at ? "" : stop.name) ?? [];
  const marks = candidates.filter((mark) => countsFor(stop, round, mark));
  const needs = stop.needs.map((need) => ({
    ...need,
    have: marks.filter((mark) => isWithinHours(need, mark.time)).length,
  }));
  return { stop, index, needs, marks, state: needs.every(isMet) ? "done" : marks.length ? "begun" : "todo" };
}

export const rounds = computed(() =>
  (pack.value?.rounds ?? []).map((round): RoundProgress => {
    const stops = round.plan.stops.map((stop, index) => progressAt(stop, index, round));
    return { round, stops, left: stops.filter(({ state }) => state !== "done") };
  }),
);

export const findRound = (id: string | undefined) => rounds.value.find(({ round }) => round.id === id);

export const isMine = (round: Round) => round.assigned_to.includes(enrolment.value?.name ?? "");

export const chosenRound = preference("round", "");

/** The one that the technician chose, or else the likeliest: running today, theirs, and unfinished. */
export const currentRound = computed(() => {
  const today = siteDay(nowMs.value, pack.value?.site.timezone);
  const rank = ({ round, left }: RoundProgress) =>
    4 * Number(isInPeriod(round, today)) + 2 * Number(isMine(round)) + Number(left.length > 0);
  return findRound(chosenRound.value) ?? [...rounds.value].sort((a, b) => rank(b) - rank(a))[0];
});

export const siteNow = computed(() => siteTime(nowMs.value, pack.value?.site.timezone));

/** The need that a reading taken now would help to meet. */
export function openNeed({ stop, needs }: StopProgress): NeedProgress | undefined {
  if (hoursOffSchedule(stop, siteNow.value) !== 0) return undefined;
  return needs.find((need) => !isMet(need) && isWithinHours(need, siteNow.value));
}

/** A stop for `later` has all that it can have for now, and needs more: in the evening, say. */
export const STANDINGS = ["now", "later", "done"] as const;

export function standingOf(one: StopProgress): (typeof STANDINGS)[number] {
  if (one.state === "done") return "done";
  return openNeed(one) ? "now" : "later";
}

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
  const near = position.value ? nearestFirst(stops, position.value) : [];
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
