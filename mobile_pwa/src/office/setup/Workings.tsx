import type { Calculation } from "../../api";
import { Badge, Notice } from "../../design";
import { TCO2E, tonnes } from "../parts/format";
import { Table } from "../parts/Table";
import { t } from "../text";

/** What the alternatives and the cash flows come to, as the report will print them. */
export function Workings({ alternatives, investment }: Calculation["Workings"]) {
  const amount = (
    key: "investment" | "costs" | "revenue" | "after_use_revenue" | "tax" | "present_value",
  ) => ({
    head: t(`workings.${key}`),
    numeric: true,
    cell: (row: Calculation["DiscountedYear"]) => tonnes(row[key], 0),
  });
  return (
    <>
      {alternatives.length > 0 && <h3>{t("workings.screening")}</h3>}
      <Table
        label={t("workings.screening")}
        rows={alternatives}
        columns={[
          { head: t("field.scenario"), cell: (row) => row.title },
          {
            head: t("workings.emissions", { unit: TCO2E }),
            numeric: true,
            cell: (row) => row.emissions_tco2e_year !== null && tonnes(row.emissions_tco2e_year, 0),
          },
          {
            head: t("status"),
            cell: (row) =>
              row.is_baseline ? (
                <Badge tone="good">{t("workings.baseline")}</Badge>
              ) : (
                row.excluded && t("workings.excluded")
              ),
          },
        ]}
      />
      {investment && (
        <>
          <Notice tone="neutral">
            {t("workings.npv", { npv: tonnes(investment.npv, 0), currency: investment.currency })}
          </Notice>
          <Table
            label={t("field.investment")}
            rows={investment.years}
            pageSize={15}
            columns={[
              { head: t("year"), cell: (row) => row.year },
              ...(
                ["investment", "costs", "revenue", "after_use_revenue", "tax", "present_value"] as const
              ).map(amount),
            ]}
          />
        </>
      )}
    </>
  );
}
