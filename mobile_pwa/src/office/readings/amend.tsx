/** Correcting one reading by hand. It shows its effect in tonnes before it asks for a reason. */
import { useState } from "preact/hooks";
import { Dialog, TextField } from "../../design";
import type { StoredReading } from "../api/types";
import { differences, type JsonObject } from "../forms/json";
import { Form, useFieldErrors } from "../parts/actions";
import { asApiError, Loaded } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { EffectNotice, effectOf, type KnownEffect } from "../results/Effect";
import { t } from "../text";
import { Changes } from "./Changes";
import { ownColumns, titleOf } from "./describe";
import { ReadingFields, useFieldPack } from "./ReadingFields";
import { newId, refusalOf, storeReading } from "./store";

export function Reason(props: { value: string; hint?: string; onChange: (reason: string) => void }) {
  return (
    <TextField
      label={t("reason")}
      hint={t("amend.reasonHint")}
      rows={2}
      maxLength={2_000}
      required
      {...props}
    />
  );
}

function correctionOf(reading: StoredReading, edited: JsonObject, id: string, reason: string): JsonObject {
  return { ...edited, id, corrects: reading.id, reason };
}

export function Correct({
  reading,
  onSaved,
  onStale,
  onClose,
}: {
  reading: StoredReading;
  onSaved: (correctionId: string) => void;
  onStale: () => void;
  onClose: () => void;
}) {
  const { id } = useProject();
  const pack = useFieldPack();
  const [edited, setEdited] = useState(ownColumns(reading));
  const [errors, noting] = useFieldErrors();
  const [checked, setChecked] = useState<{ id: string; effect: KnownEffect }>();
  const [reason, setReason] = useState("");
  const isSame = reading.status === "counted" && !differences(ownColumns(reading), edited).length;

  async function check() {
    const correctionId = newId();
    const corrections = [correctionOf(reading, edited, correctionId, t("amend.correct"))];
    const effect = effectOf(id, { corrections }).catch((error) => {
      throw refusalOf(asApiError(error).errors);
    });
    setChecked({ id: correctionId, effect: await noting(effect) });
  }
  async function save(correctionId: string) {
    await storeReading(id, correctionOf(reading, edited, correctionId, reason));
    toast(t("amend.corrected"));
    onSaved(correctionId);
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
