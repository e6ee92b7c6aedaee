/** What was begun in a stop's own form, before it turned out that the stop can't be measured. */
import { formOf } from "../forms/definitions";
import type { Draft } from "../store/database";
import { projectDrafts } from "../store/state";

/** A surface point has a draft for each way of measuring it that was tried. */
export function begunAt({ roundId, stop, values, replaces }: Draft): Draft[] {
  const isThere = (other: Draft) =>
    stop === undefined
      ? !!values.well &&
        other.form === "vent" &&
        other.stop === undefined &&
        other.values.well === values.well
      : other.form !== "unmeasured" && other.roundId === roundId && other.stop === stop;
  return replaces ? [] : projectDrafts.value.filter((other) => !other.replaces && isThere(other));
}

/** The report's note and photos, with those of the drafts that it lacks. */
export function withEvidence(report: Draft, begun: Draft[]): Pick<Draft, "values" | "photos"> {
  const note = begun.reduce((all, { values: { note = "" } }) => {
    return all.includes(note.trim()) ? all : `${all}\n${note}`.trim();
  }, report.values.note ?? "");
  return {
    values: { ...report.values, note },
    photos: [...new Set([report, ...begun].flatMap(({ photos }) => photos))],
  };
}

export function holdsMeasurements({ form, values, series = [] }: Draft): boolean {
  const columnOf = (slot: string) => slot.replace(/#.*/, "");
  const { measured, more = [] } = formOf(form, Object.keys(values).map(columnOf));
  const isMeasured = (slot: string) => [...measured, ...more].includes(columnOf(slot));
  return (
    series.some((row) => row.ch4_ppm || row.n2o_ppm) ||
    Object.entries(values).some(([slot, text]) => isMeasured(slot) && text.trim())
  );
}
