/** Answers one question: will this period earn its credits? */
import { Notice } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Finding, Reductions, Result } from "../api/types";
import { EstimatePage } from "../estimate/EstimatePage";
import { type Traced, untraced, useGraph } from "../figures/graph";
import { addDays, quarterOf, spanOf } from "../parts/days";
import { TCO2E, tonnes } from "../parts/format";
import { Card, Page, Stat } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { PeriodPicker, usePeriods } from "../projects/period";
import { Calculated } from "../results/Calculated";
import { Findings } from "../results/Findings";
import { Balance, FractionYears } from "../results/tables";
import { WellsAtLimits } from "../setup/limits";
import { t } from "../text";
import { AdviceCard } from "./AdviceCard";
import { Completeness } from "./Completeness";
import { FluxMaps } from "./FluxMaps";
import { ToDo } from "./ToDo";

export function DashboardPage() {
  return useProject().isMonitored ? <Dashboard /> : <EstimatePage />;
}

function Dashboard() {
  const { id, etag, project, link } = useProject();
  const periods = usePeriods();
  const period = periods.data?.chosen;
  const load = useLoad(async () => period && reporting.result(id, period), [id, etag, period]);
  const result = load.data;
  const traced =
    useGraph(result?.trace)?.linker((figure) => link(["figures"], { ...period, figure })) ?? untraced;
  return (
    <Page
      title={t("nav.dashboard")}
      lead={project.name}
      actions={periods.data && <PeriodPicker {...periods.data} />}
    >
      <WellsAtLimits />
      <Loaded of={periods}>
        {() => (
          <Calculated of={load}>{(found) => found && <Headline result={found} traced={traced} />}</Calculated>
        )}
      </Loaded>
      {result?.type === "reductions" && (
        <div class="columns">
          <Balance result={result} traced={traced} />
          <AdviceCard period={result.period} />
        </div>
      )}
      {result?.type === "reductions" && <Completeness coverage={result.coverage} />}
      {(result || load.error || periods.error) && (
        <div class="columns top">
          <ToDo reports={periods.data?.reports ?? []} period={period} />
          {result && (
            <Card title={t("findings")}>
              <Findings findings={result.findings} actions pageSize={4} />
            </Card>
          )}
        </div>
      )}
      {result?.trace && <FluxMaps trace={result.trace} period={result.period} />}
    </Page>
  );
}

function Headline({ result, traced }: { result: Result; traced: Traced }) {
  if (result.type === "methane_fraction") return <FractionYears years={result.years} traced={traced} />;
  const { reductions_tco2e: reductions, estimated_reductions_tco2e: estimated } = result;
  return (
    <>
      <Verdict result={result} />
      <div class="columns stats">
        <Stat
          label={t("result.creditable_tco2e")}
          value={tonnes(result.creditable_tco2e, 0)}
          note={t("dashboard.asDataStand")}
          href={traced("creditable_tco2e")}
        />
        <Stat
          label={t("dashboard.soFar")}
          value={tonnes(reductions, 0)}
          unit={TCO2E}
          note={t("dashboard.ofBaseline", { tonnes: tonnes(result.baseline_tco2e, 0) })}
          href={traced("reductions_tco2e")}
        />
        <AgainstEstimate reductions={reductions} estimated={estimated} />
        <Stat
          label={t("result.withheld_tco2e")}
          value={tonnes(result.withheld_tco2e, 0)}
          unit={TCO2E}
          note={t("dashboard.withheldMeans")}
          href={traced("withheld_tco2e")}
        />
      </div>
    </>
  );
}

function AgainstEstimate({ reductions, estimated }: { reductions: number; estimated?: number | null }) {
  const { link } = useProject();
  const label = t("dashboard.againstEstimate");
  if (estimated == null)
    return (
      <Stat label={label} value="–" note={t("dashboard.noEstimate")} href={link(["setup", "estimate"])} />
    );
  const share = estimated > 0 ? tonnes((100 * reductions) / estimated, 0) : "–";
  return (
    <Stat
      label={label}
      value={share}
      unit="%"
      note={t("dashboard.ofEstimate", { tonnes: tonnes(estimated, 0) })}
      href={link(["estimate"])}
    />
  );
}

/** What a report would earn today, if it stopped before the running quarter. */
function FinishedQuarters({ from }: { from: string }) {
  const { id, etag, today, link } = useProject();
  const period = { from, to: addDays(spanOf(today, 3).from, -1) };
  const { data } = useLoad(
    async () => (period.from <= period.to ? reporting.totals(id, period) : undefined),
    [id, etag, period],
  );
  if (data?.type !== "reductions") return null;
  return (
    <a href={link([], period)}>
      {t("verdict.finished", { period: formatPeriod(period), count: data.creditable_tco2e })}
    </a>
  );
}

function Verdict({ result }: { result: Reductions }) {
  const { today, link } = useProject();
  const blocking = result.findings.filter(({ severity }) => severity === "blocking");
  const quarter = quarterOf(today);
  // A round that is still to come, or a bill that has not arrived, needs time and no decision.
  const isRunning = ({ place, doubt }: Finding) =>
    !doubt && (place.first_day ? quarterOf(place.first_day) : (place.quarter ?? "")) >= quarter;
  const lasting = blocking.filter((finding) => !isRunning(finding));
  if (lasting.length) {
    return (
      <Notice tone="danger" title={t("verdict.blocked")}>
        <p>
          {t("verdict.blockedWhy", { count: blocking.length })}{" "}
          {lasting.some(({ doubt }) => doubt) && <a href={link(["review"])}>{t("verdict.review")}</a>}
        </p>
      </Notice>
    );
  }
  if (blocking.length) {
    return (
      <Notice tone="warning" title={t("verdict.running", { quarter })}>
        <p>
          {t("verdict.runningWhy")} <FinishedQuarters from={result.period.from} />
        </p>
      </Notice>
    );
  }
  if (result.creditable_tco2e === 0) {
    return (
      <Notice tone="warning" title={t("verdict.nothing")}>
        {t(result.deficit_tco2e ? "verdict.deficit" : "verdict.noReductions")}
      </Notice>
    );
  }
  return (
    <Notice tone="good" title={t("verdict.earns", { count: result.creditable_tco2e })}>
      {t("verdict.earnsWhy")}
    </Notice>
  );
}
