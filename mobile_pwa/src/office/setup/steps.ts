/** The set-up's steps. Each holds some keys of the project; a methodology has the steps whose keys it uses. */
import type { Methodology } from "../api/types";
import { asObject, hasContent, type JsonObject } from "../forms/json";
import type { Schema } from "../forms/schema";

const KEYS = {
  project: ["name", "timezone", "start", "gwp"],
  parameters: ["parameters"],
  site: ["zones", "wells", "sampling"],
  instruments: ["instruments", "gas_limits"],
  periods: ["crediting_periods", "baseline_campaign", "schedules"],
  energy: ["electricity", "fuels", "vehicles"],
  eligibility: ["declarations", "eligibility"],
  estimate: ["estimate", "waste"],
  texts: ["report"],
  deviations: ["deviations"],
};
export type StepName = keyof typeof KEYS;

export interface Step {
  name: StepName;
  keys: string[];
}

const FIXED = ["id", "methodology"];
/** Every project has these, but `tables` says which of them a methodology reads. */
const TABLES = ["zones", "wells", "waste", "instruments", "electricity", "fuels", "vehicles"];

export function stepsOf({ project_schema, tables, earns_credits }: Methodology): Step[] {
  const isUsedIf: Record<string, boolean> = {
    deviations: earns_credits,
    gas_limits: tables.includes("wells"),
  };
  const isUsed = (key: string) => (TABLES.includes(key) ? tables.includes(key) : (isUsedIf[key] ?? true));
  const used = Object.keys((project_schema as Schema).properties ?? {}).filter(
    (key) => isUsed(key) && !FIXED.includes(key),
  );
  const placed = Object.values(KEYS).flat();
  return Object.entries(KEYS)
    .map(([name, keys]) => ({
      name: name as StepName,
      // A key that a later release adds is among the parameters until it has a place of its own.
      keys: [
        ...keys.filter((key) => used.includes(key)),
        ...(name === "parameters" ? used.filter((key) => !placed.includes(key)) : []),
      ],
    }))
    .filter(({ keys }) => keys.length);
}

/** The step to go to about a path or a message that begins with one, such as "wells[3].zone". */
export function stepHolding(text: string): StepName {
  const key = /\w+/.exec(text)?.[0] ?? "";
  return (Object.keys(KEYS) as StepName[]).find((name) => KEYS[name].includes(key)) ?? "parameters";
}

function valueAt(project: JsonObject, path: string): unknown {
  return path.split(".").reduce<unknown>((value, key) => asObject(value)[key], project);
}

/** Something has been entered, and nothing is missing that the methodology has no default for. */
export function isFilledIn({ keys }: Step, project: JsonObject, { parameters }: Methodology): boolean {
  const needed = parameters.filter(
    ({ name, required }) => required && keys.includes(name.replace(/\..*/, "")),
  );
  const isGiven = (path: string) =>
    Array.isArray(project[path.replace(/\..*/, "")])
      ? hasContent(project[path.replace(/\..*/, "")])
      : valueAt(project, path) != null;
  return keys.some((key) => hasContent(project[key])) && needed.every(({ name }) => isGiven(name));
}
