/**
 * A well that was reported from the field. Accepting it adds the well to the project, and corrects the report
 * so that it names that well. Rejecting it excludes the report.
 */
import { latLng } from "leaflet";
import { Ban, Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { ApiError } from "../../api";
import { Dialog, Notice, SelectField } from "../../design";
import { formatNumber } from "../../i18n";
import { capture } from "../api/capture";
import type { Project, StoredReading } from "../api/types";
import { withBlank } from "../forms/Input";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { Rules, resolve, type Schema } from "../forms/schema";
import { Form, FormDialog, Opens, useFieldErrors } from "../parts/actions";
import { asApiError } from "../parts/loading";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { EffectNotice, effectOf, type KnownEffect } from "../results/Effect";
import { projectRules } from "../setup/wording";
import { t } from "../text";
import { Reason } from "./amend";
import { isWaitingWell, ownColumns } from "./describe";
import { newId, storeReading } from "./store";

type Well = Project["wells"][number];

interface ReportProps {
  reading: StoredReading;
  /** Opens the report's newest version. */
  onSettled: () => Promise<void>;
}
type DialogProps = ReportProps & { onClose: () => void };

/** Nearer than this, a listed well may be the one that was reported. */
const NEAR_M = 25;
/** Two wells can't stand this close. */
const SAME_PLACE_M = 0.5;
const IN_THE_WELL = /.*wells\[\d+\]\./;

function nearestWell({ wells }: Project, to: unknown) {
  const { lat, lon } = asObject(to);
  if (typeof lat !== "number" || typeof lon !== "number") return undefined;
  return wells
    .map((well) => ({ well: well.well, distanceM: latLng(lat, lon).distanceTo([well.lat, well.lon]) }))
    .sort((a, b) => a.distanceM - b.distanceM)[0];
}

function naming(reading: StoredReading, well: unknown, reason: string): JsonObject {
  return { ...ownColumns(reading), well: String(well), id: newId(), corrects: reading.id, reason };
}

/** The page behind is brought up to date only as the dialog closes, or it would take a refusal away. */
function useClosing({ onSettled, onClose }: DialogProps) {
  return () => {
    onClose();
    onSettled();
  };
}

async function checkStillWaits(projectId: string, { id }: StoredReading): Promise<void> {
  const { reading } = await capture.reading(projectId, id);
  if (!isWaitingWell(reading)) throw new ApiError(409, t("found.settled"));
}

function Accept(props: DialogProps) {
  const { reading } = props;
  const { id, project: shown, methodology, reload } = useProject();
  const close = useClosing(props);
  const { label, zone, diameter_m } = reading;
  const { lat, lon } = asObject(reading.position);
  const [well, setWell] = useState<JsonObject>({ well: label, zone, diameter_m, lat, lon });
  const [checked, setChecked] = useState<{ project: Project; etag: string; effect: KnownEffect }>();
  const [errors, noting] = useFieldErrors();
  const [reason, setReason] = useState("");
  const schema: Schema = methodology?.project_schema ?? {};
  const wellSchema = resolve(resolve(schema.properties?.wells ?? {}, schema).items ?? {}, schema);

  /** Against the project as it stands now: the save then fails if anyone changes it first. */
  async function check() {
    const { project: before, etag } = await capture.project(id);
    await checkStillWaits(id, reading);
    const twin = nearestWell(before, well);
    if (twin && twin.distanceM < SAME_PLACE_M) throw new ApiError(409, t("found.samePlace", twin));
    const name = String(well.well ?? "").trim();
    if (before.wells.some((other) => other.well.toLowerCase() === name.toLowerCase()))
      throw new ApiError(409, t("found.nameTaken", { well: name }));
    const project = { ...before, wells: [...before.wells, { ...well, well: name } as Well] };
    const corrections = [naming(reading, name, t("found.accept"))];
    const effect = await noting(effectOf(id, { project, corrections })).catch((error) => {
      const isAtField = asApiError(error).errors.some(({ field }) => IN_THE_WELL.test(field));
      throw isAtField ? new ApiError(422, t("found.mendFields")) : error;
    });
    setChecked({ project, etag, effect });
  }
  async function save({ project, etag }: { project: Project; etag: string }) {
    const name = project.wells.at(-1)?.well ?? "";
    await checkStillWaits(id, reading);
    // Sent a second time, the same project changes nothing, and so a save that broke off can be repeated.
    await capture.saveProject(project, { etag, reason }).catch((error) => {
      throw asApiError(error).status === 412 ? new ApiError(412, t("found.projectChanged")) : error;
    });
    await storeReading(id, naming(reading, name, reason)).finally(reload);
    toast(t("found.added", { well: name }));
    close();
  }
  const atFields = errors.map(({ field, message }) => ({
    field: field.replace(IN_THE_WELL, "wells[0]."),
    message,
  }));
  return (
    <Dialog class="wide" title={t("found.accept")} onClose={close}>
      {checked ? (
        <Form
          key="save"
          submit={t("found.add", { well: String(well.well) })}
          onSubmit={() => save(checked)}
          cancel={t("back")}
          onCancel={() => setChecked(undefined)}
        >
          <p>{t("found.addingMeans")}</p>
          <EffectNotice effect={checked.effect} />
          <Reason value={reason} onChange={setReason} />
        </Form>
      ) : (
        <Form submit={t("amend.showEffect")} disabled={!methodology} onSubmit={check} onCancel={close}>
          {methodology ? (
            <Rules value={projectRules(methodology, shown as JsonObject, atFields)}>
              <Fields
                schema={wellSchema}
                path="wells[0]"
                value={well}
                onChange={(next) => setWell(asObject(next))}
              />
            </Rules>
          ) : (
            <Notice tone="danger">{t("setup.noCalculation")}</Notice>
          )}
        </Form>
      )}
    </Dialog>
  );
}

function Match(props: DialogProps) {
  const { id, project } = useProject();
  const near = nearestWell(project, props.reading.position);
  const [well, setWell] = useState(near && near.distanceM <= NEAR_M ? near.well : "");
  const [reason, setReason] = useState("");
  const options = project.wells.map(({ well }) => ({ value: well, label: well }));
  return (
    <FormDialog
      title={t("found.match")}
      submit={t("save")}
      onSubmit={() => storeReading(id, naming(props.reading, well, reason))}
      onClose={useClosing(props)}
    >
      <SelectField
        label={t("reading.well")}
        required
        value={well}
        options={withBlank(t("form.choose"), options, well)}
        onChange={setWell}
      />
      <Reason value={reason} onChange={setReason} />
    </FormDialog>
  );
}

function Reject(props: DialogProps) {
  const { id } = useProject();
  const [reason, setReason] = useState("");
  async function reject() {
    await checkStillWaits(id, props.reading);
    await capture.mend(id, { mends: [{ action: "exclude", readings: [props.reading.id] }], reason });
  }
  return (
    <FormDialog
      title={t("found.reject")}
      submit={t("found.reject")}
      danger
      onSubmit={reject}
      onClose={useClosing(props)}
    >
      <p>{t("found.rejectMeans")}</p>
      <Reason value={reason} onChange={setReason} />
    </FormDialog>
  );
}

export function UnmappedWell(props: ReportProps) {
  const { project, canManage, link } = useProject();
  const { reading } = props;
  if (reading.kind !== "unmapped_well" || reading.status !== "counted") return null;
  if (!isWaitingWell(reading)) {
    return (
      <Notice tone="good" title={t("found.accepted", { well: String(reading.well) })}>
        <a href={link(["wells", String(reading.well)])}>{t("reading.openWell")}</a>
      </Notice>
    );
  }
  const near = nearestWell(project, reading.position);
  return (
    <>
      <Notice tone="warning" title={t("found.waits")}>
        <p>{t("found.waitsWhy")}</p>
        {near && <p>{t("found.nearest", { well: near.well, distance: formatNumber(near.distanceM, 0) })}</p>}
        {!reading.position && <p>{t("found.noPosition")}</p>}
      </Notice>
      {canManage && (
        <div class="row">
          <Opens variant="primary" icon={Check} dialog={(close) => <Accept {...props} onClose={close} />}>
            {t("found.accept")}
          </Opens>
          <Opens dialog={(close) => <Match {...props} onClose={close} />}>{t("found.match")}</Opens>
          <Opens variant="danger" icon={Ban} dialog={(close) => <Reject {...props} onClose={close} />}>
            {t("found.reject")}
          </Opens>
        </div>
      )}
    </>
  );
}
