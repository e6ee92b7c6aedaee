import { CircleCheck } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { Notice } from "../../design";
import type { Pack, Stop } from "../pack";
import { Course, Needs, stopTitle } from "../rounds/parts";
import { pathAfter } from "../rounds/paths";
import { findRound } from "../rounds/progress";
import { go } from "../route";
import { NotFound, Screen } from "../shell/Screen";
import type { Draft } from "../store/database";
import { findEntry } from "../store/entries";
import { preference } from "../store/preferences";
import { syncSoon } from "../sync/engine";
import { t } from "../text";
import { formNamesOf } from "./definitions";
import { Editor } from "./Editor";
import { formTitle, layoutOf } from "./layout";
import { openDraft, type Target } from "./openDraft";
import { ReadingForm } from "./ReadingForm";

/** A surface point can be measured in several ways. The one last chosen is used for the next. */
const chosenForm = preference("form", "");

export function formFor(stop: Stop): string {
  const names = formNamesOf(stop.reading_kinds);
  return names.find((name) => name === chosenForm.value) ?? names[0] ?? "";
}

function Methods({ stop, current }: { stop: Stop; current: string }) {
  const names = formNamesOf(stop.reading_kinds);
  if (names.length < 2) return null;
  return (
    <div class="segments">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={name === current}
          onClick={() => {
            chosenForm.value = name;
          }}
        >
          {formTitle(name)}
        </button>
      ))}
    </div>
  );
}

export function FormScreen({ target, pack }: { target: Target; pack: Pack }) {
  const [saved, setSaved] = useState<{ id: string; name: string }>();
  const progress = findRound(target.roundId);
  const here = progress?.stops[target.stop ?? -1];
  const stop = here?.stop;
  const layout = useMemo(() => layoutOf(target.form, pack, progress?.round, stop), [target.form, pack, stop]);
  const editor = useMemo(
    () => layout && new Editor(openDraft(target, layout, pack, stop, findEntry(target.replaces))),
    [JSON.stringify(target), pack.site.id, saved],
  );
  if (!layout || !editor) return <NotFound />;

  function onSaved(draft: Draft, id: string) {
    const path = draft.replaces ? `/readings/${id}` : (pathAfter(draft) ?? `/new/${draft.form}`);
    const name = stop ? stopTitle(stop) : (draft.values[layout?.form.names ?? ""] ?? formTitle(draft.form));
    setSaved({ id, name });
    go(path, { replace: true });
    syncSoon();
  }

  const back = target.replaces
    ? `/readings/${target.replaces}`
    : progress
      ? `/round/${progress.round.id}`
      : "/new";
  const title = stop ? stopTitle(stop) : formTitle(target.form);
  const status = saved && (
    <p class="saved" role="status">
      <CircleCheck size={20} />
      {t("form.saved", { name: saved.name })}
    </p>
  );
  return (
    <Screen title={title} subtitle={stop?.zone && t("zone", { zone: stop.zone })} back={back}>
      {here && (
        <div class="stop-line row spread">
          <Needs needs={here.needs} />
          <Course to={stop} />
        </div>
      )}
      {stop && !editor.isTouched && !target.draftId && <Methods stop={stop} current={target.form} />}
      {target.replaces && <Notice>{t("form.correcting")}</Notice>}
      <ReadingForm
        editor={editor}
        setting={{ layout, pack, progress, stop }}
        status={status}
        onSaved={onSaved}
        onDiscarded={() => go(back, { replace: true })}
      />
    </Screen>
  );
}
