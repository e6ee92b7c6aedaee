/** The draft that a form opens with: one left unfinished, or a new one with all that can be carried over. */
import { type Units, unitsEntered } from "../../plausible/units";
import type { Pack, Stop } from "../pack";
import { nameFor } from "../rounds/progress";
import type { Draft, Entry } from "../store/database";
import { newId } from "../store/ids";
import { projectDrafts } from "../store/state";
import { instrumentOf, referenceFor } from "./checks";
import { rememberedUnits } from "./chosenUnits";
import { type Column, inUnits, isInstrument, type Layout, typedColumns } from "./layout";
import { isFresh, lastToday, recentOf } from "./staleness";
import { asTyped, slotsFor, type Values } from "./values";

/** What a form is opened for. */
export interface Target extends Pick<Draft, "form" | "roundId" | "stop" | "replaces"> {
  draftId?: string;
  /** What a scanned label or the map has said already. */
  preset?: Values;
}

/** A crew that measured a gas in one of this many readings has it open in the next. */
const HABIT_READINGS = 3;

export function withHabits(layout: Layout): Layout {
  const recent = recentOf(layout.form.kind).slice(-HABIT_READINGS);
  const usual = layout.more.filter(
    ({ name }) => layout.form.habits?.includes(name) && recent.some(({ reading }) => name in reading),
  );
  const more = layout.more.filter((column) => !usual.includes(column));
  return { ...layout, measured: [...layout.measured, ...usual], more };
}

function isOnOffer(column: Column, text: string, pack: Pack): boolean {
  const isSpare = isInstrument(column) && !instrumentOf(text, pack);
  return column.type !== "choice" || column.choices.includes(text) || isSpare;
}

function carriedOver(blank: Layout, pack: Pack, units: Units): Pick<Draft, "values" | "conditionsAtMs"> {
  const layout = inUnits(blank, units);
  const last = recentOf(layout.form.kind).at(-1);
  // The name is carried only where the same thing is read again and again, as a meter is.
  const about = layout.about.filter(({ name }) => !["point", "sample"].includes(name));
  const values: Values = {};
  for (const column of [...about, ...layout.kit]) {
    const text = asTyped(last?.reading[column.name], column);
    if (text && isOnOffer(column, text, pack)) values[column.name] = text;
  }
  const { reading, conditionsAtMs } = lastToday(layout, pack) ?? {};
  for (const column of layout.conditions) {
    if (isFresh(conditionsAtMs?.[column.name], pack))
      Object.assign(values, slotsFor(column, reading?.[column.name]));
  }
  return { values, conditionsAtMs };
}

export function valuesOfStop({ form }: Layout, stop?: Stop): Values {
  return {
    ...(stop && form.names && { [form.names]: nameFor(stop) }),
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
  const carried = carriedOver(layout, pack, units);
  const values = { ...carried.values, ...valuesOfStop(layout, stop), ...preset };
  if (target.form === "check") Object.assign(values, referenceFor(values, "instrument", pack));
  return (
    unfinished ?? {
      ...purpose,
      id: newId(),
      revision: "",
      projectId: pack.site.id,
      values,
      conditionsAtMs: carried.conditionsAtMs,
      units,
      photos: [],
      ...(corrected && copyOf(corrected, layout, pack)),
    }
  );
}
