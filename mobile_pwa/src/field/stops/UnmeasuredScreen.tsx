/** The report that a stop or a well can't be measured, and then where the route leads. */
import { Fence, Footprints, Hammer, Shovel, TriangleAlert, Waves } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { Button, Notice } from "../../design";
import { common } from "../../i18n";
import { Columns } from "../forms/ColumnField";
import type { FormState } from "../forms/FormState";
import { ReadingForm } from "../forms/ReadingForm";
import { roundDays } from "../forms/unusual";
import type { Values } from "../forms/values";
import type { Stop } from "../pack";
import { Course, stopTitle } from "../rounds/parts";
import { pathAfter, stopPath } from "../rounds/paths";
import { findRound, type RoundProgress, type StopProgress, stopAt } from "../rounds/progress";
import { go } from "../route";
import { NotFound, Screen } from "../shell/Screen";
import type { Draft } from "../store/database";
import { discardDraft } from "../store/drafts";
import { t } from "../text";
import { begunAt, holdsMeasurements, withEvidence } from "./begun";
import { type FormProps, fillIn, useReport } from "./useReport";
import "./stops.css";

const CAUSES = { flooded: Waves, damaged: Hammer, buried: Shovel, no_access: Fence, unsafe: TriangleAlert };
type Cause = keyof typeof CAUSES;

function valuesAt({ name, zone, reading_kinds: [kind = ""] }: Stop): Values {
  return { instead_of: kind, ...(kind === "vent" ? { well: name } : { point: name, zone: zone ?? "" }) };
}

function Causes({ form: { draft, editor, errors, showsAllErrors } }: { form: FormState }) {
  const error = showsAllErrors ? errors.cause : undefined;
  return (
    <fieldset class="causes">
      <legend>{t("unmeasured.why")}</legend>
      {error && (
        <p class="field-error" role="alert">
          {error}
        </p>
      )}
      {Object.entries(CAUSES).map(([cause, Icon]) => (
        <label key={cause} class={draft.values.cause === cause ? "button primary" : "button"}>
          <input
            type="radio"
            name="cause"
            aria-invalid={!!error}
            checked={draft.values.cause === cause}
            onChange={() => editor.measure(editor.withValue("cause", cause))}
          />
          <Icon size={24} />
          {common(`cause.${cause as Cause}`)}
        </label>
      ))}
    </fieldset>
  );
}

function Fields({ form }: { form: FormState }) {
  const { layout, draft } = form;
  const asksForWell = draft.stop === undefined && draft.values.instead_of === "vent";
  return (
    <>
      {asksForWell && <Columns columns={layout.measured.filter(({ name }) => name === "well")} form={form} />}
      <Causes form={form} />
      {draft.values.cause === "unsafe" && <Notice tone="warning">{t("unmeasured.unsafe")}</Notice>}
      {draft.photos.length === 0 && <p class="muted">{t("unmeasured.photo")}</p>}
    </>
  );
}

function Outcome(props: { report: Draft; name: string; progress?: RoundProgress; here?: StopProgress }) {
  const { report, name, progress, here } = props;
  const reserve = here?.standIn?.stop;
  const kind = here?.state === "unmeasured" && here.stop.reading_kinds[0];
  const hadReserves = progress?.round.plan.reserves?.some(({ reading_kinds }) => reading_kinds[0] === kind);
  const onward = pathAfter(report) ?? "/new";
  const next = progress?.stops.find(({ index }) => stopPath(progress.round, index) === onward);
  return (
    <>
      <Notice tone="good" title={t("unmeasured.saved", { name })}>
        {begunAt(report).some(holdsMeasurements) && t("unmeasured.typedKept")}
      </Notice>
      {reserve ? (
        <Notice>
          {t("unmeasured.reserve", { name: reserve.name })}
          <Course to={reserve} />
        </Notice>
      ) : (
        hadReserves && <Notice>{t("unmeasured.noReserve")}</Notice>
      )}
      <Button variant="primary" icon={Footprints} onClick={() => go(onward, { replace: true })}>
        {next ? t("unmeasured.goTo", { name: stopTitle(next.stop) }) : t("unmeasured.goOn")}
      </Button>
    </>
  );
}

export default function UnmeasuredScreen({ target, pack }: FormProps) {
  const report = useReport(target, pack);
  const progress = findRound(target.roundId);
  const here = stopAt(progress, target.stop);
  const draft = report?.editor.draft.value;
  const begun = draft ? begunAt(draft) : [];
  // It follows the other drafts, since a photo may still be on its way into one.
  useLayoutEffect(() => {
    if (!report || !draft || draft.replaces || report.isSaved) return;
    const { values, photos } = withEvidence(draft, begun);
    fillIn(report.editor, {
      values: { instead_of: "vent", ...values, ...(here && valuesAt(here.stop)) },
      photos,
    });
  }, [report?.editor, begun.map(({ revision }) => revision).join()]);
  if (!report || !draft) return <NotFound />;

  function onSaved(saved: Draft, id: string) {
    // If this fails, the draft stays in sight, to be discarded by hand.
    for (const left of begun) if (!holdsMeasurements(left)) discardDraft(left).catch(console.warn);
    report?.onSaved(saved, id);
  }

  const { editor, layout, isSaved } = report;
  const name = here ? stopTitle(here.stop) : draft.values.well || draft.values.point || "";
  const toRound =
    progress && (here && !isSaved ? stopPath(progress.round, here.index) : `/round/${progress.round.id}`);
  const back = target.replaces ? `/readings/${target.replaces}` : (toRound ?? "/new");
  const measured = layout.measured.map((one) =>
    one.name === "well" ? { ...one, required: draft.values.instead_of === "vent" } : one,
  );
  return (
    <Screen title={name || t("unmeasured.title")} subtitle={name && t("unmeasured.title")} back={back}>
      {target.replaces && <Notice>{t("form.correcting")}</Notice>}
      {isSaved ? (
        <Outcome report={draft} name={name} progress={progress} here={here} />
      ) : (
        <ReadingForm
          editor={editor}
          // It may be reported from afar, so its distance is not asked about.
          setting={{ layout: { ...layout, measured }, pack, progress, checks: [roundDays] }}
          fields={(form) => <Fields form={form} />}
          status={null}
          onSaved={onSaved}
          onDiscarded={() => go(back, { replace: true })}
        />
      )}
    </Screen>
  );
}
