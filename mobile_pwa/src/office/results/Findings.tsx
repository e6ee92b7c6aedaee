import { useState } from "preact/hooks";
import { Badge, TextField } from "../../design";
import { capture } from "../api/capture";
import type { Finding, Project } from "../api/types";
import { FormDialog, Opens } from "../parts/actions";
import { placeName, readable, TCO2E, tonnes } from "../parts/format";
import { withCode } from "../parts/layout";
import { Pager, useSlices } from "../parts/paging";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { ReadingsDialog } from "../readings/ReadingsById";
import { t } from "../text";

const TONES = { blocking: "danger", warning: "warning", info: "info" } as const;
const ORDER = Object.keys(TONES);

export const findingName = (code: string) => t.or(`finding.${code}`, readable(code));

/** The worst first. `actions` adds what can be done about each, inside a project. */
export function Findings({
  findings,
  actions,
  pageSize = 6,
}: {
  findings: Finding[];
  actions?: boolean;
  pageSize?: number;
}) {
  const sorted = [...findings].sort(
    (a, b) =>
      ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity) || (b.effect_tco2e ?? 0) - (a.effect_tco2e ?? 0),
  );
  const pages = useSlices(sorted, pageSize);
  if (!findings.length) return <p class="muted nothing">{t("findings.none")}</p>;
  return (
    <>
      <ul class="items">
        {pages.items.map((finding) => (
          <li key={`${finding.code} ${finding.message}`} class="stack">
            <p class="row">
              <Badge tone={TONES[finding.severity]}>{t(`severity.${finding.severity}`)}</Badge>
              <strong>{findingName(finding.code)}</strong>
              <span class="muted small">{placeName(finding.place)}</span>
              {!!finding.effect_tco2e && (
                <span class="small push">{`${tonnes(finding.effect_tco2e)} ${TCO2E}`}</span>
              )}
            </p>
            <p class="muted">{withCode(finding.message)}</p>
            {finding.reason && <p class="lines">{t("findings.reason", { reason: finding.reason })}</p>}
            {actions && <Remedies finding={finding} />}
          </li>
        ))}
      </ul>
      <Pager of={pages} />
    </>
  );
}

function Remedies({ finding }: { finding: Finding }) {
  const { canManage } = useProject();
  const mayRecord = canManage && finding.is_deviation && !finding.reason;
  if (!mayRecord && !finding.readings.length) return null;
  return (
    <div class="row">
      {mayRecord && (
        <Opens dialog={(close) => <RecordDeviation finding={finding} onClose={close} />}>
          {t("deviation.record")}
        </Opens>
      )}
      {finding.readings.length > 0 && (
        <Opens
          variant="quiet"
          class="inline"
          dialog={(close) => (
            <ReadingsDialog title={findingName(finding.code)} ids={finding.readings} onClose={close} />
          )}
        >
          {t("findings.readings", { count: finding.readings.length })}
        </Opens>
      )}
    </div>
  );
}

function RecordDeviation({ finding, onClose }: { finding: Finding; onClose: () => void }) {
  const { id, reload } = useProject();
  const [reason, setReason] = useState("");
  async function record() {
    // Added to the project as it stands now, so that no edit since this page was opened is undone.
    const { project, etag } = await capture.project(id);
    const quarter = finding.code === "quarter_incomplete" ? finding.place.quarter : undefined;
    const deviations = [...project.deviations, { code: finding.code, reason, quarter }];
    await capture.saveProject({ ...project, deviations } as Project, {
      etag,
      reason: t("deviation.recorded"),
    });
    toast(t("deviation.recorded"));
    reload();
  }
  return (
    <FormDialog
      title={t("deviation.record")}
      submit={t("deviation.submit")}
      onSubmit={record}
      onClose={onClose}
    >
      <p>{withCode(finding.message)}</p>
      <TextField
        label={t("reason")}
        hint={t("deviation.hint")}
        rows={3}
        required
        value={reason}
        onChange={setReason}
      />
    </FormDialog>
  );
}
