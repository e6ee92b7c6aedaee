/** Why a draft's days can't be issued next, said before anyone tries. */
import { Notice } from "../../design";
import { formatDate, formatPeriod } from "../../i18n";
import type { Period, Report } from "../api/types";
import { useProject } from "../projects/current";
import { t } from "../text";
import { reportName } from "./naming";

export const isIssuable = ({ from, to }: Period, nextFrom: string, today: string) =>
  from === nextFrom && to <= today;

export function ReportLinks({ reports }: { reports: Report[] }) {
  const { link } = useProject();
  return (
    <ul class="bullets">
      {reports.map((report) => (
        <li key={report.id}>
          <a href={link(["reports", report.id])}>{reportName(report)}</a>{" "}
          {report.period && `(${formatPeriod(report.period)})`}
        </li>
      ))}
    </ul>
  );
}

export function NotNext(props: { period: Period; standing: Report[]; nextFrom: string }) {
  const { period, standing, nextFrom } = props;
  const { today } = useProject();
  const inTheWay = standing.filter((other) => other.period && other.period.to >= period.from);
  const freedFrom = inTheWay.at(-1)?.period?.from ?? nextFrom;
  return (
    <Notice tone="warning" title={t("notNext.title")}>
      {inTheWay.length > 0 && (
        <>
          <p>
            {t("notNext.overlap")} {t("notNext.withdraw")}
          </p>
          <ReportLinks reports={inTheWay} />
        </>
      )}
      {freedFrom !== period.from && (
        <p>{t(inTheWay.length ? "notNext.after" : "notNext.gap", { day: formatDate(freedFrom) })}</p>
      )}
      {period.to > today && <p>{t("notNext.running", { day: formatDate(period.to) })}</p>}
    </Notice>
  );
}
