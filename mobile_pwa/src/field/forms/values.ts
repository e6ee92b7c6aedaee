/** From what is typed in a column to its value, or to why that is impossible. */
import { numberAsTyped, parseNumber } from "../../i18n";
import { fromUnit, toUnit } from "../../plausible/units";
import { t, withUnit } from "../text";
import type { Errors } from "./form";
import type { Column } from "./layout";

export type Values = Record<string, string>;

/** A column with several values keeps them under "name", "name#2", "name#3" and so on. */
export const slotOf = (column: Column, index: number) =>
  index ? `${column.name}#${index + 1}` : column.name;

/** The slots up to the last one that was ever typed in. */
export function slotsInUse(column: Column, values: Values): string[] {
  const slots = Array.from({ length: column.mostValues }, (_, index) => slotOf(column, index));
  return slots.slice(0, slots.findLastIndex((slot) => slot in values) + 1);
}

export const isNumeric = (column: Column) => ["number", "mean", "list"].includes(column.type);

export function numberError(column: Column, text: string): string | undefined {
  const { name, unit, minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity } = column;
  const typed = parseNumber(text);
  if (typed === null) return t("invalid.number");
  const value = fromUnit(typed, unit);
  const shown = (limit: number) => withUnit(Number(toUnit(limit, unit).toPrecision(7)), name, unit.symbol);
  if (value > maximum) return t("invalid.above", { limit: shown(maximum) });
  if (value < minimum) return t("invalid.below", { limit: shown(minimum) });
  if (value <= exclusiveMinimum) return t("invalid.notAbove", { limit: shown(exclusiveMinimum) });
  return undefined;
}

/** Whether more typing could still make it right, as with "-" or a pressure's first digits. */
export function mayBeUnfinished(column: Column, text: string): boolean {
  const value = parseNumber(text);
  if (value === null) return /^[-+−]?[.,]?$|e-?$/i.test(text.trim());
  return value >= 0 && fromUnit(value, column.unit) <= (column.maximum ?? Infinity);
}

export function meanOf(numbers: number[]): number {
  return Number((numbers.reduce((sum, value) => sum + value, 0) / numbers.length).toPrecision(12));
}

/** As they are typed, in the column's chosen unit. */
export function numbersIn(column: Column, values: Values): number[] {
  return slotsInUse(column, values).flatMap((slot) => parseNumber(values[slot] ?? "") ?? []);
}

/** Notes what is wrong in `errors`, by slot. Undefined if the column is empty. */
export function readColumn(column: Column, values: Values, errors: Errors): unknown {
  const filled = slotsInUse(column, values).filter((slot) => values[slot]?.trim());
  if (filled.length === 0) {
    if (column.required) errors[column.name] = t("invalid.missing");
    return undefined;
  }
  if (!isNumeric(column)) {
    const text = (values[column.name] ?? "").trim();
    return column.type === "boolean" ? text === "true" : text;
  }
  for (const slot of filled) {
    const error = numberError(column, values[slot] ?? "");
    if (error) errors[slot] = error;
  }
  const numbers = numbersIn(column, values);
  const stored = (numbers.length > 1 && column.type !== "list" ? [meanOf(numbers)] : numbers).map((typed) =>
    fromUnit(typed, column.unit),
  );
  return column.type === "list" ? stored : stored[0];
}

export function asTyped(value: unknown, column?: Column): string {
  return typeof value === "number" ? numberAsTyped(toUnit(value, column?.unit)) : String(value ?? "");
}

/** A stored value, back in its slots. */
export function slotsFor(column: Column, value: unknown): Values {
  if (value == null) return {};
  return Object.fromEntries(
    [value].flat().map((one, index) => [slotOf(column, index), asTyped(one, column)]),
  );
}
