/** What is possible but odd. It is shown as it is typed, asked about once, and then kept. */

import {
  columnName,
  formatDate,
  formatList,
  formatNumber,
  formatPeriod,
  formatSignificant,
  mayBeGrouped,
  parseNumber,
  siteDay,
} from "../../i18n";
import { doubtsAbout } from "../../plausible/doubts";
import { fromUnit } from "../../plausible/units";
import { fitOf, verdictOn } from "../chamber/fit";
import { clockDoubt } from "../device/clock";
import { course, placeOf } from "../device/position";
import { latestLike, type Mark, marks } from "../rounds/marks";
import { distanceText } from "../rounds/parts";
import { daysOfSingleDayKinds, isInPeriod } from "../rounds/progress";
import { preference } from "../store/preferences";
import { t, withUnit } from "../text";
import { checkOutcome, failedCheck, instrumentOf } from "./checks";
import { PPM_PER_PCT } from "./dangers";
import { isInstrument, typedColumns } from "./layout";
import { limitsOf } from "./limits";
import { meterOutOfStep, nearName, recordedAlready } from "./repeats";
import type { Check, Oddity, Situation } from "./situation";
import { oldConditions, oldInstruments } from "./staleness";
import { isNumeric, numbersIn } from "./values";

const unlikely: Check = ({ mark, draft, layout, pack }) => {
  const { reading } = mark;
  const last = latestLike(mark, 1, reading.corrects)[0]?.reading;
  return doubtsAbout({ reading, units: draft.units ?? {}, pack, last }).map((doubt) => ({
    // A day, or a box that is carried from point to point, is not asked about at each.
    key: layout.measured.some(({ name }) => name === doubt.column) ? `${mark.name} ${doubt.key}` : doubt.key,
    text: doubt.text,
    column: doubt.column,
    doubt,
  }));
};

const farAway: Check = ({ mark: { reading, name }, pack, stop }) => {
  const place = placeOf(stop) ?? placeOf(pack.site.wells.find(({ well }) => well === reading.well));
  if (!place || !reading.position || reading.corrects) return [];
  const { distanceM } = course(reading.position, place);
  if (distanceM - (reading.position.accuracy_m ?? 0) <= pack.thresholds.far_from_well_m) return [];
  return [{ key: `far ${name}`, text: t("unusual.far", { distance: distanceText(distanceM), name }) }];
};

const instruments: Check = ({ mark: { reading, day }, layout, pack }) =>
  layout.kit.filter(isInstrument).flatMap(({ name: column, choices }): Oddity[] => {
    const [id, name] = [String(reading[column] ?? ""), columnName(column)];
    if (!id) return [{ key: `unnamed ${column}`, text: t("unusual.unnamed", { name }) }];
    const instrument = instrumentOf(id, pack);
    if (!instrument || !choices.includes(id)) {
      const error = Math.max(...pack.site.instruments.map((one) => one.max_error_pct));
      const text = t(instrument ? "unusual.misfit" : "unusual.spare", { id, error });
      return [{ key: `spare ${column} ${id}`, column, text }];
    }
    const found: Oddity[] = [];
    const failed = failedCheck(instrument, day);
    if (failed) {
      const text = t("unusual.failedCheck", { id, day: formatDate(failed.day) });
      found.push({ key: `failed ${failed.reading.id}`, column, text });
    }
    if (!instrument.calibrations.some(({ from, to }) => from <= day && day <= to)) {
      const text = t("unusual.lapsed", { id, error: instrument.max_error_pct });
      found.push({ key: `lapsed ${id}`, column, text });
    }
    return found;
  });

/** A slip of the thumb here would move a whole day's values. */
const failure: Check = ({ mark: { reading }, pack }) => {
  if (reading.kind !== "check" || !reading.instrument) return [];
  const id = String(reading.instrument);
  if (!instrumentOf(id, pack))
    return [{ key: `unjudged ${id}`, column: "instrument", text: t("check.unlisted", { id }) }];
  const { tone, advice } = checkOutcome(reading, pack) ?? {};
  return tone === "warning" && advice ? [{ key: `check ${reading.id}`, text: advice }] : [];
};

const wrongClock: Check = ({ draft, layout }) => {
  const isByClock = !draft.replaces && layout.when.some(({ name }) => !draft.values[name]);
  const text = isByClock && clockDoubt();
  return text ? [{ key: "clock", text }] : [];
};

const unevenMean: Check = ({ draft, layout, pack }) => {
  const { repeats_differ_by: by, repeats_differ_factor: factor } = limitsOf(pack);
  return typedColumns(layout).flatMap((column) => {
    const typed = column.type === "mean" ? numbersIn(column, draft.values) : [];
    const values = typed.map((one) => fromUnit(one, column.unit));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (high - low <= by || high <= factor * low) return [];
    const slots = {
      name: columnName(column.name),
      values: formatList(
        typed.map((one) => formatNumber(one)),
        "and",
      ),
    };
    return [{ key: `uneven ${draft.id} ${typed}`, column: column.name, text: t("unusual.uneven", slots) }];
  });
};

