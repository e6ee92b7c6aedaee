import type { JSX } from "preact";
import type { Target } from "../forms/openDraft";
import type { Pack } from "../pack";
import { loadedLater } from "../shell/Later";

export interface FormProps {
  target: Target;
  pack: Pack;
}

/** The forms that have a screen of their own, whether they are new, a draft or a correction. */
export const STOP_SCREENS: Record<string, (props: FormProps) => JSX.Element> = {
  unmeasured: loadedLater(() => import("./UnmeasuredScreen")),
  unmapped_well: loadedLater(() => import("./UnmappedScreen")),
};
