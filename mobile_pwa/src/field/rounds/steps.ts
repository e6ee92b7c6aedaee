import type { Capture } from "../../api";
import type { Translate } from "../../i18n/catalogue";

/** A step that was stored without `slots` has one number at most, which its English text gives. */
function slotsIn(text: string): Record<string, number> {
  const number = Number(/\d[\d,]*/.exec(text)?.[0].replaceAll(",", ""));
  return { count: number, metres: number, millimetres: number, percent: number };
}

/** Two methodologies may word one step differently. A step that is newer than this app stays as it came. */
export function stepText(t: Translate<never>, { code, text, slots, reading_kinds }: Capture["Step"]): string {
  const numbers = slots ?? slotsIn(text);
  return t.or(`step.${code}.${reading_kinds[0]}`, t.or(`step.${code}`, text, numbers), numbers);
}
