/**
 * Which readings count for which stop. The server counts the same way, in `rounds/progress.py`, and a test
 * holds the two equal. So nothing here reads the clock or the phone's storage.
 */
import type { Need, Round, Stop } from "../pack";
import type { Mark } from "./marks";

export interface NeedProgress extends Need {
  have: number;
}

export interface StopProgress {
  stop: Stop;
  /** Its place in the plan, where the reserves follow the stops. */
  index: number;
  isReserve: boolean;
  /** Its round's days. */
  period: Round["period"];
  needs: NeedProgress[];
  marks: Mark[];
  /** The report that it could not be measured, unless it has been measured since. */
  unmeasured?: Mark;
  /** The reserve that was called in its place. */
  standIn?: StopProgress;
  state: "todo" | "begun" | "done" | "unmeasured";
}

export interface RoundProgress {
  round: Round;
  /** The planned stops, and then the reserves that have been called. */
  stops: StopProgress[];
  /** The stops on the route that are not done. */
  left: StopProgress[];
  /** How many could not be measured, and have no reserve in their place. */
  unreplaced: number;
}

export type Due = Pick<Stop, "due_at" | "due_within_hours">;

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** A site time as a number. A reading that has only a day is at its noon. */
export const msOf = (time: string) =>
  Date.parse(`${time.length > 10 ? time.slice(0, 19) : `${time}T12:00`}Z`);
const msOfMark = ({ time, day }: Mark) => msOf(time ?? day);
const byTime = (a: Mark, b: Mark) => msOfMark(a) - msOfMark(b);

export const isMet = (need: NeedProgress) => need.have >= need.count;

export const isInPeriod = ({ period }: Pick<Round, "period">, day: string) =>
  day >= period.from && day <= period.to;

export function isWithinHours(need: Need, time: string | undefined): boolean {
  const hour = Number(time?.slice(11, 13));
  return time === undefined || (hour >= need.from_hour && hour < need.before_hour);
}

/** How many hours a site time lies before (negative) or after a scheduled stop's window; 0 within it. */
export function hoursOffSchedule({ due_at, due_within_hours }: Due, time: string): number {
  if (!due_at) return 0;
  const hours = (msOf(time) - msOf(due_at)) / HOUR_MS;
  return Math.sign(hours) * Math.max(0, Math.abs(hours) - (due_within_hours ?? 0));
}

export const nameOf = ({ reading }: Mark) =>
  String(reading.well ?? reading.point ?? reading.sample ?? reading.windrow ?? "");

/** A flux box needs two values for a slope. The server sends its series empty, and only if it has them. */
export function hasN2o({ reading }: Mark): boolean {
  const n2o = reading.n2o_ppm ?? reading.n2o_flux_mg_m2_s;
  if (!Array.isArray(n2o)) return n2o != null;
  return n2o.length === 0 || n2o.filter((ppm) => ppm !== null).length >= 2;
}

/** Each time of a schedule, in order, takes the earliest sample within its window that no other has taken. */
export function keptBy(schedule: Due[], samples: Mark[]): (Mark | undefined)[] {
  const waiting = [...samples].sort(byTime).reverse();
  return schedule.map((due) => {
    for (let first = waiting.at(-1); first; first = waiting.at(-1)) {
      const hoursOff = hoursOffSchedule(due, first.time ?? first.day);
      if (hoursOff > 0) break;
      waiting.pop();
      if (hoursOff === 0) return first;
    }
    return undefined;
  });
}

/** Points in two zones may share a name. A well's is its own. */
const isInZone = ({ zone }: Stop, { reading }: Mark) =>
  !zone || reading.well != null || reading.zone == null || reading.zone === zone;

const isWell = (stop: Stop) => stop.reading_kinds[0] === "vent";
const sharesReserves = (a: Stop, b: Stop) => isWell(a) === isWell(b) && (isWell(a) || a.zone === b.zone);

