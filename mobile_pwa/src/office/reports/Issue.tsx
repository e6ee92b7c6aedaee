import { useState } from "preact/hooks";
import { Notice, TextField } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Report } from "../api/types";
import { FormDialog, Opens } from "../parts/actions";
import { tonnes } from "../parts/format";
import { Facts } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { tonnesChanged } from "../results/Difference";
import { go } from "../shell/router";
import { t } from "../text";
import { standingReports } from "./life";
import { reportName } from "./naming";

/** Issues a draft, or makes a new version of an issued report. */
export function IssueButton({ report }: { report: Report }) {
  return (
    <Opens
      variant={report.life === "issued" ? undefined : "primary"}
      dialog={(close) => <Issue report={report} onClose={close} />}
    >
      {t(report.life === "draft" ? "issue.open" : "issue.supersede")}
    </Opens>
  );
}

/** The issued report that stands for the same days, which a new one has to supersede. */
export function standingFor({ subject, period }: Report, reports: Report[]): Report | undefined {
  return reports.find(
    (other) =>
      other.subject === subject && other.period?.from === period?.from && other.period?.to === period?.to,
  );
}

function Issue({ report, onClose }: { report: Report; onClose: () => void }) {
  const { id, link } = useProject();
  const reports = useLoad(() => standingReports(id), [id]);
  const [reason, setReason] = useState("");
  const isDraft = report.life === "draft";
  const earlier = isDraft ? standingFor(report, reports.data?.standing ?? []) : report;

  async function issue() {
    const issued = await reporting.askForReport(id, {
      ...report.period,
      subject: report.subject,
      issue: true,
      draft_id: isDraft ? report.id : null,
      ...(earlier && { supersedes: earlier.id, reason }),
    });
    go(link(["reports", issued.id]));
  }
  return (
    <FormDialog
      title={t(earlier ? "issue.supersede" : "issue.open")}
      submit={t("issue.submit")}
      disabled={!reports.data}
      onSubmit={issue}
      onClose={onClose}
    >
      <Facts
        facts={[
          [t("period"), report.period && formatPeriod(report.period)],
          [
            t("result.creditable_tco2e"),
            isDraft && report.creditable_tco2e != null && tonnes(report.creditable_tco2e, 0),
          ],
          [t("issue.replaces"), earlier && reportName(earlier)],
        ]}
      />
      {earlier?.affected_by && <p>{tonnesChanged(earlier.affected_by)}</p>}
      {isDraft && report.blocking.length > 0 && (
        <Notice tone="warning">{t("issue.blocked", { count: report.blocking.length })}</Notice>
      )}
      <Loaded of={reports}>
        {() =>
          earlier && (
            <TextField
              label={t("reason")}
              hint={t("issue.reasonHint")}
              rows={3}
              required
              value={reason}
              onChange={setReason}
            />
          )
        }
      </Loaded>
      <p class="muted">{t("issue.means")}</p>
    </FormDialog>
  );
}
