import type { Form } from "../forms/form";

/** All is under `measured`, since nothing is carried over from one report to the next. */
export const STOP_FORMS: Record<string, Partial<Form>> = {
  unmeasured: {
    names: "well",
    about: [],
    measured: ["instead_of", "well", "point", "zone", "cause"],
    wantsPhotos: true,
  },
  unmapped_well: {
    names: "label",
    about: [],
    measured: ["label", "zone", "diameter_m"],
    wantsPhotos: true,
  },
};
