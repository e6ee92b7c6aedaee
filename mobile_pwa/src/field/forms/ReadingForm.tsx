import { Check, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../../design";
import type { Doubt } from "../../plausible/doubts";
import type { Unit } from "../../plausible/units";
import { FluxBox } from "../chamber/FluxBox";
import { nowMs } from "../device/clock";
import { CantMeasure } from "../stops/CantMeasure";
import type { Draft } from "../store/database";
import { enrolment } from "../store/state";
import { t } from "../text";
import { Advice, type Alert, Headlines, useDangerBuzz } from "./Alerts";
import { Columns } from "./ColumnField";
import { chooseUnit } from "./chosenUnits";
import { compose } from "./compose";
import type { Editor } from "./Editor";
import { type FormState, formStateOf, type Setting } from "./FormState";
import { focusFirstEmpty, focusFirstError, inputAfter } from "./focus";
import { keepFocus } from "./NumberInput";
import { valuesOfStop } from "./openDraft";
import { Kit, More, OddityDialog, Stamp, StorageFailure, TimeDialog } from "./parts";
import { SaveBar } from "./SaveBar";
import type { Oddity } from "./situation";
import { asMeasuredNow, asMeasuredThen, begunLongAgoMs, withoutStaleConditions } from "./staleness";
import { accept, isAccepted } from "./unusual";

interface ReadingFormProps {
  editor: Editor;
  setting: Setting;
  /** What was saved last, shown by the button until the next reading is begun. */
  status: ComponentChildren;
  /** In place of the fields that say what the reading is of, and of its measured values. */
  fields?: (form: FormState) => ComponentChildren;
  /** While it gives something, that stands in place of the Save button. */
  waiting?: (form: FormState) => ComponentChildren;
  discarding?: { label: string; question: string };
  onSaved: (draft: Draft, id: string, alerts: Alert[]) => void;
  onDiscarded: () => void;
}

/** It stays mounted from one reading to the next, so that the phone's keypad stays up. */
export function ReadingForm(props: ReadingFormProps) {
  const { editor, setting, status, onSaved, onDiscarded } = props;
  const { discarding = { label: t("form.discard"), question: t("form.discardSure") } } = props;
  const element = useRef<HTMLFormElement>(null);
  const [refusal, setRefusal] = useState<{ of: Editor }>();
  const [questions, setQuestions] = useState<Oddity[]>([]);
  const [begunAtMs, setBegunAtMs] = useState<number>();
  const form = formStateOf(editor, setting, refusal?.of === editor);
  const { layout, pack, stop } = form;

  useLayoutEffect(() => {
    const change = withoutStaleConditions(form);
    if (change) editor.refresh(change);
  }, [editor, nowMs.value]);
  useLayoutEffect(() => {
    scrollTo(0, 0);
    if (!editor.draft.value.replaces) focusFirstEmpty(element.current);
  }, [editor]);
  useLayoutEffect(() => refusal && focusFirstError(element.current), [refusal]);
  useDangerBuzz(form.alerts, editor.key);

  async function save() {
    setQuestions([]);
    const entry = await editor.save(
      (draft) => compose(draft, layout, pack).reading,
      enrolment.value?.deviceId ?? "",
    );
    if (entry) onSaved(editor.draft.value, entry.id, formStateOf(editor, setting, true).alerts);
  }

  function submit() {
    // The second tap of a double tap lands on the next, empty form.
    if (!editor.isTouched && status) return focusFirstEmpty(element.current);
    const now = formStateOf(editor, setting, true);
    if (Object.keys(now.errors).length) return setRefusal({ of: editor });
    const longAgoMs = begunLongAgoMs(now);
    if (longAgoMs) return setBegunAtMs(longAgoMs);
    const open = now.oddities.filter((oddity) => !isAccepted(oddity));
    if (open.length) setQuestions(open);
    else save();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== "Enter" || event.defaultPrevented || !(event.target instanceof HTMLInputElement))
      return;
    if (event.target.type !== "text") return;
    event.preventDefault();
    const next = inputAfter(event.target);
    if (next) next.focus();
    else if (layout.series.length === 0) submit();
  }

  function takeAndSave({ columns }: Doubt, unit: Unit) {
    chooseUnit(editor, columns, unit);
    setQuestions([]);
    submit();
  }

  function changeAndSave(change: Partial<Draft>) {
    editor.change(change);
    setQuestions([]);
    setBegunAtMs(undefined);
    submit();
  }

  function keepAndSave() {
    accept(questions);
    save();
  }

  const asked = layout.about.filter(({ name }) => !(name in valuesOfStop(layout, stop)));
  const awaitsTimer = layout.series.length > 0 && !form.draft.series?.length;
  return (
    <form
      ref={element}
      class="reading stack"
      noValidate
      onKeyDown={onKeyDown}
      onSubmit={(event) => event.preventDefault()}
    >
      <div class="entry stack">
        {props.fields?.(form) ?? (
          <>
            <Columns columns={asked} form={form} />
            <Columns columns={layout.measured} form={form} isMeasured />
          </>
        )}
        {layout.series.length > 0 && <FluxBox form={form} />}
        <Advice alerts={form.alerts} />
        <Columns columns={layout.conditions} form={form} />
        {form.reading.corrects && <Columns columns={[layout.reason]} form={form} />}
      </div>
      {layout.form.kind !== "unmeasured" && <CantMeasure draft={form.draft} pack={pack} />}
      <div key={editor.key} class="stack">
        <Kit form={form} />
        <More form={form} />
      </div>
      <Stamp form={form} />
      {editor.isTouched && (
        <Button
          variant="quiet"
          icon={Trash2}
          onClick={() => confirm(discarding.question) && editor.discard().then(onDiscarded)}
        >
          {discarding.label}
        </Button>
      )}
      <SaveBar>
        <Headlines alerts={form.alerts} />
        {editor.failure.value ? <StorageFailure error={editor.failure.value} /> : !editor.isTypedIn && status}
        {props.waiting?.(form) || (
          <button
            type="button"
            class={awaitsTimer ? "button" : "button primary"}
            onMouseDown={keepFocus}
            onClick={submit}
          >
            <Check size={24} />
            {t(form.draft.replaces ? "form.saveCorrection" : "form.save")}
          </button>
        )}
      </SaveBar>
      {begunAtMs && (
        <TimeDialog
          form={form}
          begunAtMs={begunAtMs}
          onThen={() => changeAndSave(asMeasuredThen(form, begunAtMs))}
          onNow={() => changeAndSave(asMeasuredNow(form))}
          onClose={() => setBegunAtMs(undefined)}
        />
      )}
      {questions.length > 0 && (
        <OddityDialog
          oddities={questions}
          onTake={takeAndSave}
          onMend={(values) => changeAndSave({ values: { ...form.draft.values, ...values } })}
          onKeep={keepAndSave}
          onClose={() => setQuestions([])}
        />
      )}
    </form>
  );
}
