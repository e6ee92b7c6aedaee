/** A phone stays with its technician's instruments, so it remembers the unit of each form's columns. */
import { isOwn, type Pack, type Unit, type Units } from "../../plausible/units";
import { preference } from "../store/preferences";
import type { Editor } from "./Editor";

const symbols = preference<Record<string, Record<string, string>>>("units", {});

export function rememberedUnits(form: string, pack: Pack): Units {
  return Object.fromEntries(
    Object.entries(symbols.value[form] ?? {}).map(([column, chosen]) => [
      column,
      pack.other_units?.[column]?.find(({ symbol }) => symbol === chosen),
    ]),
  );
}

/** The numbers stay as they are typed, and now mean this unit. */
export function chooseUnit(editor: Editor, columns: string[], unit: Unit): void {
  const { form, units } = editor.draft.value;
  const forEach = <T>(value: T) => Object.fromEntries(columns.map((column) => [column, value]));
  editor.change({ units: { ...units, ...forEach(isOwn(unit) ? undefined : unit) } });
  symbols.value = { ...symbols.value, [form]: { ...symbols.value[form], ...forEach(unit.symbol) } };
}