const overWhole: Check = ({ mark: { reading } }) => {
  const sumOf = (...names: string[]) => names.reduce((sum, name) => sum + Number(reading[name] ?? 0), 0);
  const pct = sumOf("ch4_pct", "o2_pct", "co2_pct") + sumOf("co_ppm", "h2s_ppm") / PPM_PER_PCT;
  const total = Number(pct.toFixed(2));
  return total > 100
    ? [{ key: `whole ${reading.id} ${total}`, text: t("unusual.overWhole", { total }) }]
    : [];
};

const coreProtocol: Check = ({ mark: { reading }, pack }) => {
  const { core_min_tube_mm: leastMm, core_max_gap_m: mostM } = limitsOf(pack);
  const found: Oddity[] = [];
  if (Number(reading.tube_diameter_mm) < leastMm) {
    const text = t("unusual.tube", { limit: leastMm });
    found.push({ key: `tube ${reading.tube_diameter_mm}`, column: "tube_diameter_mm", text });
  }
  const column = "subsample_depths_m";
  const sampledM = reading[column] as number[] | undefined;
  if (!sampledM) return found;
  const depthsM = [0, ...sampledM, Number(reading.depth_m ?? 0)].sort((a, b) => a - b);
  const gap = Number(Math.max(...depthsM.map((m, at) => m - (depthsM[at - 1] ?? 0))).toFixed(6));
  if (gap > mostM)
    found.push({ key: `gap ${reading.id}`, column, text: t("unusual.gap", { gap, limit: mostM }) });
  if (Math.max(...sampledM) > Number(reading.depth_m)) {
    found.push({ key: `deep ${reading.id}`, column, text: t("unusual.tooDeep") });
  }
  return found;
};

const weather: Check = ({ mark: { reading, day }, pack: { thresholds } }) => {
  if (reading.kind !== "vent") return [];
  const found: Oddity[] = [];
  const [pressure, wind] = [Number(reading.pressure_hpa), Number(reading.wind_m_s)];
  let first: Mark | undefined;
  for (const other of marks.value) {
    if (other.day !== day || other.reading.kind !== "vent" || other.reading.id === reading.corrects) continue;
    if (!first || String(other.time) < String(first.time)) first = other;
  }
  const rise = pressure - Number(first?.reading.pressure_hpa);
  if (rise > thresholds.rising_pressure_hpa) {
    const text = t("unusual.pressure", { rise: formatSignificant(rise, 2) });
    found.push({ key: `pressure ${pressure}`, column: "pressure_hpa", text });
  }
  if (wind > thresholds.wind_m_s) {
    found.push({
      key: `wind ${wind}`,
      column: "wind_m_s",
      text: t("unusual.wind", { limit: thresholds.wind_m_s }),
    });
  }
  return found;
};

export const roundDays: Check = ({ mark: { reading, day }, progress }) => {
  if (!progress || reading.corrects) return [];
  const { id, period, plan } = progress.round;
  if (!isInPeriod(progress.round, day)) {
    return [{ key: `outside ${id}`, text: t("unusual.outsideRound", { period: formatPeriod(period) }) }];
  }
  const days = plan.single_day_kinds.includes(reading.kind) ? daysOfSingleDayKinds(progress) : [];
  if (!days[0] || days.includes(day)) return [];
  return [{ key: `day ${id}`, text: t("unusual.otherDay", { day: formatDate(days[0]) }) }];
};

const weakFit: Check = ({ mark: { reading }, layout, pack: { thresholds } }) => {
  if (layout.series.length === 0) return [];
  const verdict = verdictOn(fitOf(reading), thresholds);
  const slots = { points: thresholds.chamber_min_points, r2: thresholds.chamber_min_r2 };
  return verdict === "good" || verdict === "flat"
    ? []
    : [{ key: `fit ${reading.id}`, text: t(`unusual.${verdict}Fit`, slots) }];
};

const thousands: Check = ({ draft, layout }) => {
  const numeric = new Set(
    [...typedColumns(layout), ...layout.series].filter(isNumeric).map(({ name }) => name),
  );
  return [draft.values, ...(draft.series ?? [])].flatMap(Object.entries).flatMap(([slot, typed]) => {
    const column = slot.replace(/#.*/, "");
    if (!numeric.has(column) || !mayBeGrouped(typed)) return [];
    const text = t("unusual.thousands", {
      typed,
      read: withUnit(parseNumber(typed) ?? 0, column, draft.units?.[column]?.symbol),
    });
    return [{ key: `typed ${typed}`, column, text }];
  });
};

const CHECKS = [
  wrongClock,
  thousands,
  unlikely,
  unevenMean,
  overWhole,
  nearName,
  recordedAlready,
  meterOutOfStep,
  coreProtocol,
  farAway,
  instruments,
  failure,
  oldInstruments,
  oldConditions,
  weather,
  roundDays,
  weakFit,
];

export const odditiesOf = (situation: Situation) =>
  [...(situation.checks ?? CHECKS), ...(situation.ownChecks ?? [])].flatMap((check) => check(situation));

const accepted = preference("accepted", { day: "", keys: [] as string[] });

function acceptedToday(): string[] {
  return accepted.value.day === siteDay(Date.now()) ? accepted.value.keys : [];
}

export const isAccepted = (oddity: Oddity) => acceptedToday().includes(oddity.key);

export function accept(oddities: Oddity[]): void {
  accepted.value = {
    day: siteDay(Date.now()),
    keys: [...acceptedToday(), ...oddities.map(({ key }) => key)],
  };
}
