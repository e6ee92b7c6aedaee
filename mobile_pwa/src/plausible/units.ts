/** The units that a column may be typed in. The server says which there are, and how they convert. */
import type { Capture } from "../api";
import { columnUnit, common } from "../i18n";

export type Unit = Capture["Unit"];
export type Pack = Capture["FieldPack"];

/** The unit that each column is typed in, where that is not its own. */
export type Units = Record<string, Unit | undefined>;

const MOST_ENTERED_CHARACTERS = 200;

export function ownUnit(column: string): Unit {
  return {
    symbol: columnUnit(column),
    name: common("unitOwn", { symbol: columnUnit(column) }),
    factor: 1,
    offset: 0,
  };
}

/** Its own comes first. A pack that an earlier release stored has no others. */
export function unitsOf(column: string, pack: Pack): Unit[] {
  return [ownUnit(column), ...(pack.other_units?.[column] ?? [])];
}

export const isOwn = (unit: Unit) => unit.factor === 1 && unit.offset === 0;

/** Rounded, so that 100.4 °F is 38 °C, and not 38.00000000000006. */
export function fromUnit(typed: number, unit?: Unit): number {
  return !unit || isOwn(unit) ? typed : Number(((typed + unit.offset) * unit.factor).toPrecision(12));
}

/** The shortest number that converts to the value, which is what was typed if it came from there. */
export function toUnit(value: number, unit?: Unit): number {
  if (!unit || isOwn(unit)) return value;
  const exact = value / unit.factor - unit.offset;
  const rounded = Array.from({ length: 12 }, (_, more) => Number(exact.toPrecision(more + 1)));
  return [0, ...rounded].find((typed) => fromUnit(typed, unit) === value) ?? exact;
}

/** For a reading's `entered`. A long series is cut short. */
export function enteredAs(numbers: unknown[], unit: Unit): string {
  const room = MOST_ENTERED_CHARACTERS - unit.symbol.length - 5;
  const all = numbers.join(", ");
  return `${all.length > room ? all.slice(0, room).replace(/[^ ]*$/, "...") : all} ${unit.symbol}`;
}

/** The other units that a stored reading was typed in. */
export function unitsEntered(entered: Record<string, unknown>, pack: Pack): Units {
  return Object.fromEntries(
    Object.entries(entered).map(([column, text]) => [
      column,
      pack.other_units?.[column]?.find(({ symbol }) => String(text).endsWith(` ${symbol}`)),
    ]),
  );
}

/** Columns that are read off one ticket, scale or dial. */
const OF_ONE_UNIT = [/^(gross_t|tare_t|tonnes)$/, /_kg$/, /_kwh$/, /depths?_m$/];

/** The column, and those of `columns` whose unit is chosen with its own. */
export function sharingUnit(column: string, columns: string[]): string[] {
  const group = OF_ONE_UNIT.find((names) => names.test(column));
  return group ? columns.filter((name) => group.test(name)) : [column];
}
