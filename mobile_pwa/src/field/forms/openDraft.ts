/** The draft that a form opens with: one left unfinished, or a new one with all that can be carried over. */
import { siteDay } from "../../i18n";
import type { Pack, Stop } from "../pack";
import { markOf } from "../rounds/marks";
import type { Draft, Entry } from "../store/database";
import { newId } from "../store/ids";
import { projectDrafts, projectEntries } from "../store/state";
import { type Layout, typedColumns } from "./layout";
import { asTyped, slotsFor, type Values } from "./values";

/** What a form is opened for. */
export interface Target extends Pick<Draft, "form" | "roundId" | "stop" | "replaces"> {
  draftId?: string;
  /** What a scanned label or the map has said already. */
  preset?: Values;
}

/** How far back to look for a value to carry over. */
const RECENT_READINGS = 200;

function carriedOver(layout: Layout, pack: Pack): Values {
  const { timezone } = pack.site;
  const today = siteDay(Date.now(), timezone);
  const recent = projectEntries.value.slice(-RECENT_READINGS).filter(({ reading }) => !reading.corrects);
  const last = recent.findLast(({ reading }) => reading.kind === layout.form.kind);
  const lastToday = last && markOf(last, timezone).day === today ? last : undefined;
  // The name is carried only where the same thing is read again and again, as a meter is.
  const about = layout.about.filter(({ name }) => !["point", "sample"].includes(name));
  const values: Values = {};
  for (const column of [...about, ...layout.kit]) {
    const text = asTyped(last?.reading[column.name]);
    if (text && (column.type !== "choice" || column.choices.includes(text))) values[column.name] = text;
  }
  for (const column of layout.conditions)
    Object.assign(values, slotsFor(column, lastToday?.reading[column.name]));
  return values;
}

export function valuesOfStop({ form }: Layout, stop?: Stop): Values {
  return {
    ...(stop && form.names && { [form.names]: stop.name }),
    ...(stop?.zone && form.about?.includes("zone") && { zone: stop.zone }),
  };
}

function copyOf({ reading }: Entry, layout: Layout): Partial<Draft> {
  const columns = [...typedColumns(layout), ...layout.when];
  const list = (name: string) => (reading[name] ?? []) as unknown[];
  const rowAt = (index: number) => layout.series.map(({ name }) => [name, asTyped(list(name)[index])]);
  return {
    values: Object.assign({}, ...columns.map((column) => slotsFor(column, reading[column.name]))),
    series: list("elapsed_s").map((_, index) => Object.fromEntries(rowAt(index))),
    photos: reading.photos ?? [],
    position: reading.position,
    roundId: reading.round_id,
  };
}

function isFor(target: Target, draft: Draft): boolean {
  if (target.replaces || draft.replaces) return draft.replaces === target.replaces;
  const hasPreset = Object.entries(target.preset ?? {}).every(([name, text]) => draft.values[name] === text);
  return (
    draft.form === target.form && draft.roundId === target.roundId && draft.stop === target.stop && hasPreset
  );
}

export function openDraft(target: Target, layout: Layout, pack: Pack, stop?: Stop, corrected?: Entry): Draft {
  const { draftId, preset, ...purpose } = target;
  const unfinished = projectDrafts.value.findLast((one) =>
    draftId ? one.id === draftId : isFor(target, one),
  );
  return (
    unfinished ?? {
      ...purpose,
      id: newId(),
      revision: "",
      projectId: pack.site.id,
      values: { ...carriedOver(layout, pack), ...valuesOfStop(layout, stop), ...preset },
      photos: [],
      ...(corrected && copyOf(corrected, layout)),
    }
  );
}
