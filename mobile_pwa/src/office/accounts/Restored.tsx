/** After a restore, nothing is issued until an admin has said which reports the backup lacks. */
import { FileUp, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Notice } from "../../design";
import { formatDateTime, formatNumber, formatPeriod } from "../../i18n";
import { type LaterReport, restores } from "../api/restores";
import { FileButton, FormDialog, Opens } from "../parts/actions";
import { Bullets, Card } from "../parts/layout";
import { useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { toast } from "../parts/toasts";
import { href } from "../shell/router";
import { t } from "../text";
import { LaterReportForm, readFromPdf } from "./LaterReport";

/** Leads an admin who has just signed in to what is waiting. */
export function RestoreNotice() {
  const { data } = useLoad(restores.all);
  if (!data?.some((restore) => !restore.answered_at)) return null;
  return (
    <Notice tone="warning" title={t("restore.title")}>
      <a href={href(["admin"])}>{t("restore.goOn")}</a>
    </Notice>
  );
}

export function Restored() {
  const load = useLoad(restores.all);
  const [reports, setReports] = useState<LaterReport[]>([]);
  const unanswered = load.data?.findLast((restore) => !restore.answered_at);
  const restore = unanswered ?? load.data?.[0];
  if (!restore) return null;
  const when = formatDateTime(restore.backup_made_at);

  const without = (report: LaterReport) => (all: LaterReport[]) =>
    all.filter((other) => nameOf(other) !== nameOf(report));
  const add = (report: LaterReport) => setReports((all) => [...without(report)(all), report]);
  async function declare() {
    await restores.declare(reports);
    setReports([]);
    toast(t("later.done"));
    await load.reload();
  }
  const confirm = (close: () => void) => (
    <FormDialog title={t("later")} submit={t("later.submit")} danger onSubmit={declare} onClose={close}>
      <p>{t(reports.length ? "later.means" : "later.noneMeans", { when })}</p>
      <Bullets lines={reports.map(nameOf)} />
    </FormDialog>
  );
  const list = (
    <>
      <Table
        label={t("later")}
        rows={reports}
        columns={[
          { head: t("report"), cell: nameOf },
          {
            head: t("result.creditable_tco2e"),
            numeric: true,
            cell: ({ creditable_tco2e: credits }) => credits != null && formatNumber(credits),
          },
          {
            cell: (row) => (
              <Button variant="quiet" onClick={() => setReports(without(row))}>
                {t("remove")}
              </Button>
            ),
          },
        ]}
      />
      <div class="row">
        <FileButton icon={FileUp} accept=".pdf,application/pdf" onFile={(pdf) => readFromPdf(pdf).then(add)}>
          {t("later.fromPdf")}
        </FileButton>
        <Opens icon={Plus} dialog={(close) => <LaterReportForm onAdd={add} onClose={close} />}>
          {t("later.byHand")}
        </Opens>
        {(unanswered || reports.length > 0) && (
          <Opens variant={reports.length ? "primary" : undefined} dialog={confirm}>
            {reports.length ? t("later.these", { count: reports.length }) : t("later.none")}
          </Opens>
        )}
      </div>
    </>
  );
  if (!unanswered) {
    return (
      <details class="small">
        <summary>{t("later.answered", { when, who: restore.answered_by ?? "" })}</summary>
        <div class="stack">{list}</div>
      </details>
    );
  }
  return (
    <>
      <Notice tone="warning" title={t("restore.title")}>
        <p>{t("restore.lost", { when })}</p>
        <Bullets
          lines={[t("restore.people"), t("restore.tokens"), t("restore.reports"), t("restore.office")]}
        />
      </Notice>
      <Card title={t("later")} lead={t("later.lead")}>
        {list}
      </Card>
    </>
  );
}

function nameOf({ project_id, period, version }: LaterReport): string {
  const days = period ? formatPeriod(period) : t("later.estimate");
  return t("later.name", { project: project_id, days, version });
}
