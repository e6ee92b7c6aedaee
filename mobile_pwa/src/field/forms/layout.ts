/** A form's columns, with the types, limits and choices that the server's pack gives them. */
import { kindName } from "../../i18n";
import { ownUnit, type Unit, type Units, unitsOf } from "../../plausible/units";
import type { Pack, Round, Stop } from "../pack";
import { t } from "../text";
import { canBeChecked, type Instrument } from "./checkable";
import { formOf, kindOf, WHEN } from "./definitions";
import type { Form } from "./form";

interface Schema {
  type?: string;
  format?: string;
  enum?: string[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  maxLength?: number;
  maxItems?: number;
}

export interface Column extends Pick<Schema, "minimum" | "exclusiveMinimum" | "maximum" | "maxLength"> {
  name: string;
  /** In place of its usual name. */
  label?: string;
  /** `mean` takes up to three values and gives their mean; `list` gives all that it takes. */
  type: "number" | "mean" | "list" | "text" | "choice" | "date" | "time" | "boolean";
  required: boolean;
  mostValues: number;
  choices: string[];
  /** Those on offer, its own first, and the one that it is typed in. */
  units: Unit[];
  unit: Unit;
}

type Part = "about" | "measured" | "conditions" | "kit" | "more" | "when" | "series";

export interface Layout extends Record<Part, Column[]> {
  form: Form;
  note: Column;
  reason: Column;
  mostPhotos: number;
}

const MEAN_OF = 3;
const GASES = ["ch4_pct", "n2o_ppm"];
const SERIES = ["elapsed_s", "ch4_ppm", "n2o_ppm"];

export const formTitle = (name: string) => t.or(`form.${name}`, kindName(name));

/** An optional column's schema is a choice of its type and null. */
const plain = (schema: Schema = {}): Schema => schema.anyOf?.[0] ?? schema;

export const isInstrument = ({ name }: { name: string }) => name.endsWith("instrument");

/** One without a type fits every form. A pack that an earlier release stored knows no types. */
function fits(instrument: Instrument, kind: string, column: string, pack: Pack): boolean {
  if (kind === "check") return canBeChecked(instrument);
  return !instrument.type || (pack.fitting_types?.[kind]?.[column]?.includes(instrument.type) ?? true);
}

function choicesFor(name: string, kind: string, pack: Pack): string[] | undefined {
  const { site } = pack;
  if (isInstrument({ name }))
    return site.instruments.filter((one) => fits(one, kind, name, pack)).map(({ id }) => id);
  if (name === "well") return site.wells.map((well) => well.well);
  if (name === "zone") return site.zones.map((zone) => zone.zone);
  return { fuel: site.fuels, vehicle: site.vehicles }[name];
}

function typeOf({ type, format }: Schema): Column["type"] {
  if (format === "date") return "date";
  if (format === "iso-date-time") return "time";
  if (type === "array") return "list";
  if (type === "boolean") return "boolean";
  return type === "string" ? "text" : "number";
}

function columnOf(name: string, kind: string, whole: Schema, pack: Pack): Column {
  const schema = plain(whole.properties?.[name]);
  const choices = schema.enum ?? choicesFor(name, kind, pack);
  return {
    ...(schema.items ? plain(schema.items) : schema),
    name,
    type: choices ? "choice" : typeOf(schema),
    required: whole.required?.includes(name) ?? false,
    mostValues: schema.maxItems ?? 1,
    choices: choices ?? [],
    // The timer gives the elapsed time.
    units: name === "elapsed_s" ? [] : unitsOf(name, pack),
    unit: ownUnit(name),
  };
}

/** Whether a step of the round's protocol asks for each gas value as the mean of three. */
function wantsMeans(kind: string, round?: Round): boolean {
  return (round?.plan.steps ?? []).some(
    ({ code, reading_kinds }) => code === "mean_of_three" && (reading_kinds?.includes(kind) ?? true),
  );
}

export function layoutOf(formName: string, pack: Pack, round?: Round, stop?: Stop): Layout | undefined {
  const kind = kindOf(formName);
  const schema = pack.reading_schemas[kind] as Schema | undefined;
  if (!schema?.properties) return undefined;
  const known = Object.keys(schema.properties);
  const form = formOf(formName, known);

  const describe = (name: string): Column => {
    const column = columnOf(name, kind, schema, pack);
    column.required ||= !!form.needs?.includes(name) || (name.startsWith("n2o") && !!stop?.needs_n2o);
    const isMean = column.type === "number" && GASES.includes(name) && wantsMeans(kind, round);
    return isMean ? { ...column, type: "mean", mostValues: MEAN_OF } : column;
  };
  // A spare can stand in where none of the listed instruments fits.
  const hasChoices = (column: Column) =>
    (isInstrument(column) ? pack.site.instruments : column.choices).length > 0;
  const columns = (names: string[] = []) =>
    names
      .filter((name) => known.includes(name))
      .map(describe)
      .filter((column) => column.type !== "choice" || column.required || hasChoices(column));

  const more = columns(form.more);
  return {
    form,
    about: columns(form.about),
    measured: [...columns(form.measured), ...more.filter((column) => column.required)],
    conditions: columns(form.conditions),
    kit: columns(form.kit),
    more: more.filter((column) => !column.required),
    when: columns(WHEN),
    series: known.includes("elapsed_s") ? columns(SERIES) : [],
    note: describe("note"),
    reason: { ...describe("reason"), required: true },
    mostPhotos: describe("photos").mostValues,
  };
}

const NUMERIC_PARTS = ["measured", "conditions", "kit", "more", "series"] as const;

/** The layout with each column in the unit that a draft has for it. */
export function inUnits(layout: Layout, units: Units = {}): Layout {
  const inUnit = (column: Column) => ({ ...column, unit: units[column.name] ?? ownUnit(column.name) });
  return { ...layout, ...Object.fromEntries(NUMERIC_PARTS.map((part) => [part, layout[part].map(inUnit)])) };
}

export function typedColumns({ about, measured, conditions, kit, more, note }: Layout): Column[] {
  return [...about, ...measured, ...conditions, ...kit, ...more, note];
}
