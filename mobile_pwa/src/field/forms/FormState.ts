import type { Reading } from "../pack";
import { latestLike, type Mark, markOfReading } from "../rounds/marks";
import type { Draft } from "../store/database";
import type { Alert } from "./Alerts";
import { checkOutcome, laidOutAsCheck, referenceFor } from "./checks";
import { compose } from "./compose";
import { dangersIn } from "./dangers";
import type { Editor } from "./Editor";
import type { Errors } from "./form";
import { inUnits } from "./layout";
import type { Oddity, Situation } from "./situation";
import { odditiesOf } from "./unusual";
import type { Values } from "./values";

const LAST_VALUES_SHOWN = 2;

export type Setting = Omit<Situation, "mark" | "draft">;

/** All that follows from a draft as it stands, for the parts of a form to show. */
export interface FormState extends Situation {
  editor: Editor;
  reading: Reading;
  errors: Errors;
  /** Before the first try at saving, an empty field is not an error yet. */
  showsAllErrors: boolean;
  oddities: Oddity[];
  alerts: Alert[];
  latest: Mark[];
  type(slot: string, text: string, isMeasured?: boolean): void;
}

export function formStateOf(editor: Editor, setting: Setting, showsAllErrors: boolean): FormState {
  const draft = editor.draft.value;
  const { reading, errors } = compose(draft, setting.layout, setting.pack);
  const isCheck = reading.kind === "check";
  const layout = isCheck
    ? laidOutAsCheck(setting.layout, draft.values, setting.pack)
    : inUnits(setting.layout, draft.units);
  const situation = { ...setting, layout, draft, mark: markOfReading(reading, setting.pack.site.timezone) };
  const outcome = checkOutcome(reading, setting.pack);

  function type(slot: string, text: string, isMeasured?: boolean) {
    const change: Partial<Draft> & { values: Values } = editor.withValue(slot, text);
    if (isCheck && !draft.replaces)
      Object.assign(change.values, referenceFor(change.values, slot, setting.pack));
    if (layout.conditions.some(({ name }) => name === slot)) {
      change.conditionsAtMs = { ...editor.draft.value.conditionsAtMs, [slot]: Date.now() };
    }
    editor[isMeasured ? "measure" : "change"](change);
  }
  return {
    ...situation,
    editor,
    reading,
    errors,
    showsAllErrors,
    oddities: odditiesOf(situation),
    alerts: outcome ? [outcome] : dangersIn(situation),
    latest: latestLike(situation.mark, LAST_VALUES_SHOWN, reading.corrects).filter(
      (one) => one.reading.unit === reading.unit,
    ),
    type,
  };
}
