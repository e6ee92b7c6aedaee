import type { JSX } from "preact";
import UnmappedScreen from "./UnmappedScreen";
import UnmeasuredScreen from "./UnmeasuredScreen";
import type { FormProps } from "./useReport";

/** The forms that have a screen of their own, whether they are new, a draft or a correction. */
export const STOP_SCREENS: Record<string, (props: FormProps) => JSX.Element> = {
  unmeasured: UnmeasuredScreen,
  unmapped_well: UnmappedScreen,
};
