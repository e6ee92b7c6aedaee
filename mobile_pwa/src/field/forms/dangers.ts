/** Gas that can hurt whoever stands by it. It is told at once, and never stands in the way of a save. */
import { fromUnit } from "../../plausible/units";
import { t, withUnit } from "../text";
import type { Alert } from "./Alerts";
import { typedColumns } from "./layout";
import type { Situation } from "./unusual";
import { numbersIn } from "./values";

export const PPM_PER_PCT = 10_000;

/** What each of a project's limits warns of, and the gas's formula, which is short in any language. */
const LIMITED = [
  { column: "h2s_ppm", formula: "H₂S", of: ["toxic"] },
  { column: "co_ppm", formula: "CO", of: ["toxic", "fire"] },
  { column: "co2_pct", formula: "CO₂", of: ["toxic"] },
  { column: "o2_pct", formula: "O₂", of: ["fire"] },
  { column: "gas_temp_c", formula: "", of: ["fire"] },
] as const;

/** One of three values is enough: their mean would hide it. */
function highest(name: string, { layout, draft }: Situation): number {
  const column = typedColumns(layout).find((one) => one.name === name);
  const typed = column ? numbersIn(column, draft.values) : [];
  return Math.max(...typed.map((one) => fromUnit(one, column?.unit)));
}

const amount = (formula: string, value: number, column: string) =>
  `${formula}\u00a0${withUnit(Number(value.toPrecision(4)), column)}`.trim();

function danger(of: "explosive" | "toxic" | "fire", values: string, name: string, advice: string): Alert {
  const headline = t(`safety.${of}`, { values });
  const afterSave = name ? t(`safety.${of}At`, { values, name }) : headline;
  return { key: of, tone: "danger", headline, afterSave, advice };
}

function explosive(situation: Situation): Alert[] {
  const { mark, pack } = situation;
  const { explosive_from_ch4_pct: from, explosive_to_ch4_pct: to } = pack.thresholds;
  const seriesPct = [mark.reading.ch4_ppm ?? []].flat().map((ppm) => Number(ppm) / PPM_PER_PCT);
  const pct = Math.max(highest("ch4_pct", situation), ...seriesPct);
  if (pct < from) return [];
  const advice = t(pct > to ? "safety.above" : "safety.within", { from, to });
  return [danger("explosive", amount("CH₄", pct, "ch4_pct"), mark.name, advice)];
}

/** A limit of 0 is switched off. A pack that an earlier release stored has none. */
function overLimits(situation: Situation): Alert[] {
  const { mark, pack } = situation;
  if (mark.reading.kind !== "vent") return [];
  const reached = LIMITED.flatMap((gas) => {
    const [value, limit] = [highest(gas.column, situation), pack.site.gas_limits?.[gas.column]];
    return limit && value >= limit ? [{ ...gas, value, limit }] : [];
  });
  return (["toxic", "fire"] as const).flatMap((of) => {
    const gases = reached.filter((gas) => gas.of.some((one) => one === of));
    if (gases.length === 0) return [];
    const listed = (what: "value" | "limit") =>
      gases.map((gas) => amount(gas.formula, gas[what], gas.column)).join(" · ");
    return [danger(of, listed("value"), mark.name, t(`safety.${of}Advice`, { limits: listed("limit") }))];
  });
}

/** A correction is typed later, and elsewhere. */
export const dangersIn = (situation: Situation) =>
  situation.draft.replaces ? [] : [...explosive(situation), ...overLimits(situation)];
