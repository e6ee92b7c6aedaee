import { useState } from "preact/hooks";
import { Badge, Button, TextField } from "../../design";
import { capture } from "../api/capture";
import type { Finding, Project } from "../api/types";
import { FormDialog, Opens } from "../parts/actions";
import { figure, placeName, readable, TCO2E, tonnes } from "../parts/format";
import { withCode } from "../parts/layout";
import { Pager, useSlices } from "../parts/paging";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { ReadingsDialog } from "../readings/ReadingsById";
import { stakeOf } from "../review/queue";
import { t } from "../text";

const TONES = { blocking: "danger", warning: "warning", info: "info" } as const;
const ORDER = Object.keys(TONES);

export const findingName = (code: string) => t.or(`finding.${code}`, readable(code));

export function Severity({ of: { severity } }: { of: Finding }) {
  return <Badge tone={TONES[severity]}>{t(`severity.${severity}`)}</Badge>;
}

/** What is only doubted may be right, so its tonnes are not stated as a fact. */
export function stakeText(finding: Finding): string {
  const stake = stakeOf(finding);
  if (!stake) return "";
  const way = (finding.effect_tco2e ?? 0) < 0 ? "adds" : "costs";
  const amount = `${stake < 0.1 ? figure(stake, 1) : tonnes(stake)}\u00a0${TCO2E}`;
  return t(finding.doubt ? `findings.${way}IfWrong` : `findings.${way}`, { amount });
}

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
    (a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity) || stakeOf(b) - stakeOf(a),
  );
  const pages = useSlices(sorted, pageSize);
  if (!findings.length) return <p class="muted nothing">{t("findings.none")}</p>;
  return (
    <>
      <ul class="items">
        {pages.items.map((finding) => (
          <li key={`${finding.code} ${finding.message}`} class="stack">
            <p class="row">
              <Severity of={finding} />
              <strong>{findingName(finding.code)}</strong>
              <span class="muted small">{placeName(finding.place)}</span>
              {!!finding.effect_tco2e && <span class="small push">{stakeText(finding)}</span>}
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
  const { canManage, link } = useProject();
  if (finding.doubt && !finding.reason)
    return (
      <div class="row">
        <Button href={link(["review"], { item: finding.doubt.key })}>{t("review.this")}</Button>
      </div>
    );
  const readings = finding.doubt?.readings ?? finding.readings;
  const mayRecord = canManage && finding.is_deviation && !finding.reason;
  if (!mayRecord && !readings.length) return null;
  return (
    <div class="row">
      {mayRecord && (
        <Opens dialog={(close) => <RecordDeviation finding={finding} onClose={close} />}>
          {t("deviation.record")}
        </Opens>
      )}
      {readings.length > 0 && (
        <Opens
          variant="quiet"
          class="inline"
          dialog={(close) => (
            <ReadingsDialog title={findingName(finding.code)} ids={readings} onClose={close} />
          )}
        >
          {t("findings.readings", { count: readings.length })}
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
