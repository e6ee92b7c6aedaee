/** What time does to a form: its conditions go stale, and so does its own time. */
import { columnName, formatDate, formatDateTime, formatList, siteDay, siteTimestamp } from "../../i18n";
import { position } from "../device/position";
import type { Pack } from "../pack";
import { markOf } from "../rounds/marks";
import type { Draft, Entry } from "../store/database";
import { projectEntries } from "../store/state";
import { t } from "../text";
import { isInstrument, type Layout } from "./layout";
import { limitsOf } from "./limits";
import type { Check, Situation } from "./situation";

/** How far back to look for a value to carry over. */
const RECENT_READINGS = 200;

/** This phone's last readings of a kind, oldest first. */
export const recentOf = (kind: string) =>
  projectEntries.value
    .slice(-RECENT_READINGS)
    .filter(({ reading }) => reading.kind === kind && !reading.corrects);

export function lastToday({ form }: Layout, { site: { timezone } }: Pack): Entry | undefined {
  const last = recentOf(form.kind).at(-1);
  return last && markOf(last, timezone).day === siteDay(Date.now(), timezone) ? last : undefined;
}

/** One of unknown age is not fresh, nor is one from before the clock was put back. */
export const isFresh = (typedAtMs: number | undefined, pack: Pack) =>
  Math.abs(Date.now() - (typedAtMs ?? 0)) <= limitsOf(pack).conditions_stale_s * 1_000;

/** An earlier release's draft knows only when its last value was typed. */
export const firstMeasuredOf = ({ firstMeasured, measuredAtMs, position }: Draft) =>
  firstMeasured ?? (measuredAtMs ? { atMs: measuredAtMs, position } : undefined);

const typedAtMs = (draft: Draft, name: string) =>
  draft.conditionsAtMs?.[name] ?? firstMeasuredOf(draft)?.atMs;

const hasOwnTime = ({ draft, layout }: Situation) =>
  !!draft.replaces || !!layout.form.staysOpen || layout.when.some(({ name }) => draft.values[name]);

function staleNames({ draft, layout, pack }: Situation): string[] {
  const names = layout.conditions.map(({ name }) => name);
  return names.filter((name) => draft.values[name] && !isFresh(typedAtMs(draft, name), pack));
}

const emptied = ({ values }: Draft, names: string[]) => ({
  ...values,
  ...Object.fromEntries(names.map((name) => [name, ""])),
});

/** A form that waited through lunch lets go of what it carried over. What was typed into it stays. */
export function withoutStaleConditions(situation: Situation): Partial<Draft> | undefined {
  const { draft } = situation;
  if (draft.measuredAtMs || hasOwnTime(situation)) return undefined;
  const carried = staleNames(situation).filter(
    (name) => (typedAtMs(draft, name) ?? 0) < (draft.startedAtMs ?? Infinity),
  );
  return carried.length ? { values: emptied(draft, carried) } : undefined;
}

/** When its values were first typed, if that is so long ago that it may be another time than now's. */
export function begunLongAgoMs(situation: Situation): number | undefined {
  const { draft, layout, pack } = situation;
  const [atMs, when] = [firstMeasuredOf(draft)?.atMs, layout.when[0]];
  // A flux box is dated by its closure.
  if (!atMs || !when || layout.series.length > 0 || hasOwnTime(situation)) return undefined;
  const dayOf = (ms: number) => siteDay(ms, pack.site.timezone);
  const isLate = Math.abs(Date.now() - atMs) > limitsOf(pack).unsaved_stale_s * 1_000;
  return isLate && (when.type === "time" || dayOf(atMs) !== dayOf(Date.now())) ? atMs : undefined;
}

export function asMeasuredThen({ draft, layout, pack }: Situation, atMs: number): Partial<Draft> {
  const times = layout.when.map(({ name, type }) => [
    name,
    (type === "date" ? siteDay : siteTimestamp)(atMs, pack.site.timezone),
  ]);
  return {
    values: { ...draft.values, ...Object.fromEntries(times) },
    position: firstMeasuredOf(draft)?.position,
  };
}

export function asMeasuredNow(situation: Situation): Partial<Draft> {
  const firstMeasured = { atMs: Date.now(), position: position.value };
  const values = emptied(situation.draft, staleNames(situation));
  return { values, firstMeasured, measuredAtMs: firstMeasured.atMs, position: firstMeasured.position };
}

export const oldConditions: Check = (situation) => {
  const { draft, layout, pack, mark } = situation;
  const measuredAtMs = draft.closedAtMs ?? firstMeasuredOf(draft)?.atMs;
  if (!measuredAtMs || hasOwnTime(situation)) return [];
  return layout.conditions.flatMap(({ name: column, required }) => {
    const name = columnName(column);
    if (mark.reading[column] === undefined) {
      const last = lastToday(layout, pack);
      const hasLapsed = last?.reading[column] !== undefined && !isFresh(last.conditionsAtMs?.[column], pack);
      const text = t("unusual.notRenewed", { name });
      return hasLapsed && !required ? [{ key: `without ${column} ${last.id}`, text }] : [];
    }
    const atMs = typedAtMs(draft, column) ?? measuredAtMs;
    if (measuredAtMs - atMs <= limitsOf(pack).conditions_stale_s * 1_000) return [];
    const text = t("unusual.stale", { name, time: formatDateTime(atMs, pack.site.timezone) });
    return [{ key: `stale ${column} ${atMs}`, column, text }];
  });
};

export const oldInstruments: Check = (situation) => {
  const { draft, layout, pack, mark } = situation;
  const names = layout.kit.filter(isInstrument).flatMap(({ name }) => draft.values[name] || []);
  if (!draft.startedAtMs || names.length === 0 || hasOwnTime(situation)) return [];
  const day = siteDay(draft.startedAtMs, pack.site.timezone);
  if (day === mark.day) return [];
  const text = t("unusual.oldKit", { day: formatDate(day), names: formatList(names, "and") });
  return [{ key: `kit ${draft.id}`, text }];
};
