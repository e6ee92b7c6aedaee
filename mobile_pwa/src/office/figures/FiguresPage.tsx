/** The verifier's way in: a result's figures, each of which opens down to its readings. */
import { useEffect } from "preact/hooks";
import { Notice } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Estimate, Result } from "../api/types";
import { EstimateView } from "../estimate/EstimateView";
import { Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { PeriodPicker, usePeriods } from "../projects/period";
import { reportName } from "../reports/naming";
import { Calculated } from "../results/Calculated";
import { Conditions } from "../results/Conditions";
import { Findings } from "../results/Findings";
import { Balance, CrossChecks, FractionYears, Slices, Vintages } from "../results/tables";
import { href, route } from "../shell/router";
import { t } from "../text";
import { FigureView } from "./FigureView";
import { untraced, useGraph } from "./graph";
import { Parameters, Rulings } from "./Parameters";

export function FiguresPage() {
  const { isMonitored } = useProject();
  const { report, of } = route.value.query;
  if (report) return <OfReport reportId={report} />;
  return of === "estimate" || !isMonitored ? <OfEstimate /> : <OfPeriod />;
}

function OfPeriod() {
  const { id, etag } = useProject();
  const periods = usePeriods();
  const period = periods.data?.chosen;
  const result = useLoad(async () => period && reporting.result(id, period), [id, etag, period]);
  return (
    <Page
      title={t("nav.figures")}
      lead={t("figures.lead")}
      actions={periods.data && <PeriodPicker {...periods.data} />}
    >
      <Loaded of={periods}>
        {() => <Calculated of={result}>{(found) => found && <Explorer outcome={found} />}</Calculated>}
      </Loaded>
    </Page>
  );
}

function OfEstimate() {
  const { id, etag } = useProject();
  const estimate = useLoad(() => reporting.estimate(id), [id, etag]);
  return (
    <Page title={t("nav.figures")} lead={t("figures.ofEstimate")}>
      <Calculated of={estimate}>{(found) => <Explorer outcome={found} />}</Calculated>
    </Page>
  );
}

function OfReport({ reportId }: { reportId: string }) {
  const { link } = useProject();
  const load = useLoad(
    () => Promise.all([reporting.report(reportId), reporting.reportedResult(reportId)]),
    [reportId],
  );
  const report = load.data?.[0];
  const lead =
    report &&
    t("figures.ofReport", {
      period: report.period ? formatPeriod(report.period) : t("subject.estimate"),
      position: report.ledger.position,
    });
  return (
    <Page
      title={t("nav.figures")}
      lead={lead}
      back={{ href: link(["reports", reportId]), label: report ? reportName(report) : t("report") }}
    >
      <Loaded of={load}>{([, outcome]) => <Explorer outcome={outcome} />}</Loaded>
    </Page>
  );
}

function Explorer({ outcome }: { outcome: Result | Estimate }) {
  const { steps, query } = route.value;
  const graph = useGraph(outcome.trace);
  const hrefOf = (figure?: string) => href(steps, { ...query, figure });
  const figure = query.figure ? graph?.find(query.figure) : undefined;
  useEffect(() => scrollTo(0, 0), [figure]);
  if (graph && figure) return <FigureView graph={graph} figure={figure} hrefOf={hrefOf} />;
  const traced = graph?.linker(hrefOf) ?? untraced;
  return (
    <>
      {query.figure && <Notice tone="warning">{t("figure.unknown")}</Notice>}
      {outcome.type === "estimate" && <EstimateView estimate={outcome} traced={traced} />}
      {outcome.type === "methane_fraction" && <FractionYears years={outcome.years} traced={traced} />}
      {outcome.type === "reductions" && (
        <>
          <div class="columns">
            <Balance result={outcome} traced={traced} />
            <Vintages vintages={outcome.vintages} />
          </div>
          <Slices result={outcome} traced={traced} />
          <CrossChecks checks={outcome.cross_checks} />
        </>
      )}
      {outcome.type !== "estimate" && (
        <Card title={t("findings")}>
          <Findings findings={outcome.findings} actions />
        </Card>
      )}
      {outcome.conditions.length > 0 && (
        <Card title={t("eligibility")}>
          <Conditions conditions={outcome.conditions} />
        </Card>
      )}
      {outcome.trace && <Parameters parameters={outcome.trace.parameters} />}
      {outcome.trace && <Rulings rulings={outcome.trace.rulings} />}
    </>
  );
}
