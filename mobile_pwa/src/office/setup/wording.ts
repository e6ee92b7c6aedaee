/** What the set-up calls each field, and what it says about it. Defaults and sources come from the API. */
import type { FieldError } from "../../api";
import type { Methodology } from "../api/types";
import { asList, asObject, type JsonObject } from "../forms/json";
import type { FormRules, Schema, Wording } from "../forms/schema";
import { addDays, isDay } from "../parts/days";
import { readable } from "../parts/format";
import { t } from "../text";

/** The catalogue's entry for the longest tail of a path that has one: "zones.zone" before "zone". */
function lookUp(table: string, shape: string): string | undefined {
  const steps = shape.split(".");
  return steps.map((_, from) => t.or(`${table}.${steps.slice(from).join(".")}`, "")).find(Boolean);
}

export function projectWording(shape: string, { title, description }: Schema = {}): Wording {
  const key = readable(shape.replace(/.*\./, ""));
  // A title that only repeats the key was made up by the server's library, In Title Case.
  const written = title?.toLowerCase() === key.toLowerCase() ? undefined : title;
  return { label: lookUp("field", shape) ?? written ?? key, hint: lookUp("hint", shape) ?? description };
}

/** "wells[3].zone" as "Wells › 4 › Zone". */
export function pathName(path: string): string {
  const steps = path.split(".");
  return steps
    .flatMap((step, index) => {
      const shape = steps
        .slice(0, index + 1)
        .join(".")
        .replace(/\[\d+\]/g, "");
      const rows = [...step.matchAll(/\[(\d+)\]/g)].map(([, row]) => Number(row) + 1);
      return [projectWording(shape).label, ...rows];
    })
    .join(" › ");
}

/** A rule across tables names its place in its message. */
export function placed({ field, message }: FieldError): FieldError {
  const [, named, cause] = /^([a-z_][\w.]*): (.*)$/s.exec(message) ?? [];
  return !field && named && cause ? { field: named, message: cause } : { field, message };
}

function namesFor(shape: string, draft: JsonObject, { regions }: Methodology): string[] | undefined {
  if (shape === "timezone") return [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])];
  if (shape === "wells.zone")
    return [...new Set(asList(draft.zones).map((row) => String(asObject(row).zone ?? "")))].filter(Boolean);
  return shape === "estimate.region" ? regions : undefined;
}

/** A new row carries on from the one above it. */
function newRow(shape: string, rows: unknown[], draft: JsonObject): object | undefined {
  const last = asObject(rows.at(-1));
  if (typeof last.year === "number") return { year: last.year + 1 };
  if (isDay(String(last.to))) return { from: addDays(String(last.to), 1) };
  if (shape === "wells")
    return { zone: last.zone ?? asObject(asList(draft.zones)[0]).zone, diameter_m: last.diameter_m };
  return shape === "crediting_periods" ? { from: draft.start } : undefined;
}

/** Those that the methodology lists with a default or as needed, in its order. */
function leadingParameters({ parameters }: Methodology): string[] {
  return [...new Set(parameters.flatMap(({ name }) => /^parameters\.(\w+)/.exec(name)?.[1] ?? []))];
}

export function projectRules(methodology: Methodology, draft: JsonObject, errors: FieldError[]): FormRules {
  return {
    root: methodology.project_schema,
    errors,
    hidden: ["zones.outline"],
    leading: { parameters: leadingParameters(methodology) },
    newRow: (shape, rows) => newRow(shape, rows, draft),
    wording(shape, schema) {
      const { label, hint } = projectWording(shape, schema);
      const known = methodology.parameters.find(({ name }) => name === shape);
      return {
        label: lookUp("field", shape) ?? (known ? known.label + (known.unit && ` (${known.unit})`) : label),
        hint: [hint, known && originOf(known)].filter(Boolean).join(" "),
        fallback: known?.default ?? undefined,
        options: namesFor(shape, draft, methodology)?.map((name) => ({ value: name, label: name })),
      };
    },
  };
}

/** A choice names its own default, so only a number's is spelled out. */
function originOf({ required, default: value, source }: Methodology["parameters"][number]): string {
  if (required) return t("setup.needed");
  if (value == null) return "";
  const origin = source && t("setup.source", { source });
  return typeof value === "number" ? `${t("setup.default", { value })} ${origin}` : origin;
}
