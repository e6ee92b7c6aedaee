import { FilePlus, FileText } from "lucide-preact";
import { useState } from "preact/hooks";
import { Empty, SelectField } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Period, Report } from "../api/types";
import { FormDialog, Opens } from "../parts/actions";
import { addDays, clampDay, spanOf } from "../parts/days";
import { TCO2E, tonnes } from "../parts/format";
import { Page } from "../parts/layout";
import { Loaded } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { lifeOf, useProject } from "../projects/current";
import { PeriodFields } from "../projects/period";
import { go } from "../shell/router";
import { t } from "../text";
import { useFollowing } from "./life";
import { ReportState, reportName } from "./naming";
import { ReportPage } from "./ReportPage";

export function ReportsPage({ item }: { item?: string }) {
  return item ? <ReportPage key={item} reportId={item} /> : <ReportList />;
}

function ReportList() {
  const { id, canManage, link, siteTime } = useProject();
  const reports = usePages((after) => reporting.reports(id, after), [id]);
  useFollowing(reports, reports.data?.items ?? []);
  const from = reports.data?.next_period_from;
  const add = canManage && from && (
    <Opens variant="primary" icon={FilePlus} dialog={(close) => <NewDraft from={from} onClose={close} />}>
      {t("reports.new")}
    </Opens>
  );
  return (
    <Page title={t("nav.reports")} lead={t("reports.lead")} actions={add}>
      <div class="card stack">
        <Loaded of={reports}>
          {({ items }) =>
            items.length ? (
              <Table
                label={t("nav.reports")}
                rows={items}
                columns={[
                  {
                    head: t("report"),
                    cell: (row) => <a href={link(["reports", row.id])}>{reportName(row)}</a>,
                  },
                  { head: t("status"), cell: (row) => <ReportState report={row} /> },
                  { head: t("period"), cell: (row) => row.period && formatPeriod(row.period) },
                  {
                    head: `${t("result.reductions_tco2e")} (${TCO2E})`,
                    numeric: true,
                    cell: (row) => row.reductions_tco2e != null && tonnes(row.reductions_tco2e),
                  },
                  {
                    head: t("result.creditable_tco2e"),
                    numeric: true,
                    cell: (row) => row.creditable_tco2e != null && tonnes(row.creditable_tco2e, 0),
                  },
                  { head: t("report.asked"), cell: (row) => siteTime(row.requested_at) },
                ]}
              />
            ) : (
              <Empty icon={FileText} title={t("reports.none")}>
                <p>{t(canManage ? "reports.noneManager" : "reports.noneVerifier")}</p>
              </Empty>
            )
          }
        </Loaded>
        <Pager of={reports} />
      </div>
    </Page>
  );
}

/** Up to the end of the last whole quarter, since a quarter that is still running can't be complete. */
function suggestedPeriod(from: string, today: string, life: Period): Period {
  const lastWhole = addDays(spanOf(today, 3).from, -1);
  return { from, to: clampDay(lastWhole >= from ? lastWhole : spanOf(from, 3).to, life) };
}

function NewDraft({ from, onClose }: { from: string; onClose: () => void }) {
  const { id, project, today, link, isMonitored } = useProject();
  const [subject, setSubject] = useState<Report["subject"]>(isMonitored ? "monitoring" : "estimate");
  const [period, setPeriod] = useState(suggestedPeriod(from, today, lifeOf(project)));
  const hasBoth = isMonitored && "estimate" in project && project.estimate;
  const subjects = (["monitoring", "estimate"] as const).map((value) => ({
    value,
    label: t(`subject.${value}`),
  }));
  async function ask() {
    const draft = await reporting.askForReport(id, subject === "estimate" ? { subject } : period);
    go(link(["reports", draft.id]));
  }
  return (
    <FormDialog title={t("reports.new")} submit={t("reports.makeDraft")} onSubmit={ask} onClose={onClose}>
      <p class="muted">{t("reports.draftMeans")}</p>
      {hasBoth && (
        <SelectField
          label={t("report")}
          value={subject}
          options={subjects}
          onChange={(value) => setSubject(value as Report["subject"])}
        />
      )}
      {subject === "monitoring" && <PeriodFields value={period} onChange={setPeriod} />}
    </FormDialog>
  );
}
