import type { Reporting } from "../../api";
import { figure, readable, signed, tonnes } from "../parts/format";
import { sentence } from "../parts/loading";
import { Table } from "../parts/Table";
import { t } from "../text";

/** What a result's key is called: "baseline_tco2e", "project_by_source.fuel", "vintages.2024.reductions_tco2e". */
export function resultName(key: string): string {
  const [table, year, column] = key.split(".");
  if (column)
    return `${resultName(column)}, ${table === "years" ? t("place.projectYear", { year: year ?? "" }) : year}`;
  return t.or(`result.${key}`, readable(key));
}

export function tonnesChanged(difference: Reporting["Difference"]): string {
  if (difference.refusal) return sentence(difference.refusal);
  if (!difference.figures.length) return t("difference.none");
  if (difference.figures.every(({ figure }) => figure.startsWith("years."))) return t("difference.fraction");
  return t("difference.tonnes", {
    tonnes: signed(difference.reductions_tco2e),
    credits: signed(difference.creditable_tco2e, 0),
  });
}

export function DifferenceTable({ difference }: { difference: Reporting["Difference"] }) {
  const shown = (key: string, value: number | null) =>
    value === null
      ? "–"
      : key.startsWith("years.")
        ? figure(value, 4)
        : tonnes(value, key.includes("creditable") ? 0 : 2);
  return (
    <Table
      label={t("difference.figures")}
      rows={difference.figures}
      columns={[
        { head: t("figure"), cell: (row) => resultName(row.figure) },
        { head: t("before"), numeric: true, cell: (row) => shown(row.figure, row.before) },
        { head: t("after"), numeric: true, cell: (row) => shown(row.figure, row.after) },
        {
          head: t("change"),
          numeric: true,
          cell: (row) => signed(row.difference, Number.isInteger(row.difference) ? 0 : 2),
        },
      ]}
    />
  );
}
