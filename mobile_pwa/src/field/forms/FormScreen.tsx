import { CircleCheck, Footprints } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { Notice } from "../../design";
import { buzz, SAVED_BUZZ_MS } from "../device/attention";
import type { Pack, Stop } from "../pack";
import { Course, Needs, stopTitle } from "../rounds/parts";
import { pathAfter } from "../rounds/paths";
import { findRound, stopAt } from "../rounds/progress";
import { go, route } from "../route";
import { NotFound, Screen } from "../shell/Screen";
import type { Draft } from "../store/database";
import { findEntry } from "../store/entries";
import { preference } from "../store/preferences";
import { syncSoon } from "../sync/engine";
import { t } from "../text";
import { type Alert, alertsLeft, Headlines } from "./Alerts";
import { checkPath } from "./checks";
import { formNamesOf } from "./definitions";
import { Editor } from "./Editor";
import { formTitle, layoutOf } from "./layout";
import { openDraft, type Target, withHabits } from "./openDraft";
import { ReadingForm } from "./ReadingForm";

const MOVED_ON_BUZZ_MS = [120, 80, 120];

/** A surface point can be measured in several ways. The one last chosen is used for the next. */
const chosenForm = preference("form", "");

/** A check that a link asked for leads back to that link's screen. */
let cameFrom = "/";
route.subscribe((path) => {
  if (!path.startsWith(checkPath(""))) cameFrom = path || "/";
});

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

/** A move to another stop is hard to miss, so that a fourth reading is not typed under the next well's name. */
function Saved({ name, next }: { name: string; next?: string }) {
  return (
    <p class={next ? "saved moved-on" : "saved"} role="status">
      {next ? <Footprints size={20} /> : <CircleCheck size={20} />}
      {next ? t("form.savedGoOn", { name, next }) : t("form.saved", { name })}
    </p>
  );
}

export function FormScreen({ target, pack }: { target: Target; pack: Pack }) {
  const [saved, setSaved] = useState<{ id: string; path: string; name: string; alerts: Alert[] }>();
  const progress = findRound(target.roundId);
  const here = stopAt(progress, target.stop);
  const stop = here?.stop;
  const layout = useMemo(() => layoutOf(target.form, pack, progress?.round, stop), [target.form, pack, stop]);
  const editor = useMemo(
    () => layout && new Editor(openDraft(target, layout, pack, stop, findEntry(target.replaces))),
    [JSON.stringify(target), pack.site.id, saved],
  );
  // Settled once for each reading, so that no field moves while it is typed.
  const usual = useMemo(() => layout && withHabits(layout), [layout, editor]);
  if (!usual || !editor) return <NotFound />;
  const isDetour = target.form === "check" && !!target.preset;

  function onSaved(draft: Draft, id: string, alerts: Alert[]) {
    const hasFailed = alerts.some(({ tone }) => tone === "warning");
    const afterDetour = isDetour ? (hasFailed ? route.value : cameFrom) : undefined;
    const path = draft.replaces
      ? `/readings/${id}`
      : (afterDetour ?? pathAfter(draft) ?? `/new/${draft.form}`);
    const name = stop ? stopTitle(stop) : (draft.values[layout?.form.names ?? ""] ?? formTitle(draft.form));
    buzz(stop && path !== route.value ? MOVED_ON_BUZZ_MS : SAVED_BUZZ_MS);
    setSaved({ id, path, name, alerts });
    alertsLeft.value = { path, alerts };
    go(path, { replace: true });
    syncSoon();
  }

  const back = target.replaces
    ? `/readings/${target.replaces}`
    : progress
      ? `/round/${progress.round.id}`
      : isDetour
        ? cameFrom
        : "/new";
  const title = stop ? stopTitle(stop) : formTitle(target.form);
  const status = saved?.path === route.value && (
    <>
      <Headlines alerts={saved.alerts} isSaved />
      <Saved name={saved.name} next={stop && title !== saved.name ? title : undefined} />
    </>
  );
  const subtitle = stop && (
    <>
      {stop.zone && <span>{t("zone", { zone: stop.zone })}</span>}
      <Course to={stop} />
    </>
  );
  // With the keypad up every line counts, and "0 of 1" says nothing.
  const isCounted = here?.needs.some((need) => need.count > 1 || need.have > 0);
  return (
    <Screen title={title} subtitle={subtitle} back={back}>
      {here && isCounted && <Needs needs={here.needs} />}
      {stop && !editor.isTouched && !target.draftId && <Methods stop={stop} current={target.form} />}
      {target.replaces && <Notice>{t("form.correcting")}</Notice>}
      {target.form === "check" && !target.replaces && <p class="muted small">{t("check.how")}</p>}
      <ReadingForm
        editor={editor}
        setting={{ layout: usual, pack, progress, stop }}
        status={status}
        onSaved={onSaved}
        onDiscarded={() => go(back, { replace: true })}
      />
    </Screen>
  );
}
