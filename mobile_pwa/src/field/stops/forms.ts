import type { Form } from "../forms/definitions";

export const STOP_FORMS: Record<string, Form> = {
  unmeasured: {
    kind: "unmeasured",
    about: ["instead_of", "well", "point", "zone"],
    measured: ["cause"],
    wantsPhotos: true,
  },
  unmapped_well: { kind: "unmapped_well", measured: ["label", "zone", "diameter_m"], wantsPhotos: true },
};
