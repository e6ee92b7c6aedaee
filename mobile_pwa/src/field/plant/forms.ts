import type { Errors, Form } from "../forms/form";
import { t } from "../text";

/** As on the server: tickets round each of the three weights, to 20 kg at the coarsest. */
const ROUNDING_T = 0.03;

const WEIGHING: Partial<Form> = {
  measured: ["plate", "gross_t", "tare_t", "tare_stored", "tonnes", "ticket"],
  wantsPhotos: true,
  staysOpen: true,
  check({ gross_t, tare_t, tonnes, tare_stored }): Errors | false {
    if (typeof gross_t !== "number" || typeof tare_t !== "number") {
      if (tonnes === undefined) return { tonnes: t("invalid.noWeight") };
      return Number(tonnes) > Number(gross_t) && { tonnes: t("ticket.netAboveGross") };
    }
    // A stored tare has no input to show the error.
    if (tare_t > gross_t) return { [tare_stored ? "gross_t" : "tare_t"]: t("invalid.tare") };
    return Math.abs(gross_t - tare_t - Number(tonnes)) > ROUNDING_T && { tonnes: t("ticket.disagrees") };
  },
};

export const WEIGHING_FORMS = { delivery: WEIGHING, compost: WEIGHING };

export type Direction = keyof typeof WEIGHING_FORMS;

export const isWeighing = (form: string): form is Direction => Object.hasOwn(WEIGHING_FORMS, form);
