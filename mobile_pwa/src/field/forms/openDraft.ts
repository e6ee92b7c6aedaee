/** The draft that a form opens with: one left unfinished, or a new one with all that can be carried over. */
import { siteDay } from "../../i18n";
import { type Units, unitsEntered } from "../../plausible/units";
import type { Pack, Stop } from "../pack";
import { markOf } from "../rounds/marks";
import type { Draft, Entry } from "../store/database";
import { newId } from "../store/ids";
import { projectDrafts, projectEntries } from "../store/state";
import { rememberedUnits } from "./chosenUnits";
import { inUnits, type Layout, typedColumns } from "./layout";
import { asTyped, slotsFor, type Values } from "./values";

/** What a form is opened for. */
export interface Target extends Pick<Draft, "form" | "roundId" | "stop" | "replaces"> {
  draftId?: string;
  /** What a scanned label or the map has said already. */
  preset?: Values;
}

/** How far back to look for a value to carry over. */
const RECENT_READINGS = 200;

function carriedOver(blank: Layout, pack: Pack, units: Units): Values {
  const layout = inUnits(blank, units);
  const { timezone } = pack.site;
  const today = siteDay(Date.now(), timezone);
  const recent = projectEntries.value.slice(-RECENT_READINGS).filter(({ reading }) => !reading.corrects);
  const last = recent.findLast(({ reading }) => reading.kind === layout.form.kind);
  const lastToday = last && markOf(last, timezone).day === today ? last : undefined;
  // The name is carried only where the same thing is read again and again, as a meter is.
  const about = layout.about.filter(({ name }) => !["point", "sample"].includes(name));
  const values: Values = {};
  for (const column of [...about, ...layout.kit]) {
    const text = asTyped(last?.reading[column.name], column);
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

/** In the units that it was typed in. */
function copyOf({ reading }: Entry, blank: Layout, pack: Pack): Partial<Draft> {
  const units = unitsEntered(reading.entered ?? {}, pack);
  const layout = inUnits(blank, units);
  const columns = [...typedColumns(layout), ...layout.when];
  const list = (name: string) => (reading[name] ?? []) as unknown[];
  const rowAt = (index: number) =>
    layout.series.map((one) => [one.name, asTyped(list(one.name)[index], one)]);
  return {
    values: Object.assign({}, ...columns.map((column) => slotsFor(column, reading[column.name]))),
    series: list("elapsed_s").map((_, index) => Object.fromEntries(rowAt(index))),
    units,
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
  const units = rememberedUnits(target.form, pack);
  return (
    unfinished ?? {
      ...purpose,
      id: newId(),
      revision: "",
      projectId: pack.site.id,
      values: { ...carriedOver(layout, pack, units), ...valuesOfStop(layout, stop), ...preset },
      units,
      photos: [],
      ...(corrected && copyOf(corrected, layout, pack)),
    }
  );
}
