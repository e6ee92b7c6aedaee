import type { Form } from "../forms/form";

/** All is under `measured`, since nothing is carried over from one report to the next. */
export const STOP_FORMS: Record<string, Form> = {
  unmeasured: {
    kind: "unmeasured",
    names: "well",
    measured: ["instead_of", "well", "point", "zone", "cause"],
    wantsPhotos: true,
  },
  unmapped_well: {
    kind: "unmapped_well",
    names: "label",
    measured: ["label", "zone", "diameter_m"],
    wantsPhotos: true,
  },
};
