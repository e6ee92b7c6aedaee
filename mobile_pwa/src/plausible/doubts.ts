/** Values and days that are possible but unlikely, by the limits that the server flags them by. */
import type { Capture } from "../api";
import {
  columnName,
  common,
  formatDate,
  formatList,
  formatNumber,
  formatSignificant,
  isolated,
  rangeName,
  siteDay,
  unitName,
  unitSymbol,
} from "../i18n";
import { fromUnit, ownUnit, type Pack, sharingUnit, toUnit, type Unit, type Units, unitsOf } from "./units";

type Reading = Record<string, unknown>;

export interface Doubt {
  /** The same for the same question. */
  key: string;
  column: string;
  text: string;
  /** Units in which the number, as it is typed, would be about the usual. */
  likely: Unit[];
  /** The columns that a likely unit is for. */
  columns: string[];
}

export interface Entered {
  reading: Reading;
  units: Units;
  pack: Pack;
  /** The last reading at the same place. */
  last?: Reading;
}

const MOST_UNITS_OFFERED = 2;
/** A likely unit leaves less than this share of the way to the usual. */
const NEAR = 0.35;
/** A bill may run to the end of the month, and records may begin a little before the project. */
const SLACK_MS = 45 * 86_400_000;

/** A series is judged by its highest value, and a weighing by its net weight. */
function judgedIn(reading: Reading, column: string): number | undefined {
  const { gross_t, tare_t, [column]: given } = reading;
  const value = column === "tonnes" && given == null ? Number(gross_t ?? NaN) - Number(tare_t ?? NaN) : given;
  const numbers = [value].flat().filter(Number.isFinite) as number[];
  return numbers.length ? numbers.reduce((most, one) => Math.max(most, one)) : undefined;
}

const capitalised = (text: string) => text.replace(/\p{L}/u, (first) => first.toUpperCase());

function inUnit(value: number, unit: Unit, digits?: number): string {
  const typed = toUnit(value, unit);
  return isolated(
    `${digits ? formatSignificant(typed, digits) : formatNumber(typed)}\u00a0${unitSymbol(unit.symbol)}`.trim(),
  );
}

function likelyUnits({ units, pack }: Entered, column: string, value: number, usual: number): Unit[] {
  const all = unitsOf(column, pack);
  const typed = toUnit(value, units[column]);
  const isScale = all.some(({ offset }) => offset);
  const gap = (one: number) => Math.abs(isScale ? one - usual : Math.log(one / usual));
  return all.filter((unit) => gap(fromUnit(typed, unit)) < NEAR * gap(value)).slice(0, MOST_UNITS_OFFERED);
}

function doubt(entered: Entered, column: string, value: number, usual: number, text: string): Doubt {
  const likely = likelyUnits(entered, column, value, usual);
  const guess = formatList(likely.map(unitName), "or");
  return {
    key: `${entered.reading.kind} ${column} ${value}`,
    column,
    columns: [column],
    likely,
    text: guess ? common("doubt.likely", { text, guess: capitalised(guess) }) : text,
  };
}

function outOfRange(entered: Entered, range: Capture["Range"]): Doubt[] {
  const { reading, units, last = {} } = entered;
  const { field, low, high, per } = range;
  const value = judgedIn(reading, field);
  const divisor = per ? judgedIn(reading, per) : 1;
  if (value === undefined || !divisor) return [];
  const judged = value / divisor;
  if ((low <= judged && judged <= high) || (range.or_zero && judged === 0)) return [];
  const unit = per ? { ...ownUnit(""), symbol: range.unit } : (units[field] ?? ownUnit(field));
  const text = common(judged > high ? "doubt.above" : "doubt.below", {
    name: rangeName(range),
    now: inUnit(judged, unit, per ? 3 : undefined),
    limit: inUnit(judged > high ? high : low, unit, 4),
  });
  const before = judgedIn(last, field) ?? NaN;
  const isGuide = !per && before > 0 && low <= before && before <= high;
  return [doubt(entered, field, value, isGuide ? before : range.typical * divisor, text)];
}

function farFromLast(entered: Entered, { kind, field, by, factor }: Capture["Jump"]): Doubt[] {
  const { reading, units, pack, last = {} } = entered;
  const [now, before] = [judgedIn(reading, field), judgedIn(last, field)];
  if (now === undefined || before === undefined) return [];
  const fall = pack.thresholds.falls?.find((one) => one.kind === kind && one.field === field);
  const hasFallen = fall && before >= fall.above && now >= 0 && now * fall.factor < before;
  const hasJumped = Math.abs(now - before) > by && Math.max(now, before) > factor * Math.min(now, before);
  if (!hasFallen && !hasJumped) return [];
  const unit = units[field] ?? ownUnit(field);
  const slots = { name: columnName(field), now: inUnit(now, unit, 9), before: inUnit(before, unit, 6) };
  return [doubt(entered, field, now, before, common(now === 0 ? "doubt.zero" : "doubt.jump", slots))];
}

function wrongDays({ reading, pack }: Entered): Doubt[] {
  const [first, last] = pack.expected_days?.[String(reading.kind)] ?? [];
  const dayAfter = (ms: number) => siteDay(Date.now() + ms, pack.site.timezone);
  return ["taken_at", "date", "from", "to"].flatMap((column) => {
    const day = String(reading[column] ?? "").slice(0, 10);
    const isFuture = day > dayAfter(column === "to" ? SLACK_MS : 0);
    const atMs = Date.parse(day);
    const isOutside = atMs < Date.parse(first ?? "") - SLACK_MS || atMs > Date.parse(last ?? "") + SLACK_MS;
    if (Number.isNaN(atMs) || (!isFuture && !isOutside)) return [];
    const text = common(isFuture ? "doubt.future" : "doubt.outside", { day: formatDate(day) });
    return [{ key: `day ${day}`, column, columns: [], text, likely: [] }];
  });
}

/** At most one for each column. A pack that an earlier release stored has only its jumps. */
export function doubtsAbout(entered: Entered): Doubt[] {
  const { reading, pack } = entered;
  const { ranges = [], jumps } = pack.thresholds;
  const own = ranges.filter(({ kind }) => kind === reading.kind);
  const isDoubted = (among: Doubt[], name?: string | null) => among.some(({ column }) => column === name);
  const found: Doubt[] = [];
  for (const range of own) if (!isDoubted(found, range.per)) found.push(...outOfRange(entered, range));
  for (const jump of jumps) {
    if (jump.kind === reading.kind && !isDoubted(found, jump.field))
      found.push(...farFromLast(entered, jump));
  }
  return [...asOneTicket(found, reading), ...wrongDays(entered)];
}

/** A ticket's weights are in one unit, so they get one question. A weight that looks right is left alone. */
function asOneTicket(found: Doubt[], reading: Reading): Doubt[] {
  const weights = sharingUnit("tonnes", ["gross_t", "tare_t", "tonnes"]);
  const odd = found.filter(({ column }) => weights.includes(column));
  if (!odd[0]) return found;
  const isNetOnly = odd[0].column === "tonnes" && reading.tonnes == null;
  const columns = weights.filter(
    (name) => isNetOnly || reading[name] == null || odd.some(({ column }) => column === name),
  );
  return [{ ...odd[0], columns, column: isNetOnly ? "gross_t" : odd[0].column }];
}
