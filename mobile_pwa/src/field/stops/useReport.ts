import { useMemo, useState } from "preact/hooks";
import { buzz, SAVED_BUZZ_MS } from "../device/attention";
import { Editor } from "../forms/Editor";
import { layoutOf } from "../forms/layout";
import { openDraft, type Target } from "../forms/openDraft";
import type { Pack } from "../pack";
import { go } from "../route";
import type { Draft } from "../store/database";
import { findEntry } from "../store/entries";
import { syncSoon } from "../sync/engine";

export interface FormProps {
  target: Target;
  pack: Pack;
}

/** A form that is saved once, and then says what follows. A correction leads back to its reading. */
export function useReport(target: Target, pack: Pack) {
  const layout = useMemo(() => layoutOf(target.form, pack), [target.form, pack]);
  const editor = useMemo(
    () => layout && new Editor(openDraft(target, layout, pack, undefined, findEntry(target.replaces))),
    [JSON.stringify(target), pack.site.id],
  );
  const [savedBy, setSavedBy] = useState<Editor>();

  function onSaved(draft: Draft, id: string) {
    buzz(SAVED_BUZZ_MS);
    if (draft.replaces) go(`/readings/${id}`, { replace: true });
    else setSavedBy(editor);
    syncSoon();
  }
  return layout && editor && { layout, editor, isSaved: savedBy === editor, onSaved };
}

/** What the app fills in by itself is no reason to keep a draft, so it is stored only in one that exists. */
export function fillIn(editor: Editor, change: Partial<Draft>): void {
  if (editor.isTouched) editor.change(change);
  else editor.draft.value = { ...editor.draft.value, ...change };
}
