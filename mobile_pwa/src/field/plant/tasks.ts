/** What a plant owes today. Each duty is an open round's plan's, or else a frequency of the method. */
import { formatDate, formatPeriod } from "../../i18n";
import { checkPath, failedCheck, uncheckedInstruments } from "../forms/checks";
import { formTitle } from "../forms/layout";
import type { Pack } from "../pack";
import { DAY_MS } from "../rounds/counting";
import { type Mark, marks } from "../rounds/marks";
import { dueText, stopTitle } from "../rounds/parts";
import { stopPath } from "../rounds/paths";
import { isInPeriod, type RoundProgress, rounds, type StopProgress, standingOf } from "../rounds/progress";
import { t } from "../text";

export interface Task {
  /** Of the reading that does it. */
  kind: string;
  title: string;
  detail: string;
  /** When it was last done. */
  since?: string;
  /** Why it is late. */
  warning?: string;
  path: string;
}

const WEEK_DAYS = 7;
/** A meter that has not been read for this long is taken to be out of use. */
const METER_IDLE_DAYS = 366;

const daysBetween = (first: string, last: string) => (Date.parse(last) - Date.parse(first)) / DAY_MS;
const daysAfter = (day: string, days: number) =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
const quarterOf = (day: string) => `${day.slice(0, 4)} ${Math.ceil(Number(day.slice(5, 7)) / 3)}`;

function lastOf(kind: string, day: string): Mark | undefined {
  let last: Mark | undefined;
  for (const one of marks.value) {
    if (one.reading.kind === kind && one.day <= day && one.day >= (last?.day ?? "")) last = one;
  }
  return last;
}

const lastText = (last?: Mark) => (last ? t("today.last", { day: formatDate(last.day) }) : t("today.never"));

const wantedAt = ({ needs }: StopProgress) => needs.reduce((sum, need) => sum + need.count, 0);

/** The plan has as many samples for each week from the round's first day, and deals them to the windrows. */
function oxygenOfRound({ round, stops, left }: RoundProgress, day: string): Task[] {
  const { from, to } = round.period;
  const [week = 0, lastWeek = 0] = [day, to].map((one) => Math.floor(daysBetween(from, one) / WEEK_DAYS));
  const count = Math.ceil(stops.reduce((sum, one) => sum + wantedAt(one), 0) / (lastWeek + 1));
  const first = daysAfter(from, week * WEEK_DAYS);
  const taken = stops.flatMap((one) => one.marks);
  const have = taken.filter((one) => one.day >= first).length;
  const behind = week * count - (taken.length - have) - Math.max(0, have - count);
  if (have >= count && behind <= 0) return [];
  const share = (one: StopProgress) => one.marks.length / wantedAt(one);
  const [next] = left.filter((one) => standingOf(one) === "now").sort((a, b) => share(a) - share(b));
  if (!next) return [];
  const days = formatPeriod({ from: first, to: week === lastWeek ? to : daysAfter(first, WEEK_DAYS - 1) });
  return [
    {
      kind: "oxygen",
      title: t("today.oxygen", { windrow: next.stop.name }),
      detail: t("today.oxygenWeek", { have, count, days }),
      warning: behind > 0 ? t("today.behind", { count: behind }) : undefined,
      path: stopPath(round, next.index),
    },
  ];
}

/** A day that was missed can't be made up, so the round's verdict tells of it, and no task. */
function samplesOfRound({ round, left }: RoundProgress, day: string): Task[] {
  return left
    .filter((one) => one.stop.due_at && standingOf(one) === "now")
    .map(({ stop, index }) => {
      const due = String(stop.due_at).slice(0, 10);
      return {
        kind: stop.reading_kinds[0] ?? "",
        title: stopTitle(stop),
        detail: dueText(stop, round.period),
        warning: due < day ? t("today.planned", { day: formatDate(due) }) : undefined,
        path: stopPath(round, index),
      };
    });
}

/** The method's weekly oxygen sample. */
function oxygenOfMethod(day: string): Task[] {
  const last = lastOf("oxygen", day);
  const ageDays = last ? daysBetween(last.day, day) : Infinity;
  if (ageDays < WEEK_DAYS) return [];
  const warning = last && ageDays > WEEK_DAYS ? t("today.oxygenLate") : undefined;
  const detail = t("today.oxygenWeekly");
  return [
    {
      kind: "oxygen",
      title: formTitle("oxygen"),
      detail,
      since: lastText(last),
      warning,
      path: "/new/oxygen",
    },
  ];
}

/** The method's quarterly sorting sample. */
function sortingOfMethod(day: string): Task[] {
  const last = lastOf("composition", day);
  if (last && quarterOf(last.day) === quarterOf(day)) return [];
  const [title, detail] = [formTitle("composition"), t("today.sortingQuarterly")];
  return [{ kind: "composition", title, detail, since: lastText(last), path: "/new/composition" }];
}

/** Electricity is monitored monthly. A plant that has never read a meter has it from its bills. */
function meterOfMethod(day: string): Task[] {
  const last = lastOf("meter", day);
  if (!last || last.day.slice(0, 7) === day.slice(0, 7) || daysBetween(last.day, day) > METER_IDLE_DAYS)
    return [];
  const [title, detail] = [t("today.meter", { meter: last.name }), t("today.meterMonthly")];
  return [{ kind: "meter", title, detail, since: lastText(last), path: "/new/meter" }];
}

/** Of the instruments that today's work needs: the scales, and those of the samples that are due. */
function checksFor(kinds: string[], pack: Pack, day: string): Task[] {
  // A plant with an oxygen probe doesn't need its gas analyser for oxygen, though that would fit too.
  const isOwned = (type: string) => pack.site.instruments.some((one) => one.type === type);
  const types = ["delivery", ...kinds].map((kind) => pack.fitting_types?.[kind]?.instrument?.find(isOwned));
  const unchecked = uncheckedInstruments(pack, day);
  return pack.site.instruments.flatMap((instrument) => {
    const { id, type } = instrument;
    const failed = failedCheck(instrument, day);
    const isDue = unchecked.includes(instrument) && (!type || types.includes(type));
    if (!failed && !isDue) return [];
    return {
      kind: "check",
      title: t(type === "scale" ? "today.testWeight" : "today.check", { id }),
      detail: t(failed ? "today.checkAgain" : "today.unchecked"),
      warning: failed && t("today.checkFailed", { day: formatDate(failed.day) }),
      path: checkPath(id),
    };
  });
}

export function tasksOn(day: string, pack: Pack): Task[] {
  const running = rounds.value.filter(({ round }) => isInPeriod(round, day));
  const lacksRound = (kind: string) => !running.some(({ round }) => round.kind === kind);
  const hasStarted = day >= pack.site.start;
  const samples = [
    ...running.flatMap((one) => (one.round.kind === "oxygen" ? oxygenOfRound : samplesOfRound)(one, day)),
    ...(hasStarted && lacksRound("oxygen") ? oxygenOfMethod(day) : []),
    ...(hasStarted && lacksRound("sorting") ? sortingOfMethod(day) : []),
    ...meterOfMethod(day),
  ];
  const kinds = samples.map(({ kind }) => kind);
  return [...checksFor(kinds, pack, day), ...samples];
}
