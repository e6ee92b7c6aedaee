/** One report, at any point in its life: draft, issued, affected, superseded or withdrawn. */
import { Download, FileJson, Sheet, Sigma } from "lucide-preact";
import { Button, Notice } from "../../design";
import { formatDate, formatPeriod } from "../../i18n";
import { reporting, reportLink } from "../api/reporting";
import type { Report } from "../api/types";
import { ActionButton } from "../parts/actions";
import { TCO2E, tonnes } from "../parts/format";
import { Card, Facts, Page, Stat } from "../parts/layout";
import { Loaded, sentence, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { DifferenceTable, tonnesChanged } from "../results/Difference";
import { Findings } from "../results/Findings";
import { Vintages } from "../results/tables";
import { t } from "../text";
import { Acceptances, AcceptButton, WithdrawButton, Withdrawn } from "./decisions";
import { IssueButton, standingFor } from "./Issue";
import { standingReports, stands, useFollowing } from "./life";
import { isIssuable, NotNext } from "./NotNext";
import { ReportState, reportName } from "./naming";

export function ReportPage({ reportId }: { reportId: string }) {
  const { link, canManage } = useProject();
  const load = useLoad(() => reporting.report(reportId), [reportId]);
  const { data } = load;
  useFollowing(load, data ? [data] : []);
  const lead = data && (
    <span class="row">
      <ReportState report={data} />
      {data.period && formatPeriod(data.period)}
    </span>
  );
  return (
    <Page
      title={data ? reportName(data) : t("report")}
      lead={lead}
      back={{ href: link(["reports"]), label: t("nav.reports") }}
      actions={canManage && data && stands(data) && <WithdrawButton report={data} reload={load.reload} />}
    >
      <Loaded of={load}>
        {(report) => (
          <>
            <NextStep report={report} reload={load.reload} />
            <Headline report={report} />
            {report.status === "ready" && <Documents report={report} />}
            <Details report={report} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** Where the report stands, and the one thing to do about it. */
function NextStep({ report, reload }: { report: Report; reload: () => void }) {
  const { canManage, link } = useProject();
  const { status, life, affected_by, superseded_by } = report;
  if (status === "pending") return <Notice title={t("report.pending")}>{t("report.pendingHint")}</Notice>;
  if (status === "failed") {
    return (
      <Notice tone="danger" title={t("report.failed")}>
        <p>{sentence(report.error ?? "")}</p>
        <div>
          {canManage && (
            <ActionButton action={() => reporting.retry(report.id).then(reload)}>
              {t("load.retry")}
            </ActionButton>
          )}
        </div>
      </Notice>
    );
  }
  if (report.withdrawal) return <Withdrawn withdrawal={report.withdrawal} />;
  if (life === "draft") return <Draft report={report} />;
  if (superseded_by) {
    return (
      <Notice tone="neutral" title={t("report.superseded")}>
        <a href={link(["reports", superseded_by])}>{t("report.openNewer")}</a>
      </Notice>
    );
  }
  const stage = affected_by ? "affected" : "issued";
  return (
    <Notice
      tone={affected_by ? "warning" : "good"}
      title={t(`report.is.${affected_by?.rule_changes?.length ? "affectedByRule" : stage}`)}
    >
      <div class="row spread">
        <p>{affected_by ? tonnesChanged(affected_by) : t("report.is.issued.means")}</p>
        {canManage && (
          <div class="row">
            {affected_by && !report.why_not_acceptable && <AcceptButton report={report} reload={reload} />}
            <IssueButton report={report} />
          </div>
        )}
      </div>
      {report.why_not_acceptable && report.materiality_tco2e != null && (
        <p>{t("accept.not", { cause: report.why_not_acceptable.replaceAll("tCO2e", TCO2E) })}</p>
      )}
      {affected_by?.rule_changes?.map(({ engine_version, since, text }) => (
        <p key={engine_version}>{t("report.ruleChanged", { since: formatDate(since), text })}</p>
      ))}
    </Notice>
  );
}

function Draft({ report }: { report: Report }) {
  const { id, canManage, today } = useProject();
  const { data, busy } = useLoad(() => standingReports(id), [id]);
  const { period } = report;
  const isOutOfTurn =
    data && period && !standingFor(report, data.standing) && !isIssuable(period, data.nextFrom, today);
  return (
    <>
      <Notice title={t("report.is.draft")}>
        <div class="row spread">
          <p>{t("report.is.draft.means")}</p>
          {canManage && !busy && !isOutOfTurn && <IssueButton report={report} />}
        </div>
      </Notice>
      {isOutOfTurn && <NotNext period={period} {...data} />}
    </>
  );
}

function Headline({ report }: { report: Report }) {
  const { link } = useProject();
  const { reductions_tco2e: reductions, deficit_tco2e: deficit, creditable_tco2e: credits } = report;
  const traced = (figure: string) =>
    report.pdf_sha256 ? link(["figures"], { report: report.id, figure }) : undefined;
  if (reductions == null) return null;
  const key = report.subject === "estimate" ? "average_reductions_tco2e" : "reductions_tco2e";
  return (
    <div class="columns stats">
      {credits != null && (
        <Stat
          label={t("result.creditable_tco2e")}
          value={tonnes(credits, 0)}
          note={report.withdrawal ? t("withdrawn.credits") : undefined}
          href={traced("creditable_tco2e")}
        />
      )}
      <Stat label={t(`result.${key}`)} value={tonnes(reductions)} unit={TCO2E} href={traced(key)} />
      {!!deficit && (
        <Stat
          label={t("result.deficit_tco2e")}
          value={tonnes(deficit)}
          unit={TCO2E}
          note={t("report.deficitMeans")}
        />
      )}
    </div>
  );
}

function Documents({ report }: { report: Report }) {
  const { link } = useProject();
  async function exportForRegistry() {
    const records = await reporting.cadTrust(report.id);
    saveAs(`${report.project_id}-${report.number}-v${report.version}-cad-trust.json`, records);
  }
  if (!report.pdf_sha256) return <Notice>{t("later.noDocuments")}</Notice>;
  return (
    <Card
      title={t("report.documents")}
      lead={t(report.withdrawal ? "withdrawn.documents" : "report.documentsLead")}
    >
      <div class="row">
        <Button icon={Download} href={reportLink(report.id, "pdf")} download="">
          {t("report.pdf")}
        </Button>
        {report.has_workbook && (
          <Button icon={Sheet} href={reportLink(report.id, "xlsx")} download="">
            {t("report.workbook")}
          </Button>
        )}
        {report.life === "issued" && report.creditable_tco2e != null && (
          <ActionButton icon={FileJson} action={exportForRegistry}>
            {t("report.cadTrust")}
          </ActionButton>
        )}
        <Button icon={Sigma} href={link(["figures"], { report: report.id })}>
          {t("report.trace")}
        </Button>
      </div>
    </Card>
  );
}

/** Fetched first and not linked to, so that a refusal (a missing report text, say) is read and not saved. */
function saveAs(download: string, content: object): void {
  const href = URL.createObjectURL(
    new Blob([JSON.stringify(content, null, 2)], { type: "application/json" }),
  );
  Object.assign(document.createElement("a"), { href, download }).click();
  URL.revokeObjectURL(href);
}

function Details({ report }: { report: Report }) {
  const { link, siteTime } = useProject();
  const { blocking, affected_by, change, supersedes, vintages, ledger } = report;
  return (
    <>
      {blocking.length > 0 && (
        <Card title={t("report.blocked")}>
          <Findings findings={blocking} />
        </Card>
      )}
      {!!affected_by?.figures.length && (
        <Card title={t("report.changedSince")}>
          <DifferenceTable difference={affected_by} />
        </Card>
      )}
      <Acceptances report={report} />
      {change && supersedes && (
        <Card
          title={t("report.changedFrom")}
          lead={tonnesChanged(change)}
          actions={<a href={link(["reports", supersedes])}>{t("report.openOlder")}</a>}
        >
          <p class="lines">{t("findings.reason", { reason: report.reason ?? "" })}</p>
          <DifferenceTable difference={change} />
        </Card>
      )}
      <div class="columns">
        {vintages.length > 0 && <Vintages vintages={vintages} />}
        <Card title={t("report.madeFrom")}>
          <Facts
            facts={[
              [t("report.asked"), siteTime(report.requested_at)],
              [t("report.askedBy"), report.requested_by],
              [t("ledger.position"), tonnes(ledger.position, 0)],
              [t("ledger.hash"), <code key="ledger">{ledger.hash}</code>],
              [t("report.pdfHash"), report.pdf_sha256 && <code>{report.pdf_sha256}</code>],
            ]}
          />
        </Card>
      </div>
    </>
  );
}
