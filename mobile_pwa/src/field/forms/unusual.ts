/** What is possible but odd. It is shown as it is typed, asked about once, and then kept. */
import {
  columnName,
  formatDate,
  formatPeriod,
  formatSignificant,
  mayBeGrouped,
  parseNumber,
  siteDay,
} from "../../i18n";
import { type Doubt, doubtsAbout } from "../../plausible/doubts";
import { fitOf, verdictOn } from "../chamber/fit";
import { course, placeOf } from "../device/position";
import type { Pack, Stop } from "../pack";
import { latestLike, type Mark, markOf, marks } from "../rounds/marks";
import { distanceText } from "../rounds/parts";
import { daysOfSingleDayKinds, isInPeriod, type RoundProgress } from "../rounds/progress";
import type { Draft } from "../store/database";
import { correctedIds, stands } from "../store/entries";
import { preference } from "../store/preferences";
import { projectEntries } from "../store/state";
import { t, withUnit } from "../text";
import { type Layout, typedColumns } from "./layout";
import { isNumeric } from "./values";

export interface Oddity {
  /** Once accepted, the same key is not asked about again that day. */
  key: string;
  text: string;
  column?: string;
  doubt?: Doubt;
}

export interface Situation {
  mark: Mark;
  draft: Draft;
  layout: Layout;
  pack: Pack;
  progress?: RoundProgress;
  stop?: Stop;
  /** In place of the usual `CHECKS`. */
  checks?: Check[];
  /** After them. */
  ownChecks?: Check[];
}

export type Check = (situation: Situation) => Oddity[];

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

/** Of those that this phone recorded, and the last few of the others'. Ticket books start again each year. */
const repeatedTicket: Check = ({ mark: { reading, day }, pack }) => {
  const ticket = String(reading.ticket ?? "").toLowerCase();
  if (!ticket) return [];
  const own = projectEntries.value.filter((entry) => entry.reading.ticket && stands(entry));
  const twin = [...marks.value, ...own.map((entry) => markOf(entry, pack.site.timezone))].find(
    ({ reading: other, day: otherDay }) =>
      other.kind === reading.kind &&
      String(other.ticket ?? "").toLowerCase() === ticket &&
      otherDay.slice(0, 4) === day.slice(0, 4) &&
      other.id !== reading.corrects &&
      other.id !== reading.id &&
      !correctedIds.value.has(other.id),
  );
  if (!twin) return [];
  const text = t("unusual.ticket", { ticket: String(reading.ticket), day: formatDate(twin.day) });
  return [{ key: `ticket ${reading.id}`, column: "ticket", text }];
};

const farAway: Check = ({ mark: { reading, name }, pack, stop }) => {
  const place = placeOf(stop) ?? placeOf(pack.site.wells.find(({ well }) => well === reading.well));
  if (!place || !reading.position || reading.corrects) return [];
  const { distanceM } = course(reading.position, place);
  if (distanceM - (reading.position.accuracy_m ?? 0) <= pack.thresholds.far_from_well_m) return [];
  return [{ key: `far ${name}`, text: t("unusual.far", { distance: distanceText(distanceM), name }) }];
};

const certificates: Check = ({ mark: { reading, day }, layout, pack }) =>
  layout.kit
    .filter(({ name }) => name.endsWith("instrument"))
    .flatMap(({ name: column }) => {
      const instrument = pack.site.instruments.find(({ id }) => id === reading[column]);
      if (!instrument) {
        return [{ key: `unnamed ${column}`, text: t("unusual.unnamed", { name: columnName(column) }) }];
      }
      if (instrument.calibrations.some(({ from, to }) => from <= day && day <= to)) return [];
      const slots = { id: instrument.id, error: instrument.max_error_pct };
      return [{ key: `lapsed ${instrument.id}`, column, text: t("unusual.lapsed", slots) }];
    });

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
  return verdict === "good" ? [] : [{ key: `fit ${reading.id}`, text: t(`unusual.${verdict}Fit`, slots) }];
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

const CHECKS = [thousands, unlikely, repeatedTicket, farAway, certificates, weather, roundDays, weakFit];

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
