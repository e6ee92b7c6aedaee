/**
 * How each kind of reading is laid out. Types and limits come from the server's schema of the kind,
 * and a kind that is not here gets a plain form of all its columns.
 */

import type { Reading } from "../pack";
import { WEIGHING_FORMS } from "../plant/forms";
import { STOP_FORMS } from "../stops/forms";
import { t } from "../text";
import type { Form } from "./form";

const GAS_KIT = ["flow_instrument", "gas_instrument"];
const OTHER_GASES = ["o2_pct", "co2_pct", "co_ppm", "h2s_ppm"];
const POINT = { names: "point", about: ["zone", "point"] };
const FRACTIONS = ["paper_textiles_kg", "garden_kg", "food_kg", "wood_straw_kg", "inert_kg"];

const runsForward = ({ from, to }: Reading) => String(to) < String(from) && { to: t("invalid.period") };

/** By the form's name, which is its kind's unless the kind has several forms. */
export const FORMS: Record<string, Form> = {
  vent: {
    kind: "vent",
    names: "well",
    about: ["well"],
    measured: ["ch4_pct", "velocity_m_s", "gas_temp_c", "rh_pct"],
    conditions: ["pressure_hpa", "wind_m_s"],
    kit: GAS_KIT,
    more: [...OTHER_GASES, "n2o_ppm"],
    habits: OTHER_GASES,
  },
  chamber: {
    kind: "chamber",
    ...POINT,
    measured: [],
    conditions: ["gas_temp_c", "pressure_hpa"],
    kit: ["volume_m3", "area_m2", "gas_instrument"],
  },
  surface: {
    kind: "surface",
    ...POINT,
    measured: ["ch4_pct", "gas_flux_m3_m2_s", "gas_temp_c"],
    conditions: ["pressure_hpa"],
    kit: GAS_KIT,
    more: ["n2o_ppm"],
    needs: ["gas_flux_m3_m2_s", "ch4_pct", "gas_temp_c", "pressure_hpa"],
  },
  mass_flux: {
    kind: "surface",
    ...POINT,
    measured: ["ch4_flux_mg_m2_s"],
    kit: ["gas_instrument"],
    more: ["n2o_flux_mg_m2_s"],
    needs: ["ch4_flux_mg_m2_s"],
  },
  core: {
    kind: "core",
    names: "sample",
    about: ["zone", "sample"],
    measured: ["depth_m", "core_volume_m3", "subsample_depths_m", "sample_retained"],
    kit: ["tube_diameter_mm"],
    more: ["l0_tch4_t", "degradable_pct"],
    wantsPhotos: true,
    derive: ({ l0_tch4_t }) => (l0_tch4_t === undefined ? { awaiting_laboratory: true } : {}),
    check: ({ l0_tch4_t, degradable_pct }) =>
      (l0_tch4_t === undefined) !== (degradable_pct === undefined) && {
        [l0_tch4_t === undefined ? "l0_tch4_t" : "degradable_pct"]: t("invalid.laboratory"),
      },
  },
  oxygen: { kind: "oxygen", names: "windrow", about: ["windrow"], measured: ["o2_pct"], kit: ["instrument"] },
  methane: { kind: "methane", measured: ["ch4_pct"], kit: ["instrument"] },
  ...WEIGHING_FORMS,
  composition: {
    kind: "composition",
    names: "sample",
    about: ["sample"],
    measured: FRACTIONS,
    check: (reading) => FRACTIONS.every((name) => reading[name] === 0) && { inert_kg: t("invalid.noSample") },
  },
  meter: {
    kind: "meter",
    names: "meter",
    about: ["meter"],
    measured: ["register_kwh"],
    more: ["rollover_kwh"],
    wantsPhotos: true,
  },
  electricity: { kind: "electricity", measured: ["from", "to", "kwh"], check: runsForward },
  fuel: { kind: "fuel", about: ["fuel"], measured: ["litres"] },
  transport: { kind: "transport", names: "vehicle", about: ["vehicle"], measured: ["trips", "extra_km"] },
  invoice: {
    kind: "invoice",
    measured: ["item", "quantity", "from", "to", "reference", "fuel"],
    wantsPhotos: true,
    check: runsForward,
  },
  logger: {
    kind: "logger",
    names: "well",
    about: ["well"],
    measured: ["gas_temp_c", "pressure_hpa"],
    kit: ["instrument"],
    check: ({ gas_temp_c, pressure_hpa }) =>
      (gas_temp_c ?? pressure_hpa) === undefined && { gas_temp_c: t("invalid.nothingLogged") },
  },
  check: {
    kind: "check",
    names: "instrument",
    about: ["instrument", "unit", "true_value"],
    measured: ["shown_at_zero", "shown"],
    check: ({ unit, true_value }) =>
      unit === "%" && Number(true_value) > 100 && { true_value: t("invalid.overWhole") },
  },
  ...STOP_FORMS,
};

export function formNamesOf(kinds: string[]): string[] {
  const laidOut = Object.keys(FORMS).filter((name) => kinds.includes(FORMS[name]?.kind ?? ""));
  return [...laidOut, ...kinds.filter((kind) => !(kind in FORMS))];
}

/** The form that a saved reading was made with. */
export function formNameOf(reading: Reading): string {
  const fits = (name: string) => (FORMS[name]?.needs ?? []).every((column) => column in reading);
  return formNamesOf([reading.kind]).find(fits) ?? reading.kind;
}
