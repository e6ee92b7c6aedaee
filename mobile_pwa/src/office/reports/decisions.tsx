/** Withdrawing an issued report, and accepting an immaterial change to one. */
import { useState } from "preact/hooks";
import type { Reporting } from "../../api";
import { Notice, TextField } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Report } from "../api/types";
import { FormDialog, Opens } from "../parts/actions";
import { signed, TCO2E, tonnes } from "../parts/format";
import { Card, Facts } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { toast } from "../parts/toasts";
import { useProject } from "../projects/current";
import { tonnesChanged } from "../results/Difference";
import { t } from "../text";
import { standingReports } from "./life";
import { ReportLinks } from "./NotNext";
import { reportName } from "./naming";

type Decision = Reporting["ReportDecision"];
type Props = { report: Report; reload: () => unknown };
type DialogProps = Props & { onClose: () => void };

function useReason() {
  const [reason, setReason] = useState("");
  const field = (
    <TextField
      label={t("reason")}
      hint={t("decision.reasonHint")}
      rows={3}
      required
      value={reason}
      onChange={setReason}
    />
  );
  return [reason, field] as const;
}

export function WithdrawButton(props: Props) {
  return <Opens dialog={(close) => <Withdraw {...props} onClose={close} />}>{t("withdraw.open")}</Opens>;
}

function Withdraw({ report, reload, onClose }: DialogProps) {
  const { id } = useProject();
  const { period, creditable_tco2e: credits } = report;
  const later = useLoad(async () => {
    const { standing } = await standingReports(id);
    return standing.filter((other) => period && other.period && other.period.from > period.to);
  }, [id]);
  const [reason, reasonField] = useReason();
  async function withdraw() {
    await reporting.withdraw(report.id, { reason });
    toast(t("withdraw.done"));
    await reload();
  }
  return (
    <FormDialog
      title={t("withdraw.open")}
      submit={t("withdraw.submit")}
      danger
      disabled={later.data?.length !== 0}
      onSubmit={withdraw}
      onClose={onClose}
    >
      <Facts
        facts={[
          [t("report"), reportName(report)],
          [t("period"), period && formatPeriod(period)],
          [t("result.creditable_tco2e"), credits != null && tonnes(credits, 0)],
        ]}
      />
      <Loaded of={later}>
        {(reports) =>
          reports.length ? (
            <Notice tone="warning">
              <p>{t("withdraw.notLatest")}</p>
              <ReportLinks reports={reports} />
            </Notice>
          ) : (
            <>
              <p>
                {t(period ? "withdraw.means" : "withdraw.estimate")}{" "}
                {report.supersedes && t("withdraw.versions")}
              </p>
              {!!credits && <Notice tone="warning">{t("withdraw.registry")}</Notice>}
              {reasonField}
            </>
          )
        }
      </Loaded>
    </FormDialog>
  );
}

export function Withdrawn({ withdrawal: { by, at, reason } }: { withdrawal: Decision }) {
  const { siteTime } = useProject();
  return (
    <Notice tone="danger" title={t("withdrawn.title")}>
      <p class="lines">{t("findings.reason", { reason })}</p>
      <p>{t("decision.by", { by, when: siteTime(at) })}</p>
    </Notice>
  );
}

export function AcceptButton(props: Props) {
  return <Opens dialog={(close) => <Accept {...props} onClose={close} />}>{t("accept.open")}</Opens>;
}

function Accept({ report, reload, onClose }: DialogProps) {
  const [reason, reasonField] = useReason();
  const change = report.affected_by;
  if (!change) return null;
  async function accept() {
    await reporting.acceptChange(report.id, { reason, change_tco2e: change?.reductions_tco2e });
    toast(t("accept.done"));
    await reload();
  }
  const isGain = change.reductions_tco2e > 0 || change.creditable_tco2e > 0;
  return (
    <FormDialog title={t("accept.open")} submit={t("accept.submit")} onSubmit={accept} onClose={onClose}>
      <p>
        {tonnesChanged(change)} {t("accept.within", { tonnes: tonnes(report.materiality_tco2e ?? 0, 2) })}
      </p>
      <p>
        {t(isGain ? "accept.up" : "accept.down")} {t("accept.further")}
      </p>
      {reasonField}
    </FormDialog>
  );
}

const effectOn = ({ issued, accepted }: Decision, key: string, decimals: number) =>
  signed((accepted?.[key] ?? 0) - (issued?.[key] ?? 0), decimals);

/** As a line of the ledger's history. */
export function DecisionSummary({ decision }: { decision: Decision }) {
  const { link } = useProject();
  const { action, report_id, period, number, version, issued } = decision;
  const name = t(period ? "report.name.monitoring" : "report.name.estimate", {
    number: number ?? "",
    version,
  });
  const effect = {
    tonnes: effectOn(decision, "reductions_tco2e", 2),
    credits: effectOn(decision, "creditable_tco2e", 0),
  };
  return (
    <>
      <a href={link(["reports", String(report_id)])}>{t(`decision.${action}`, { name })}</a>
      {issued?.creditable_tco2e != null && <p class="small">{t("difference.tonnes", effect)}</p>}
    </>
  );
}

export function Acceptances({ report: { acceptances = [] } }: { report: Report }) {
  const { siteTime } = useProject();
  const moved = (key: string, decimals: number) => (each: Decision) => effectOn(each, key, decimals);
  if (!acceptances.length) return null;
  return (
    <Card title={t("accepted")} lead={t("accepted.lead")}>
      <Table
        label={t("accepted")}
        rows={acceptances}
        columns={[
          { head: t("when"), cell: ({ at }) => siteTime(at) },
          { head: t("who"), cell: ({ by }) => by },
          { head: t("reason"), cell: ({ reason }) => <span class="lines">{reason}</span> },
          {
            head: `${t("result.reductions_tco2e")} (${TCO2E})`,
            numeric: true,
            cell: moved("reductions_tco2e", 2),
          },
          { head: t("result.creditable_tco2e"), numeric: true, cell: moved("creditable_tco2e", 0) },
        ]}
      />
    </Card>
  );
}
