/** The guided set-up: a step at a time, with eligibility checked beside it as the answers come in. */
import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { ApiError, type FieldError } from "../../api";
import { Button, Notice, TextField } from "../../design";
import { capture } from "../api/capture";
import type { Methodology } from "../api/types";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { Rules } from "../forms/schema";
import { Refusal, useAction } from "../parts/actions";
import { Card, Page } from "../parts/layout";
import { asApiError, Failure, sentence, useLoad } from "../parts/loading";
import { toast } from "../parts/toasts";
import { ArchiveCard } from "../projects/archiving";
import { useProject } from "../projects/current";
import { EffectButton } from "../results/Effect";
import { go } from "../shell/router";
import { t } from "../text";
import { Conflict } from "./Conflict";
import { useDraft } from "./draft";
import { EligibilityPanel, useEligibility } from "./EligibilityPanel";
import { RENAMABLE, RenameButton, UnlistedInstruments } from "./renaming";
import { SiteTools } from "./SiteTools";
import { isFilledIn, type Step, stepHolding, stepsOf } from "./steps";
import { Workings } from "./Workings";
import { pathName, placed, projectRules } from "./wording";

export function SetupPage({ item }: { item?: string }) {
  const { methodology, reload, canManage } = useProject();
  return (
    <Page
      title={t("nav.setup")}
      lead={
        methodology && `${methodology.name}: ${methodology.title}. ${canManage ? "" : t("setup.readOnly")}`
      }
    >
      {methodology ? (
        <Setup methodology={methodology} stepName={item} />
      ) : (
        <Failure error={new ApiError(503, t("setup.noCalculation"))} retry={reload} />
      )}
    </Page>
  );
}

function Setup({ methodology, stepName }: { methodology: Methodology; stepName?: string }) {
  const { id, link, canManage, reload } = useProject();
  const edits = useDraft();
  const { draft, change, isEdited } = edits;
  const eligibility = useEligibility(draft);
  const action = useAction();
  const [reason, setReason] = useState("");
  const [lacksReason, setLacksReason] = useState(false);
  // Until there are readings, this is setting up, and no figure can move.
  const needsReason = !!useLoad(() => capture.readings(id, { limit: 1 }), [id]).data?.items.length;
  const [hasConflict, setConflict] = useState(false);

  const steps = stepsOf(methodology);
  const index = Math.max(
    0,
    steps.findIndex(({ name }) => name === stepName),
  );
  const step = steps[index] as Step;
  const next = steps[index + 1];
  const errors = isEdited ? (action.error?.errors ?? []).map(placed) : [];
  const rules = {
    ...projectRules(methodology, draft, errors),
    readOnly: !canManage || action.busy,
    beside(shape: string, name: unknown) {
      const what = canManage && RENAMABLE[shape];
      return what && <RenameButton what={what} name={String(name ?? "")} isEdited={isEdited} />;
    },
  };

  async function save(project: JsonObject, etag: string) {
    await capture.saveProject({ ...project, id }, { etag, reason: reason.trim() });
    await reload();
    edits.discard();
    setReason("");
    setConflict(false);
    toast(t("setup.saved"));
  }
  async function saveAndGo(target?: string) {
    const isHeldBack = isEdited && needsReason && !reason.trim();
    setLacksReason(isHeldBack);
    if (isHeldBack) return;
    try {
      if (isEdited) await save(draft, edits.etag);
      if (target) go(target);
    } catch (error) {
      if (asApiError(error).status !== 412) throw error;
      setConflict(true);
    }
  }
  return (
    <div class="setup">
      <StepList steps={steps} current={step} isDone={(one) => isFilledIn(one, draft, methodology)} />
      <div class="stack">
        <Card title={t(`step.${step.name}`)} lead={t(`step.${step.name}.lead`)}>
          {step.name === "site" && <SiteTools draft={draft} onChange={change} />}
          {step.name === "instruments" && <UnlistedInstruments />}
          <Rules value={rules}>
            <Fields
              key={step.name}
              schema={methodology.project_schema}
              path=""
              only={step.keys}
              value={draft}
              onChange={(changed) => change(asObject(changed))}
            />
          </Rules>
          {step.name === "eligibility" && eligibility.known?.workings && (
            <Workings {...eligibility.known.workings} />
          )}
        </Card>
        <div class={isEdited ? "save-bar edited stack" : "save-bar stack"}>
          {errors.length ? <Faults errors={errors} /> : isEdited && <Refusal error={action.error} />}
          <div class="row toolbar">
            {isEdited && (
              <TextField
                label={t(needsReason ? "setup.reason" : "setup.reasonOptional")}
                error={lacksReason && !reason.trim() ? t("setup.reasonNeeded") : undefined}
                maxLength={2_000}
                value={reason}
                onChange={setReason}
              />
            )}
            {isEdited && (
              <Button variant="quiet" onClick={edits.discard}>
                {t("setup.discard")}
              </Button>
            )}
            {isEdited && needsReason && <EffectButton changes={{ project: { ...draft, id } }} />}
            {isEdited && (
              <Button disabled={action.busy} onClick={() => action.run(saveAndGo)}>
                {t("save")}
              </Button>
            )}
            <Button
              variant="primary"
              disabled={action.busy}
              onClick={() => action.run(() => saveAndGo(link(next ? ["setup", next.name] : [])))}
            >
              {t(
                next
                  ? isEdited
                    ? "setup.saveNext"
                    : "setup.next"
                  : isEdited
                    ? "setup.saveFinish"
                    : "setup.finish",
              )}
            </Button>
          </div>
        </div>
        {step.name === "project" && canManage && !isEdited && <ArchiveCard />}
      </div>
      <EligibilityPanel {...eligibility} />
      {hasConflict && <Conflict edits={edits} save={save} onClose={() => setConflict(false)} />}
    </div>
  );
}

function StepList({
  steps,
  current,
  isDone,
}: {
  steps: Step[];
  current: Step;
  isDone: (step: Step) => boolean;
}) {
  const { link } = useProject();
  return (
    <nav class="steps" aria-label={t("setup.steps")}>
      {steps.map((step, index) => (
        <a
          key={step.name}
          href={link(["setup", step.name])}
          aria-current={step === current ? "step" : undefined}
        >
          {isDone(step) ? (
            <span class="done" role="img" aria-label={t("setup.filledIn")}>
              <Check size={14} strokeWidth={3} />
            </span>
          ) : (
            <span aria-hidden="true">{index + 1}</span>
          )}
          {t(`step.${step.name}`)}
        </a>
      ))}
    </nav>
  );
}

/** What the server refused, each with the way to its step: it may not be the one in sight. */
function Faults({ errors }: { errors: FieldError[] }) {
  const { link } = useProject();
  return (
    <Notice tone="danger" title={t("setup.notSaved", { count: errors.length })}>
      {errors.slice(0, 3).map(({ field, message }) => (
        <p key={field + message}>
          {field && (
            <>
              <a href={link(["setup", stepHolding(field)])}>{pathName(field)}</a>:{" "}
            </>
          )}
          {sentence(message)}
        </p>
      ))}
    </Notice>
  );
}
