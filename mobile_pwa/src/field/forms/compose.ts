/** From a draft to the reading that it would be saved as. */
import { siteDay, siteTimestamp } from "../../i18n";
import { enteredAs, isOwn } from "../../plausible/units";
import type { Pack, Reading } from "../pack";
import type { Draft, Entry } from "../store/database";
import { findEntry, stands } from "../store/entries";
import { t } from "../text";
import type { Errors } from "./form";
import { inUnits, type Layout, typedColumns } from "./layout";
import { numbersIn, readColumn, type Values } from "./values";

export interface Composed {
  reading: Reading;
  errors: Errors;
}

const isBlank = (row: Values) => !row.ch4_ppm?.trim() && !row.n2o_ppm?.trim();

/** Errors in a series are kept under "row.column". */
function readSeries(layout: Layout, rows: Values[], errors: Errors): Record<string, unknown> {
  const lists: Record<string, unknown[]> = {};
  rows.forEach((row, index) => {
    if (isBlank(row)) return;
    const inRow: Errors = {};
    for (const column of layout.series) {
      const value = readColumn({ ...column, type: "number", mostValues: 1 }, row, inRow);
      lists[column.name] = [...(lists[column.name] ?? []), value ?? null];
    }
    for (const [name, error] of Object.entries(inRow)) errors[`${index}.${name}`] = error;
  });
  if (new Set(lists.elapsed_s).size < 2) errors.series = t("invalid.series");
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.some((value) => value !== null)));
}

/** The version in the ledger that a correction replaces. One that the server refused is not there. */
function standingVersion(entry: Entry | undefined): string | undefined {
  if (!entry || stands(entry)) return entry?.id;
  const { corrects } = entry.reading;
  return findEntry(corrects) ? standingVersion(findEntry(corrects)) : corrects;
}

export const correctedBy = (draft: Draft) => standingVersion(findEntry(draft.replaces));

/** The values behind each mean, for the verifier. */
function meansIn(layout: Layout, values: Values): [string, string][] {
  return typedColumns(layout).flatMap((column) => {
    const numbers = column.type === "mean" ? numbersIn(column, values) : [];
    const text = isOwn(column.unit) ? numbers.join(", ") : enteredAs(numbers, column.unit);
    return numbers.length > 1 ? [[column.name, `mean of ${text}`]] : [];
  });
}

/** What was typed in another unit. */
function convertedIn(layout: Layout, { values, series = [] }: Draft): [string, string][] {
  return [...typedColumns(layout), ...layout.series].flatMap((column) => {
    const rows = layout.series.includes(column) ? series : [values];
    const numbers = isOwn(column.unit)
      ? []
      : rows.flatMap((row) => numbersIn(rows === series ? { ...column, mostValues: 1 } : column, row));
    return numbers.length ? [[column.name, enteredAs(numbers, column.unit)]] : [];
  });
}

/** A typed time wins. Otherwise it is when the box was closed, or when the last value was typed. */
function whenOf(layout: Layout, draft: Draft, timeZone: string): Record<string, string> {
  const atMs = draft.closedAtMs ?? draft.measuredAtMs ?? Date.now();
  const automatic = (type: string) => (type === "date" ? siteDay : siteTimestamp)(atMs, timeZone);
  return Object.fromEntries(
    layout.when.map(({ name, type }) => [name, draft.values[name] || automatic(type)]),
  );
}

export function compose(draft: Draft, blank: Layout, pack: Pack): Composed {
  const layout = inUnits(blank, draft.units);
  const errors: Errors = {};
  const corrects = correctedBy(draft);
  const columns = [...typedColumns(layout), ...(corrects ? [layout.reason] : [])];
  const before = findEntry(draft.replaces)?.reading;
  const typed = Object.fromEntries(columns.map((one) => [one.name, readColumn(one, draft.values, errors)]));
  const stillTrue = Object.entries(before?.entered ?? {}).filter(([name]) => typed[name] === before?.[name]);
  const entered = [...convertedIn(layout, draft), ...stillTrue, ...meansIn(layout, draft.values)];
  const all: Reading = {
    id: draft.id,
    kind: layout.form.kind,
    ...typed,
    ...layout.form.derive?.(typed),
    ...(layout.series.length ? readSeries(layout, draft.series ?? [], errors) : {}),
    ...whenOf(layout, draft, pack.site.timezone),
    photos: draft.photos.length ? draft.photos : undefined,
    position: draft.position,
    round_id: draft.roundId,
    entered: entered.length ? Object.fromEntries(entered) : undefined,
    corrects,
  };
  const reading = Object.fromEntries(
    Object.entries(all).filter(([, value]) => value !== undefined),
  ) as Reading;
  return { reading, errors: Object.keys(errors).length ? errors : layout.form.check?.(reading) || {} };
}
