import type { Estimate } from "../api/types";
import { type Traced, untraced } from "../figures/graph";
import { Bars } from "../parts/Bars";
import { Chart } from "../parts/Chart";
import { figure, TCO2E, tonnes } from "../parts/format";
import { Card, Stat } from "../parts/layout";
import { type Column, Table } from "../parts/Table";
import { Findings } from "../results/Findings";
import { linked } from "../results/tables";
import { t } from "../text";

type Year = Estimate["years"][number];

const range = (low: number, high: number) =>
  t("range", { low: tonnes(Math.min(low, high), 0), high: tonnes(Math.max(low, high), 0) });

export function EstimateView({ estimate, traced = untraced }: { estimate: Estimate; traced?: Traced }) {
  const { years, uncertainty, representative_year } = estimate;
  const column = (
    key: "baseline_tco2e" | "project_tco2e" | "leakage_tco2e" | "reductions_tco2e",
  ): Column<Year> => ({
    head: t(`result.${key}`),
    numeric: true,
    cell: (row) => linked(tonnes(row[key]), traced(`total_${key}`, row.year)),
  });
  return (
    <>
      <div class="columns stats">
        <Stat
          label={t("result.average_reductions_tco2e")}
          value={tonnes(estimate.average_reductions_tco2e, 0)}
          unit={TCO2E}
          href={traced("average_reductions_tco2e")}
          note={t("estimate.range", { range: range(uncertainty.low_tco2e, uncertainty.high_tco2e) })}
        />
        {representative_year && (
          <Stat
            label={t("estimate.representative", { year: String(representative_year) })}
            value={tonnes(estimate.reported_reductions_tco2e, 0)}
            unit={TCO2E}
          />
        )}
        <Stat
          label={t("estimate.total", { count: years.length })}
          value={tonnes(estimate.total_reductions_tco2e, 0)}
          unit={TCO2E}
          href={traced("total_reductions_tco2e")}
          note={t("estimate.noCredits")}
        />
      </div>
      <div class="columns">
        <Card title={t("estimate.byYear")} lead={t("estimate.byYearLead")}>
          <Chart
            label={t("estimate.byYear")}
            axis={{ label: t("year"), type: "whole", values: years.map(({ year }) => year) }}
            lines={[
              { label: t("estimate.low"), style: "bound", values: years.map((row) => row.low_tco2e) },
              { label: t("estimate.high"), style: "bound", values: years.map((row) => row.high_tco2e) },
              { label: t("result.reductions_tco2e"), values: years.map((row) => row.reductions_tco2e) },
            ]}
          />
        </Card>
        <Drivers drivers={uncertainty.drivers} />
      </div>
      <Card title={t("estimate.years")} lead={TCO2E}>
        <Table
          label={t("estimate.years")}
          rows={years}
          pageSize={15}
          columns={[
            { head: t("year"), cell: (row) => row.year },
            years.some((row) => row.waste_t) && {
              head: t("estimate.waste"),
              numeric: true,
              cell: (row) => tonnes(row.waste_t, 0),
            },
            column("baseline_tco2e"),
            column("project_tco2e"),
            years.some((row) => row.leakage_tco2e) && column("leakage_tco2e"),
            column("reductions_tco2e"),
          ]}
        />
      </Card>
      <Departures departures={estimate.departures} />
      <Card title={t("estimate.findings")}>
        <Findings findings={estimate.findings} />
      </Card>
    </>
  );
}

function Drivers({ drivers }: Pick<Estimate["uncertainty"], "drivers">) {
  if (!drivers.length) return null;
  const bars = drivers
    .slice(0, 7)
    .map(({ label, reductions_at_low_tco2e: from, reductions_at_high_tco2e: to }) => ({
      label,
      from,
      to,
      text: range(from, to),
    }));
  return (
    <Card title={t("estimate.drivers")} lead={t("estimate.driversLead")}>
      <Bars bars={bars} fromZero={false} />
    </Card>
  );
}

function Departures({ departures }: Pick<Estimate, "departures">) {
  if (!departures.length) return null;
  return (
    <Card title={t("estimate.departures")}>
      <Table
        label={t("estimate.departures")}
        rows={departures}
        columns={[
          { head: t("what"), cell: (row) => row.label },
          { head: t("value"), numeric: true, cell: (row) => `${figure(row.value)} ${row.unit}` },
          { head: t("parameters.default"), numeric: true, cell: (row) => figure(row.default) },
          { head: t("source"), cell: (row) => row.default_source },
        ]}
      />
    </Card>
  );
}
