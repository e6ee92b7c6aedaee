/** How each kind of reading is laid out. Its columns, types and limits come from the server's schema. */
import { ENVELOPE, PLACE_NAMES } from "../../plausible/columns";
import type { Reading } from "../pack";
import { WEIGHING_FORMS } from "../plant/forms";
import { STOP_FORMS } from "../stops/forms";
import { t } from "../text";
import type { Form } from "./form";

export const WHEN = ["taken_at", "date"];
const OTHER_GASES = ["o2_pct", "co2_pct", "co_ppm", "h2s_ppm"];
const FRACTIONS = ["paper_textiles_kg", "garden_kg", "food_kg", "wood_straw_kg", "inert_kg"];

/** Where a form differs from the plain one, by its name, which is its kind's unless the kind has several. */
const FORMS: Record<string, Partial<Form>> = {
  vent: {
    measured: ["ch4_pct", "velocity_m_s", "gas_temp_c", "rh_pct"],
    conditions: ["pressure_hpa", "wind_m_s"],
    more: [...OTHER_GASES, "n2o_ppm"],
    habits: OTHER_GASES,
  },
  chamber: {
    measured: [],
    conditions: ["gas_temp_c", "pressure_hpa"],
    kit: ["volume_m3", "area_m2", "gas_instrument"],
  },
  surface: {
    measured: ["ch4_pct", "gas_flux_m3_m2_s", "gas_temp_c"],
    conditions: ["pressure_hpa"],
    more: ["n2o_ppm"],
    needs: ["gas_flux_m3_m2_s", "ch4_pct", "gas_temp_c", "pressure_hpa"],
  },
  mass_flux: {
    kind: "surface",
    measured: ["ch4_flux_mg_m2_s"],
    kit: ["gas_instrument"],
    more: ["n2o_flux_mg_m2_s"],
    needs: ["ch4_flux_mg_m2_s"],
  },
  core: {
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
  ...WEIGHING_FORMS,
  composition: {
    check: (reading) => FRACTIONS.every((name) => reading[name] === 0) && { inert_kg: t("invalid.noSample") },
  },
  meter: { measured: ["register_kwh"], more: ["rollover_kwh"], wantsPhotos: true },
  invoice: {
    about: [],
    measured: ["item", "quantity", "from", "to", "reference", "fuel"],
    wantsPhotos: true,
  },
  logger: {
    check: ({ gas_temp_c, pressure_hpa }) =>
      (gas_temp_c ?? pressure_hpa) === undefined && { gas_temp_c: t("invalid.nothingLogged") },
  },
  check: {
    names: "instrument",
    about: ["instrument", "unit", "true_value"],
    measured: ["shown_at_zero", "shown"],
    kit: [],
    check: ({ unit, true_value }) =>
      unit === "%" && Number(true_value) > 100 && { true_value: t("invalid.overWhole") },
  },
  ...STOP_FORMS,
};

export const kindOf = (form: string) => FORMS[form]?.kind ?? form;

/** Given its kind's columns. The plain form asks where, then for the values, then for the instruments. */
export function formOf(form: string, columns: string[]): Form {
  const about = ["zone", ...PLACE_NAMES].filter((name) => columns.includes(name));
  const kit = columns.filter((name) => name.endsWith("instrument"));
  const elsewhere = [...ENVELOPE, ...WHEN, "note", ...about, ...kit];
  return {
    kind: form,
    names: about.find((name) => name !== "zone" && name !== "fuel"),
    about,
    measured: columns.filter((name) => !elsewhere.includes(name)),
    kit,
    check: ({ from, to }) => String(to) < String(from) && { to: t("invalid.period") },
    ...FORMS[form],
  };
}

export function formNamesOf(kinds: string[]): string[] {
  const laidOut = Object.keys(FORMS).filter((name) => kinds.includes(kindOf(name)));
  return [...laidOut, ...kinds.filter((kind) => !(kind in FORMS))];
}

/** The form that a saved reading was made with. */
export function formNameOf(reading: Reading): string {
  const fits = (name: string) => (FORMS[name]?.needs ?? []).every((column) => column in reading);
  return formNamesOf([reading.kind]).find(fits) ?? reading.kind;
}
