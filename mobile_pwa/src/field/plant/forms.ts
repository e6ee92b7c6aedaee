import type { Errors, Form } from "../forms/definitions";
import { t } from "../text";

function weighing(kind: string): Form {
  return {
    kind,
    measured: ["gross_t", "tare_t", "tonnes", "ticket"],
    kit: ["instrument"],
    wantsPhotos: true,
    check({ gross_t, tare_t, tonnes }): Errors | false {
      if (typeof gross_t !== "number" || typeof tare_t !== "number") {
        return tonnes === undefined && { tonnes: t("invalid.noWeight") };
      }
      if (tare_t > gross_t) return { tare_t: t("invalid.tare") };
      return tonnes !== undefined && { tonnes: t("invalid.twoWeights") };
    },
  };
}

export const WEIGHING_FORMS = { delivery: weighing("delivery"), compost: weighing("compost") };

export const isWeighing = (form: string) => Object.hasOwn(WEIGHING_FORMS, form);
