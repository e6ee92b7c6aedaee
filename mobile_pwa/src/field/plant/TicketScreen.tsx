import { Hourglass } from "lucide-preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Notice } from "../../design";
import { buzz, SAVED_BUZZ_MS } from "../device/attention";
import { chooseUnit } from "../forms/chosenUnits";
import { Editor } from "../forms/Editor";
import type { FormState } from "../forms/FormState";
import { formTitle, type Layout, layoutOf } from "../forms/layout";
import { keepFocus } from "../forms/NumberInput";
import { openDraft, type Target } from "../forms/openDraft";
import { OddityDialog } from "../forms/parts";
import { ReadingForm } from "../forms/ReadingForm";
import { accept, isAccepted } from "../forms/unusual";
import type { Pack } from "../pack";
import { go } from "../route";
import { NotFound, Screen } from "../shell/Screen";
import type { Draft } from "../store/database";
import { findEntry } from "../store/entries";
import { newId } from "../store/ids";
import { syncSoon } from "../sync/engine";
import { t } from "../text";
import { LeftOpen, SavedTicket } from "./parts";
import { TICKET_CHECKS } from "./questions";
import { TicketFields } from "./TicketFields";
import { isBlank, isTicket, isWeighed, WEIGHTS } from "./tickets";

const toWeighbridge = (savedId = "") => go(`/weighbridge${savedId && `/${savedId}`}`, { replace: true });

/** A new ticket never takes up another truck's draft, has its weights in one unit, and the only scale. */
function draftFor(target: Target, layout: Layout, pack: Pack): Draft {
  if (target.replaces) return openDraft(target, layout, pack, undefined, findEntry(target.replaces));
  const draft = openDraft({ ...target, draftId: target.draftId ?? newId() }, layout, pack);
  if (draft.revision) return draft;
  const [scale, another] = pack.site.instruments.filter(({ type }) => type === "scale");
  return {
    ...draft,
    values: { ...(scale && !another && { instrument: scale.id }), ...draft.values },
    units: Object.fromEntries(WEIGHTS.map((name) => [name, draft.units?.gross_t])),
  };
}

/** Once a new ticket is stored, its address names it, so that a reload comes back to it. */
function useTicket(target: Target, layout: Layout | undefined, pack: Pack, savedId?: string) {
  const last = useRef<Editor>(undefined);
  const editor = useMemo(() => {
    if (target.draftId && last.current?.draft.value.id === target.draftId) return last.current;
    return layout && new Editor(draftFor(target, layout, pack));
  }, [JSON.stringify(target), pack.site.id, savedId]);
  last.current = editor;
  const { id, revision } = editor?.draft.value ?? {};
  useLayoutEffect(() => {
    if (revision && !target.replaces && id !== target.draftId) go(`/draft/${id}`, { replace: true });
  }, [id, !!revision]);
  useEffect(
    () => () =>
      void (
        editor?.isTouched &&
        isTicket(editor.draft.value) &&
        isBlank(editor.draft.value) &&
        editor.discard()
      ),
    [editor],
  );
  return editor;
}

/** The first weight is asked about now, while the truck is still on the scale. */
function KeepOpen({ form: { editor, oddities, errors } }: { form: FormState }) {
  const [isAsking, setAsking] = useState(false);
  const questions = oddities.filter(
    (one) => ["plate", "gross_t", "tare_t"].includes(one.column ?? "") && !isAccepted(one),
  );
  function leave() {
    accept(questions);
    setAsking(false);
    // Its values are only on screen until a write succeeds.
    if (editor.failure.value) editor.change({});
    else toWeighbridge();
  }
  function keep({ currentTarget }: MouseEvent) {
    const wrong = ["gross_t", "tare_t"].find((name) => errors[name]);
    const { form } = currentTarget as HTMLButtonElement;
    if (wrong) form?.querySelector<HTMLElement>(`[name=${wrong}]`)?.focus();
    else if (questions.length) setAsking(true);
    else leave();
  }
  return (
    <>
      <button type="button" class="button primary" onMouseDown={keepFocus} onClick={keep}>
        <Hourglass size={24} />
        {t("ticket.keepOpen")}
      </button>
      {isAsking && (
        <OddityDialog
          oddities={questions}
          onTake={({ columns }, unit) => {
            chooseUnit(editor, columns, unit);
            setAsking(false);
          }}
          onKeep={leave}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}

export default function TicketScreen({ target, pack }: { target: Target; pack: Pack }) {
  const [savedId, setSavedId] = useState<string>();
  const layout = useMemo(() => layoutOf(target.form, pack), [target.form, pack]);
  const editor = useTicket(target, layout, pack, savedId);
  const wasOpen = useMemo(() => editor?.isTouched, [editor]);
  if (!layout || !editor) return <NotFound />;

  function onSaved({ replaces, form }: Draft, id: string) {
    buzz(SAVED_BUZZ_MS);
    syncSoon();
    if (replaces) return go(`/readings/${id}`, { replace: true });
    if (wasOpen) return toWeighbridge(id);
    // A truck that took one weighing is likely to have another behind it.
    setSavedId(id);
    go(`/new/${form}`, { replace: true });
  }

  const back = target.replaces ? `/readings/${target.replaces}` : "/weighbridge";
  const waits = (draft: Draft) => isTicket(draft) && !isBlank(draft) && !isWeighed(draft);
  return (
    <Screen title={formTitle(target.form)} back={back}>
      {target.replaces ? <Notice>{t("form.correcting")}</Notice> : <LeftOpen draft={editor.draft.value} />}
      <ReadingForm
        editor={editor}
        setting={{ layout, pack, ownChecks: TICKET_CHECKS }}
        status={savedId && <SavedTicket id={savedId} pack={pack} />}
        fields={(form) => <TicketFields form={form} />}
        waiting={(form) => waits(form.draft) && <KeepOpen form={form} />}
        discarding={
          target.replaces ? undefined : { label: t("ticket.cancel"), question: t("ticket.cancelSure") }
        }
        onSaved={onSaved}
        onDiscarded={() => go(back, { replace: true })}
      />
    </Screen>
  );
}
