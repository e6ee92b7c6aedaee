/** A result's figures. `traced` gives the address at which one is worked out, if the trace has it. */
import type { Reporting } from "../../api";
import { Badge } from "../../design";
import { formatNumber, formatPeriod } from "../../i18n";
import type { Reductions } from "../api/types";
import type { Traced } from "../figures/graph";
import { type Bar, Bars } from "../parts/Bars";
import { signed, TCO2E, tonnes } from "../parts/format";
import { Card } from "../parts/layout";
import { type Column, Table } from "../parts/Table";
import { t } from "../text";
import { resultName } from "./Difference";

type Slice = Reductions["slices"][number];

export function linked(text: string, href?: string) {
  return href ? <a href={href}>{text}</a> : text;
}

/** A waterfall: the baseline, less each thing that is taken off it, down to whole credits. */
export function Balance({ result, traced }: { result: Reductions; traced: Traced }) {
  let left = result.baseline_tco2e;
  const total = (key: string, to: number, decimals = 1): Bar => ({
    label: resultName(key),
    to,
    text: tonnes(to, decimals),
    tone: "total",
    href: traced(key),
  });
  function less([key, amount]: [string, number]): Bar[] {
    left -= amount;
    return amount
      ? [
          {
            label: resultName(key),
            from: left + amount,
            to: left,
            text: tonnes(-amount),
            tone: "loss",
            href: traced(key),
          },
        ]
      : [];
  }
  const sources = Object.entries(result.project_by_source).map(([name, amount]): [string, number] => [
    `project_by_source.${name}`,
    amount,
  ]);
  const bars = [
    { ...total("baseline_tco2e", left), tone: "gain" as const },
    ...sources.flatMap(less),
    ...less(["leakage_tco2e", result.leakage_tco2e]),
    ...less(["withheld_tco2e", result.withheld_tco2e]),
    total("reductions_tco2e", result.reductions_tco2e),
    ...less(["deficit_tco2e", result.deficit_tco2e]),
    total("creditable_tco2e", result.creditable_tco2e, 0),
  ];
  return (
    <Card title={t("balance")} lead={t("balance.lead")}>
      <Bars bars={bars} />
    </Card>
  );
}

export function Slices({ result, traced }: { result: Reductions; traced: Traced }) {
  function column(key: string, of: (slice: Slice) => number | undefined): Column<Slice> | false {
    const cell = (slice: Slice) => linked(tonnes(of(slice) ?? 0), traced(key, slice.period.from));
    return result.slices.some(of) && { head: resultName(key), numeric: true, cell };
  }
  return (
    <Card title={t("slices")} lead={TCO2E}>
      <Table
        label={t("slices")}
        rows={result.slices}
        pageSize={16}
        columns={[
          { head: t("period"), cell: (slice) => <span class="nowrap">{formatPeriod(slice.period)}</span> },
          column("baseline_tco2e", (slice) => slice.baseline_tco2e),
          ...Object.keys(result.project_by_source).map((name) =>
            column(`project_by_source.${name}`, (slice) => slice.project_by_source[name]),
          ),
          column("leakage_tco2e", (slice) => slice.leakage_tco2e),
          column("withheld_tco2e", (slice) => slice.withheld_tco2e),
          {
            head: t("result.reductions_tco2e"),
            numeric: true,
            cell: (slice) => <strong>{tonnes(slice.reductions_tco2e)}</strong>,
          },
        ]}
      />
    </Card>
  );
}

export function Vintages({ vintages }: { vintages: Reporting["Vintage"][] }) {
  return (
    <Card title={t("vintages")}>
      <Table
        label={t("vintages")}
        rows={vintages}
        columns={[
          { head: t("year"), cell: (row) => row.year },
          {
            head: `${t("result.reductions_tco2e")} (${TCO2E})`,
            numeric: true,
            cell: (row) => tonnes(row.reductions_tco2e),
          },
          {
            head: t("result.creditable_tco2e"),
            numeric: true,
            cell: (row) => tonnes(row.creditable_tco2e, 0),
          },
        ]}
      />
    </Card>
  );
}

export function FractionYears({ years, traced }: { years: Reporting["FractionYear"][]; traced: Traced }) {
  const percent = (key: "mean" | "lower_bound") => (row: Reporting["FractionYear"]) => {
    const fraction = row[key];
    return fraction === null
      ? "–"
      : linked(`${formatNumber(100 * fraction, 2)} %`, traced(`years.${row.year}.${key}`));
  };
  return (
    <Card title={t("fraction")} lead={t("fraction.lead")}>
      <Table
        label={t("fraction")}
        rows={years}
        columns={[
          { head: t("projectYear"), cell: (row) => row.year },
          { head: t("result.samples"), numeric: true, cell: (row) => row.samples },
          { head: t("result.mean"), numeric: true, cell: percent("mean") },
          { head: t("result.lower_bound"), numeric: true, cell: percent("lower_bound") },
        ]}
      />
    </Card>
  );
}

export function CrossChecks({ checks }: { checks: Reductions["cross_checks"] }) {
  if (!checks.length) return null;
  return (
    <Card title={t("crossChecks")}>
      <Table
        label={t("crossChecks")}
        rows={checks}
        columns={[
          { head: t("what"), cell: (row) => `${row.title} (${row.unit})` },
          { head: t("period"), cell: (row) => formatPeriod(row.period) },
          { head: t("crossChecks.recorded"), numeric: true, cell: (row) => tonnes(row.recorded) },
          { head: t("crossChecks.invoiced"), numeric: true, cell: (row) => tonnes(row.invoiced) },
          {
            head: t("change"),
            numeric: true,
            cell: (row) => (
              <Badge tone={row.agrees ? "good" : "warning"}>{`${signed(row.difference_pct)} %`}</Badge>
            ),
          },
        ]}
      />
    </Card>
  );
}
