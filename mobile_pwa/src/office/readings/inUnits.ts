/** A reading is kept in its own units, and its form shows it in those that were chosen. */
import { enteredAs, fromUnit, isOwn, toUnit, type Unit, type Units } from "../../plausible/units";
import { asObject, differences, type JsonObject, withKey } from "../forms/json";

function convert(value: unknown, unit: Unit | undefined, by: typeof toUnit): unknown {
  if (Array.isArray(value)) return value.map((one) => convert(one, unit, by));
  return typeof value === "number" ? by(value, unit) : value;
}

export function shownIn(reading: JsonObject, units: Units): JsonObject {
  return Object.fromEntries(
    Object.entries(reading).map(([column, value]) => [column, convert(value, units[column], toUnit)]),
  );
}

/** The reading with one column as it is now typed. What was entered there before no longer holds. */
export function withTyped(reading: JsonObject, column: string, typed: unknown, unit?: Unit): JsonObject {
  const text = typed != null && unit && !isOwn(unit) ? enteredAs([typed].flat(), unit) : undefined;
  const entered = withKey(asObject(reading.entered), column, text);
  const changed = withKey(reading, column, convert(typed, unit, fromUnit));
  return withKey(changed, "entered", Object.keys(entered).length ? entered : undefined);
}

export function withEdits(reading: JsonObject, edited: JsonObject, units: Units): JsonObject {
  return differences(shownIn(reading, units), edited)
    .map(({ path }) => path.replace(/[.[].*/, ""))
    .filter((column, at, all) => all.indexOf(column) === at)
    .reduce((next, column) => withTyped(next, column, edited[column], units[column]), reading);
}
