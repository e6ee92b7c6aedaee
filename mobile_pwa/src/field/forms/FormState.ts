import type { Reading } from "../pack";
import { latestLike, type Mark, markOfReading } from "../rounds/marks";
import type { Alert } from "./Alerts";
import { compose } from "./compose";
import { dangersIn } from "./dangers";
import type { Errors } from "./definitions";
import type { Editor } from "./Editor";
import { inUnits } from "./layout";
import { type Oddity, odditiesOf, type Situation } from "./unusual";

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
  const layout = inUnits(setting.layout, draft.units);
  const situation = { ...setting, layout, draft, mark: markOfReading(reading, setting.pack.site.timezone) };
  return {
    ...situation,
    editor,
    reading,
    errors,
    showsAllErrors,
    oddities: odditiesOf(situation),
    alerts: dangersIn(situation),
    latest: latestLike(situation.mark, LAST_VALUES_SHOWN, reading.corrects),
    type: (slot, text, isMeasured) => editor[isMeasured ? "measure" : "change"](editor.withValue(slot, text)),
  };
}
