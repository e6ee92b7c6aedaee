/** Gas that can hurt whoever stands by it. It is told at once, and never stands in the way of a save. */
import { fromUnit, unitsEntered } from "../../plausible/units";
import type { Pack } from "../pack";
import type { Mark } from "../rounds/marks";
import { t, withUnit } from "../text";
import type { Alert } from "./Alerts";
import { typedColumns } from "./layout";
import type { Situation } from "./situation";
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

/** A column's highest value. One of three is enough: their mean would hide it. */
type Highest = (column: string) => number;

const amount = (formula: string, value: number, column: string) =>
  `${formula}\u00a0${withUnit(Number(value.toPrecision(4)), column)}`.trim();

function danger(of: "explosive" | "toxic" | "fire", values: string, name: string, advice: string): Alert {
  const headline = t(`safety.${of}`, { values });
  const afterSave = name ? t(`safety.${of}At`, { values, name }) : headline;
  return { key: of, tone: "danger", headline, afterSave, advice };
}

function explosive(mark: Mark, pack: Pack, highest: Highest): Alert[] {
  const { explosive_from_ch4_pct: from, explosive_to_ch4_pct: to } = pack.thresholds;
  const seriesPct = [mark.reading.ch4_ppm ?? []].flat().map((ppm) => Number(ppm) / PPM_PER_PCT);
  const pct = Math.max(highest("ch4_pct"), ...seriesPct);
  if (pct < from) return [];
  const advice = t(pct > to ? "safety.above" : "safety.within", { from, to });
  return [danger("explosive", amount("CH₄", pct, "ch4_pct"), mark.name, advice)];
}

/** A limit of 0 is switched off. A pack that an earlier release stored has none. */
function overLimits(mark: Mark, pack: Pack, highest: Highest): Alert[] {
  if (mark.reading.kind !== "vent") return [];
  const reached = LIMITED.flatMap((gas) => {
    const [value, limit] = [highest(gas.column), pack.site.gas_limits?.[gas.column]];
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

const dangersBy = (mark: Mark, pack: Pack, highest: Highest) => [
  ...explosive(mark, pack, highest),
  ...overLimits(mark, pack, highest),
];

export function dangersIn({ mark, pack, layout, draft }: Situation): Alert[] {
  // A correction is typed later, and elsewhere.
  if (draft.replaces) return [];
  return dangersBy(mark, pack, (name) => {
    const column = typedColumns(layout).find((one) => one.name === name);
    const typed = column ? numbersIn(column, draft.values) : [];
    return Math.max(...typed.map((one) => fromUnit(one, column?.unit)));
  });
}

export function dangersOfSaved(mark: Mark, pack: Pack): Alert[] {
  const { entered = {} } = mark.reading;
  return dangersBy(mark, pack, (name) => {
    const behindMean = /^mean of (.*)/.exec(entered[name] ?? "")?.[1]?.split(", ") ?? [];
    const values = behindMean.map((one) =>
      fromUnit(Number.parseFloat(one), unitsEntered(entered, pack)[name]),
    );
    return Math.max(...[Number(mark.reading[name]), ...values].filter(Number.isFinite));
  });
}
