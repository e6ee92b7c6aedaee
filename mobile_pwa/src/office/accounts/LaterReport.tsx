/** A report that was issued after the backup: read from its PDF, or typed from its pages. */
import { useState } from "preact/hooks";
import { CheckField, SelectField, TextField, type TextFieldProps } from "../../design";
import { capture } from "../api/capture";
import { reporting } from "../api/reporting";
import type { LaterReport } from "../api/restores";
import { FormDialog } from "../parts/actions";
import { useLoad } from "../parts/loading";
import { t } from "../text";

export async function readFromPdf(pdf: File): Promise<LaterReport> {
  const { issue, ledger, checks, ...found } = await reporting.verify(pdf);
  if (issue.draft || !ledger) throw new Error(t("later.notIssued"));
  // The restored ledger lacks this report's last entries, so that check alone is expected to fail.
  if (checks.some(({ code, status }) => status === "failed" && code !== "server")) {
    throw new Error(t("later.notVerified"));
  }
  return {
    project_id: found.project_id,
    period: found.period,
    version: issue.version,
    made_on: issue.made_on,
    creditable_tco2e: found.creditable_tco2e,
    reductions_tco2e: found.reductions_tco2e,
    ledger_position: ledger.position,
    ledger_hash: ledger.hash,
    report_id: issue.report_id,
  };
}

const BLANK = { from: "", to: "", version: "1", madeOn: "", credits: "", position: "", hash: "", id: "" };

/** Reports print whole numbers with commas between their thousands. */
function whole(typed: string, label: string): number {
  if (!/^\s*(\d+|\d{1,3}(,\d{3})+)\s*$/.test(typed)) throw new Error(t("later.notWhole", { label }));
  return Number(typed.replaceAll(",", ""));
}

export function LaterReportForm(props: { onAdd: (report: LaterReport) => void; onClose: () => void }) {
  const projects = useLoad(capture.projects).data ?? [];
  const [projectId, setProjectId] = useState("");
  const [isEstimate, setEstimate] = useState(false);
  const [typed, setTyped] = useState(BLANK);
  const field = (name: keyof typeof BLANK, more: Partial<TextFieldProps> = {}) => (
    <TextField
      label={t(`later.${name}`)}
      required
      value={typed[name]}
      onChange={(value) => setTyped((now) => ({ ...now, [name]: value }))}
      {...more}
    />
  );
  function add() {
    const number = (name: "version" | "credits" | "position") => whole(typed[name], t(`later.${name}`));
    const hash = typed.hash.replace(/\s/g, "").toLowerCase();
    if (!/^[0-9a-f]{64}$/.test(hash)) throw new Error(t("later.notHash"));
    props.onAdd({
      project_id: projectId,
      period: isEstimate ? null : { from: typed.from, to: typed.to },
      version: number("version"),
      made_on: typed.madeOn,
      creditable_tco2e: isEstimate || typed.credits.trim() === "-" ? null : number("credits"),
      ledger_position: number("position"),
      ledger_hash: hash,
      report_id: typed.id.trim() || null,
    });
  }
  const options = [{ value: "", label: "" }, ...projects.map(({ id, name }) => ({ value: id, label: name }))];
  return (
    <FormDialog title={t("later.byHand")} submit={t("later.add")} onSubmit={add} onClose={props.onClose}>
      <SelectField
        label={t("project")}
        required
        value={projectId}
        options={options}
        onChange={setProjectId}
      />
      <CheckField label={t("later.isEstimate")} checked={isEstimate} onChange={setEstimate} />
      <div class="fields">
        {!isEstimate && field("from", { type: "date" })}
        {!isEstimate && field("to", { type: "date" })}
        {field("version", { inputMode: "numeric" })}
        {field("madeOn", { type: "date" })}
        {!isEstimate && field("credits", { hint: t("later.creditsHint") })}
        {field("position", { inputMode: "numeric", hint: t("later.annex") })}
      </div>
      {field("hash")}
      {field("id", { required: false })}
    </FormDialog>
  );
}
