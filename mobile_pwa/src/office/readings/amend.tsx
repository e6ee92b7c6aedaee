/** Correcting and excluding a reading. Each shows its effect in tonnes before it asks for a reason. */
import { useState } from "preact/hooks";
import type { Reporting } from "../../api";
import { Dialog, Notice, TextField } from "../../design";
import { formatPeriod } from "../../i18n";
import { capture } from "../api/capture";
import { reporting } from "../api/reporting";
import type { Period, StoredReading } from "../api/types";
import { asObject, differences, type JsonObject } from "../forms/json";
import { Form, FormDialog, useFieldErrors } from "../parts/actions";
import { clampDay, laterOf } from "../parts/days";
import { Bullets } from "../parts/layout";
import { asApiError, Loaded, sentence, useLoad, Waiting } from "../parts/loading";
import { toast } from "../parts/toasts";
import { lifeOf, useProject } from "../projects/current";
import { DifferenceTable, tonnesChanged } from "../results/Difference";
import { go } from "../shell/router";
import { t } from "../text";
import { Changes } from "./Changes";
import { measuredColumns, ownColumns, titleOf } from "./describe";
import { ReadingFields, useFieldPack } from "./ReadingFields";
import { newId, refusalOf, storeReading } from "./store";

/** A project that can't be calculated yet must still be able to mend its readings: then `unknown` says why. */
type Effect = { period: Period } & ({ whatIf: Reporting["WhatIf"] } | { unknown: string });

/** Over the whole project so far, since a core or an early delivery bears on every later period. */
function useEffectOf(reading: StoredReading) {
  const { id, project, today } = useProject();
  const life = lifeOf(project);
  const period = { from: life.from, to: clampDay(laterOf(reading.day, today), life) };
  return async (change: { corrections?: object[]; exclusions?: string[] }): Promise<Effect> => {
    try {
      return { period, whatIf: await reporting.whatIf(id, { ...period, ...change }) };
    } catch (failure) {
      const { errors, message } = asApiError(failure);
      if (errors.length) throw refusalOf(errors);
      return { period, unknown: message };
    }
  };
}

function EffectNotice({ effect }: { effect: Effect }) {
  if ("unknown" in effect)
    return (
      <Notice tone="warning" title={t("effect.unknown")}>
        {sentence(effect.unknown)}
      </Notice>
    );
  const { difference, new_findings, cleared_findings } = effect.whatIf;
  const isWorse = difference.reductions_tco2e < 0 || difference.creditable_tco2e < 0;
  return (
    <Notice tone={isWorse ? "warning" : "info"} title={tonnesChanged(difference)}>
      <p>{t("effect.period", { period: formatPeriod(effect.period) })}</p>
      <Bullets
        lines={[
          ...new_findings.slice(0, 3).map(({ message }) => t("effect.newFinding", { message })),
          ...cleared_findings.slice(0, 3).map(({ message }) => t("effect.clearedFinding", { message })),
        ]}
      />
      {difference.figures.length > 0 && (
        <details>
          <summary>{t("difference.figures")}</summary>
          <DifferenceTable difference={difference} />
        </details>
      )}
    </Notice>
  );
}

function Reason({ value, onChange }: { value: string; onChange: (reason: string) => void }) {
  return (
    <TextField
      label={t("reason")}
      hint={t("amend.reasonHint")}
      rows={2}
      required
      value={value}
      onChange={onChange}
    />
  );
}

export function Exclude(props: { reading: StoredReading; onChanged: () => void; onClose: () => void }) {
  const { reading, onChanged, onClose } = props;
  const { id } = useProject();
  const effectOf = useEffectOf(reading);
  const effect = useLoad(() => effectOf({ exclusions: [reading.id] }));
  const [reason, setReason] = useState("");
  async function exclude() {
    try {
      await capture.exclude(id, { reading_id: reading.id, reason });
      toast(t("amend.excluded"));
    } catch (error) {
      if (asApiError(error).status !== 409) throw error;
      toast(t("amend.conflict"), "danger");
    }
    onChanged();
  }
  return (
    <FormDialog
      title={`${t("amend.exclude")}: ${titleOf(reading)}`}
      submit={t("amend.excludeSubmit")}
      danger
      disabled={!effect.data}
      onSubmit={exclude}
      onClose={onClose}
    >
      {effect.busy ? (
        <Waiting label={t("effect.busy")} />
      ) : (
        <Loaded of={effect}>{(known) => <EffectNotice effect={known} />}</Loaded>
      )}
      <Reason value={reason} onChange={setReason} />
    </FormDialog>
  );
}

/** The next version of a reading. What was typed in other units no longer holds for a value that changed. */
function correctionOf(reading: StoredReading, edited: JsonObject, id: string, reason: string): JsonObject {
  const changed = differences(measuredColumns(reading), measuredColumns(edited)).map(({ path }) =>
    path.replace(/\[.*/, ""),
  );
  const entered = Object.entries(asObject(reading.entered)).filter(([column]) => !changed.includes(column));
  return {
    ...edited,
    id,
    corrects: reading.id,
    reason,
    entered: entered.length ? Object.fromEntries(entered) : null,
  };
}

export function Correct({
  reading,
  onStale,
  onClose,
}: {
  reading: StoredReading;
  onStale: () => void;
  onClose: () => void;
}) {
  const { id, link } = useProject();
  const pack = useFieldPack();
  const effectOf = useEffectOf(reading);
  const [edited, setEdited] = useState(ownColumns(reading));
  const [errors, noting] = useFieldErrors();
  const [checked, setChecked] = useState<{ id: string; effect: Effect }>();
  const [reason, setReason] = useState("");
  const isSame = reading.status === "counted" && !differences(ownColumns(reading), edited).length;

  async function check() {
    const correctionId = newId();
    const corrections = [correctionOf(reading, edited, correctionId, t("amend.correct"))];
    setChecked({ id: correctionId, effect: await noting(effectOf({ corrections })) });
  }
  async function save(correctionId: string) {
    await storeReading(id, correctionOf(reading, edited, correctionId, reason));
    toast(t("amend.corrected"));
    go(link(["readings", correctionId]), { replace: true });
  }
  function close() {
    // Someone else may have come first, and the page behind should then show what they did.
    if (checked) onStale();
    onClose();
  }
  return (
    <Dialog class="wide" title={`${t("amend.correct")}: ${titleOf(reading)}`} onClose={close}>
      {checked ? (
        <Form
          key="save"
          submit={t("amend.save")}
          onSubmit={() => save(checked.id)}
          cancel={t("back")}
          onCancel={() => setChecked(undefined)}
        >
          <Changes before={reading} after={edited} />
          <EffectNotice effect={checked.effect} />
          <Reason value={reason} onChange={setReason} />
        </Form>
      ) : (
        <Form submit={t("amend.showEffect")} disabled={isSame} onSubmit={check} onCancel={close}>
          <Loaded of={pack}>
            {(loaded) => <ReadingFields pack={loaded} value={edited} errors={errors} onChange={setEdited} />}
          </Loaded>
        </Form>
      )}
    </Dialog>
  );
}
