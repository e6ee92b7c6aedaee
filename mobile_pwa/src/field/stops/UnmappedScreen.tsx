/** The report of a well that the project does not list. */
import { LocateFixed, LocateOff, Map as MapIcon } from "lucide-preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Button, Notice } from "../../design";
import { course, position } from "../device/position";
import { Columns } from "../forms/ColumnField";
import type { Editor } from "../forms/Editor";
import type { FormState } from "../forms/FormState";
import { ReadingForm } from "../forms/ReadingForm";
import type { Oddity, Situation } from "../forms/situation";
import type { Pack, Position } from "../pack";
import { distanceText } from "../rounds/parts";
import { wellPath } from "../rounds/paths";
import { go } from "../route";
import { NotFound, Screen } from "../shell/Screen";
import type { Draft } from "../store/database";
import { t } from "../text";
import { nearest, waitingWells, zoneAt } from "./places";
import { type FormProps, fillIn, useReport } from "./useReport";

/** A phone's fix under open sky. Two places this close may be one. */
const GOOD_FIX_M = 10;
/** With a worse fix than this, every well would be near. */
const NEAR_AT_MOST_M = 25;

const accuracyOf = (fix: Position) => fix.accuracy_m ?? 0;

/** The fix, with the zone that it lies in, unless the technician has chosen another. */
function placedAt(
  fix: Position | undefined,
  { values, position: before }: Draft,
  pack: Pack,
): Partial<Draft> {
  const isGuessed = !values.zone || values.zone === zoneAt(pack.site, before);
  const zone = isGuessed ? (zoneAt(pack.site, fix) ?? "") : (values.zone ?? "");
  return { position: fix, measuredAtMs: Date.now(), values: { ...values, zone } };
}

/**
 * The position follows the phone until something is entered. Then it only sharpens, so that the form can be
 * finished on the walk back. A draft that is opened again may be far from its well, and stays as it is.
 */
function useFix(editor: Editor | undefined, pack: Pack): void {
  const isNew = useMemo(() => !editor?.isTouched && !editor?.draft.value.replaces, [editor]);
  const fix = position.value;
  useLayoutEffect(() => {
    if (!editor || !isNew) return;
    const draft = editor.draft.value;
    const held = draft.position;
    const sharpens =
      fix && held && accuracyOf(fix) < accuracyOf(held) && course(held, fix).distanceM <= accuracyOf(held);
    if (!editor.isTouched || sharpens) fillIn(editor, placedAt(fix, draft, pack));
  }, [editor, fix]);
}

/** The listed or reported well that this may be. */
function twinsOf({ mark: { reading }, pack: { site } }: Situation): (Oddity & { well?: string })[] {
  const { position: fix, label, id, corrects } = reading;
  if (corrects) return [];
  const reachM = fix ? Math.min(Math.max(GOOD_FIX_M, accuracyOf(fix)), NEAR_AT_MOST_M) : 0;
  const [listed, reported] = fix ? [nearest(site.wells, fix), nearest(waitingWells.value, fix)] : [];
  const namesake = site.wells.find(({ well }) => well.toLowerCase() === String(label ?? "").toLowerCase());
  const asked = (text: string, well?: string) => [{ key: `twin ${id} ${well}`, text, well }];
  if (listed && listed.distanceM <= reachM) {
    const slots = { name: listed.well, distance: distanceText(listed.distanceM) };
    return asked(t("unmapped.isListed", slots), listed.well);
  }
  if (namesake) return asked(t("unmapped.sameLabel", { name: namesake.well }), namesake.well);
  return reported && reported.distanceM <= reachM
    ? asked(t("unmapped.isReported", { distance: distanceText(reported.distanceM) }))
    : [];
}

function Fix({ form: { draft, editor, pack } }: { form: FormState }) {
  const [held, now] = [draft.position, position.value];
  const awayM = held && now ? course(held, now).distanceM : 0;
  const isAway = !!held && !!now && awayM > Math.max(GOOD_FIX_M, accuracyOf(held) + accuracyOf(now));
  const retake = now && (isAway || !held) && (
    <Button onClick={() => editor.change(placedAt(now, draft, pack))}>{t("unmapped.takeFix")}</Button>
  );
  if (!held) {
    return (
      <Notice tone="warning" icon={LocateOff} title={t("unmapped.noFix")}>
        {t("unmapped.noFixMeans")}
        {retake}
      </Notice>
    );
  }
  const isWeak = accuracyOf(held) > GOOD_FIX_M;
  return (
    <Notice
      tone={isWeak ? "warning" : "good"}
      icon={LocateFixed}
      title={t("unmapped.fix", { accuracy: accuracyOf(held) })}
    >
      {isAway ? t("unmapped.away", { distance: distanceText(awayM) }) : isWeak && t("unmapped.weakFix")}
      {retake}
    </Notice>
  );
}

function Fields({ form }: { form: FormState }) {
  const { editor, layout, draft } = form;
  const [twin] = twinsOf(form);
  async function open(well: string) {
    if (editor.isTouched && !confirm(t("form.discardSure"))) return;
    await editor.discard();
    go(wellPath(well), { replace: true });
  }
  return (
    <>
      <Fix form={form} />
      {twin && (
        <Notice tone="warning">
          {twin.text}
          {twin.well && (
            <Button onClick={() => open(twin.well ?? "")}>{t("unmapped.open", { name: twin.well })}</Button>
          )}
        </Notice>
      )}
      <Columns columns={layout.measured} form={form} />
      {draft.photos.length === 0 && <p class="muted">{t("unmapped.photo")}</p>}
    </>
  );
}

export default function UnmappedScreen({ target, pack }: FormProps) {
  const report = useReport(target, pack);
  useFix(report?.editor, pack);
  // The position matters most here, and the keypad would push it out of sight.
  useLayoutEffect(() => {
    (document.activeElement as HTMLElement | null)?.blur();
    scrollTo(0, 0);
  }, [report?.editor]);
  if (!report) return <NotFound />;
  const { editor, layout, isSaved, onSaved } = report;
  const back = target.replaces ? `/readings/${target.replaces}` : "/new";
  return (
    <Screen title={t("unmapped.title")} back={back}>
      {target.replaces && <Notice>{t("form.correcting")}</Notice>}
      {isSaved ? (
        <>
          <Notice tone="good" title={t("unmapped.saved")}>
            {t("unmapped.next")}
          </Notice>
          <Button variant="primary" icon={MapIcon} onClick={() => go("/map", { replace: true })}>
            {t("unmapped.toMap")}
          </Button>
        </>
      ) : (
        <ReadingForm
          editor={editor}
          setting={{ layout, pack, checks: [twinsOf] }}
          fields={(form) => <Fields form={form} />}
          status={null}
          onSaved={onSaved}
          onDiscarded={() => go(back, { replace: true })}
        />
      )}
    </Screen>
  );
}
