/** Field checks of instruments: zero and span, or a test weight. The calculation judges them the same way. */

import { formatSignificant } from "../../i18n";
import type { Pack, Reading } from "../pack";
import { type Mark, marksByName } from "../rounds/marks";
import { t } from "../text";
import type { Alert } from "./Alerts";
import { canBeChecked, checkUnitsOf, type Instrument } from "./checkable";
import type { Column, Layout } from "./layout";
import { asTyped, type Values } from "./values";

/** So that exactly the permitted error passes, whatever the rounding. */
const SPARE_PCT = 1e-9;

export const checkPath = (id: string) => `/new/check/${encodeURIComponent(id)}`;

export const instrumentOf = (id: unknown, { site }: Pack) => site.instruments.find((one) => one.id === id);

function errorPct({ true_value, shown, shown_at_zero = 0 }: Reading): number {
  const truth = Number(true_value);
  return (100 * Math.max(Math.abs(Number(shown) - truth), Math.abs(Number(shown_at_zero)))) / truth;
}

const fails = (check: Reading, { max_error_pct }: Instrument) => errorPct(check) > max_error_pct + SPARE_PCT;

/** Oldest first. */
function checksOf(id: string): Mark[] {
  return (marksByName.value.get(id) ?? [])
    .filter(({ reading }) => reading.kind === "check")
    .sort((a, b) => Date.parse(`${a.time}Z`) - Date.parse(`${b.time}Z`));
}

export function uncheckedInstruments(pack: Pack, day: string): Instrument[] {
  if (!("check" in pack.reading_schemas)) return [];
  return pack.site.instruments.filter(
    (one) => canBeChecked(one) && !checksOf(one.id).some((check) => check.day === day),
  );
}

/** A failure lasts until a good check in the same range, or a new certificate. */
export function failedCheck(instrument: Instrument, day: string): Mark | undefined {
  const rangeOf = ({ reading: { unit } }: Mark) => (unit === "kg" ? "t" : unit);
  const earlier = checksOf(instrument.id).filter((check) => check.day <= day);
  return [...new Map(earlier.map((check) => [rangeOf(check), check])).values()].find(
    (last) =>
      fails(last.reading, instrument) &&
      !instrument.calibrations.some(({ from }) => last.day < from && from <= day),
  );
}

/** An instrument is checked against the same gas or weight from day to day. */
export function referenceFor({ instrument: id = "", unit }: Values, changed: string, pack: Pack): Values {
  if (changed !== "instrument" && changed !== "unit") return {};
  const last = checksOf(id).findLast(({ reading }) => changed === "instrument" || reading.unit === unit);
  const likely = last?.reading.unit ?? checkUnitsOf(instrumentOf(id, pack))?.[0];
  if (changed === "unit") return last ? { true_value: asTyped(last.reading.true_value) } : {};
  return { unit: asTyped(likely), true_value: asTyped(last?.reading.true_value) };
}

/** A check's values are in the unit that it names, which is one that its instrument can show. */
export function laidOutAsCheck(layout: Layout, values: Values, pack: Pack): Layout {
  const instrument = instrumentOf(values.instrument, pack);
  const reference = t.or(`check.reference.${instrument?.type}`, "");
  const fitted = (column: Column): Column => ({
    ...column,
    ...(column.type === "number" && { unit: { ...column.unit, symbol: values.unit ?? "" } }),
    ...(column.name === "unit" && { choices: checkUnitsOf(instrument) ?? column.choices }),
    ...(column.name === "true_value" && reference && { label: reference }),
  });
  return { ...layout, about: layout.about.map(fitted), measured: layout.measured.map(fitted) };
}

/** With as many digits as it takes to tell a failure from its limit. */
function errorText(pct: number, limitPct: number): string {
  const digits = [3, 5, 8].find((one) => Number(pct.toPrecision(one)) > limitPct) ?? 3;
  return formatSignificant(pct < SPARE_PCT ? 0 : pct, digits);
}

/** Undefined until it has its values, and for a spare, whose permitted error is not known. */
export function checkOutcome(reading: Reading, pack: Pack): Alert | undefined {
  const instrument = reading.kind === "check" && instrumentOf(reading.instrument, pack);
  if (!instrument || !Number.isFinite(errorPct(reading)) || Number(reading.true_value) <= 0) return undefined;
  const { id, max_error_pct: limit } = instrument;
  const slots = { id, limit, error: errorText(errorPct(reading), limit) };
  const outcome = fails(reading, instrument) ? "failed" : "passed";
  return {
    key: "check",
    tone: outcome === "failed" ? "warning" : "good",
    headline: t(`check.${outcome}`, slots),
    afterSave: t(`check.${outcome}At`, slots),
    advice: outcome === "failed" ? t("check.failedAdvice", slots) : undefined,
  };
}