/** As `fluxledger_schemas.reserves` has it: each report, in the order made, calls the next reserve. */
function standIns(all: StopProgress[], reportOf: (one: StopProgress) => Mark | undefined) {
  const pairs = new Map<StopProgress, StopProgress | undefined>();
  const free = all.filter(({ isReserve }) => isReserve);
  const lost = all.filter((one) => !one.isReserve && reportOf(one));
  const earliest = () => lost.sort((a, b) => byTime(reportOf(a) as Mark, reportOf(b) as Mark)).shift();
  for (let one = earliest(); one; one = earliest()) {
    const { stop } = one;
    const at = free.findIndex((other) => sharesReserves(stop, other.stop));
    const [reserve] = at < 0 ? [] : free.splice(at, 1);
    pairs.set(one, reserve);
    if (reserve && reportOf(reserve)) lost.push(reserve);
  }
  return pairs;
}

function progressAt(stop: Stop, marks: Mark[], report: Mark | undefined) {
  const needs = stop.needs.map((need) => ({
    ...need,
    have: marks.filter((mark) => isWithinHours(need, mark.time)).length,
  }));
  const isDone = needs.every(isMet);
  const unmeasured =
    report && !isDone && marks.every((mark) => byTime(mark, report) < 0) ? report : undefined;
  // A windrow is sampled again and again, so one bad day does not take it off the route.
  const isOff = unmeasured && stop.reading_kinds[0] !== "oxygen";
  const state = isDone ? "done" : isOff ? "unmeasured" : marks.length ? "begun" : "todo";
  return { stop, needs, marks, unmeasured, state } as const;
}

export function progressOf(round: Round, known: Mark[]): RoundProgress {
  const { stops: planned, reserves } = round.plan;
  const inDays = known.filter(({ day }) => isInPeriod(round, day));
  const byName = new Map<string, Mark[]>();
  for (const mark of inDays) byName.get(nameOf(mark))?.push(mark) ?? byName.set(nameOf(mark), [mark]);
  const isOfKind = (stop: Stop, { reading }: Mark) => stop.reading_kinds.includes(reading.kind);
  const [first] = planned;
  const samples = first?.due_at ? inDays.filter((mark) => isOfKind(first, mark)) : [];
  const kept = keptBy(planned, samples);

  const reports: (Mark | undefined)[] = [];
  const all = [...planned, ...(reserves ?? [])].map((stop, index): StopProgress => {
    const here = (byName.get(stop.name) ?? []).filter((mark) => isInZone(stop, mark));
    const marks = stop.due_at
      ? kept.slice(index, index + 1).filter((mark) => !!mark)
      : here.filter((mark) => isOfKind(stop, mark) && (!stop.needs_n2o || hasN2o(mark)));
    reports[index] = here
      .filter(({ reading }) => reading.instead_of === stop.reading_kinds[0])
      .sort(byTime)
      .at(-1);
    return {
      ...progressAt(stop, marks, reports[index]),
      index,
      isReserve: index >= planned.length,
      period: round.period,
    };
  });

  const wanted = standIns(all, (one) => (one.state === "unmeasured" ? one.unmeasured : undefined));
  for (const [one, reserve] of wanted) one.standIn = reserve;
  // A reserve that is no longer wanted, as its stop was measured after all, stays if work there has begun.
  const begun = [...standIns(all, ({ index }) => reports[index]).values()].filter(
    (one) => one?.state !== "todo",
  );
  const called = new Set([...wanted.values(), ...begun]);
  const stops = all.filter((one) => !one.isReserve || called.has(one));
  return {
    round,
    stops,
    left: stops.filter(({ state }) => state === "todo" || state === "begun"),
    unreplaced: [...wanted.values()].filter((reserve) => !reserve).length,
  };
}

/** An unmeasured stop is not among the `stops` where a reserve is in its place. */
export function tallyOf({ stops, unreplaced }: RoundProgress) {
  const onRoute = stops.filter(({ state }) => state !== "unmeasured");
  const needs = onRoute.flatMap((one) => one.needs);
  return {
    stops: onRoute.length + unreplaced,
    stopsDone: onRoute.filter(({ state }) => state === "done").length,
    readings: needs.reduce((sum, need) => sum + need.count, 0),
    readingsDone: needs.reduce((sum, need) => sum + Math.min(need.have, need.count), 0),
  };
}
