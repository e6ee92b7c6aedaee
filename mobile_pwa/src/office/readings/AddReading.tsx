/** For what reaches a desk and not a phone: a laboratory's results, a bill, a fuel receipt. */
import { useState } from "preact/hooks";
import { Dialog, SelectField } from "../../design";
import { kindName } from "../../i18n";
import { withBlank } from "../forms/Input";
import type { JsonObject } from "../forms/json";
import { Form, useFieldErrors } from "../parts/actions";
import { Loaded } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { go } from "../shell/router";
import { t } from "../text";
import { ReadingFields, useFieldPack } from "./ReadingFields";
import { newId, storeReading } from "./store";

export function AddReading({ onClose }: { onClose: () => void }) {
  const { id, link } = useProject();
  const pack = useFieldPack();
  const [reading, setReading] = useState<JsonObject>({});
  const [errors, noting] = useFieldErrors();
  const kinds = Object.keys(pack.data?.reading_schemas ?? {}).map((value) => ({
    value,
    label: kindName(value),
  }));
  const kind = String(reading.kind ?? "");
  const isAtItsPlace = (other: JsonObject) =>
    other.kind === kind && (other.well ?? undefined) === reading.well;

  async function store() {
    await noting(storeReading(id, reading));
    toast(t("reading.stored"));
    go(link(["readings", String(reading.id)]));
  }
  return (
    <Dialog class="wide" title={t("reading.add")} onClose={onClose}>
      <Loaded of={pack}>
        {(loaded) => (
          <Form submit={t("reading.store")} onSubmit={store} onCancel={onClose}>
            <SelectField
              label={t("reading.kind")}
              required
              value={kind}
              options={withBlank(t("form.choose"), kinds, kind)}
              onChange={(chosen) => setReading({ id: newId(), kind: chosen })}
            />
            <ReadingFields
              key={kind}
              pack={loaded}
              value={reading}
              last={loaded.last_readings.find(isAtItsPlace)}
              errors={errors}
              onChange={setReading}
            />
          </Form>
        )}
      </Loaded>
    </Dialog>
  );
}
