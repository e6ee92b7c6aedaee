/** What stops an import, its bad rows, and what deserves a look. */
import { Notice, SelectField } from "../../design";
import { Card } from "../parts/layout";
import { sentence } from "../parts/loading";
import { Pager, useSlices } from "../parts/paging";
import { Table } from "../parts/Table";
import { t } from "../text";
import type { Fault, Outcome } from "./api";
import { Question, type SheetProps, TableQuestion, unitsOf } from "./questions";
import { faultPlace, placeName } from "./wording";

interface FaultsProps {
  faults: Fault[];
  tone: "danger" | "warning";
  sheetOf: (fault: Fault) => SheetProps;
}

export function Faults({ faults, tone, sheetOf }: FaultsProps) {
  const pages = useSlices(faults, 10);
  if (!faults.length) return null;
  return (
    <Card title={t(tone === "danger" ? "import.problems" : "import.warnings", { count: faults.length })}>
      {pages.items.map((fault) => (
        <Notice key={JSON.stringify(fault)} tone={tone} title={faultPlace(fault)}>
          <p>{sentence(fault.cause)}</p>
          <Remedy fault={fault} {...sheetOf(fault)} />
        </Notice>
      ))}
      <Pager of={pages} />
    </Card>
  );
}

function Remedy({ fault: { remedy, column }, ...props }: SheetProps & { fault: Fault }) {
  const units = column && unitsOf(props, column);
  if (!remedy) return null;
  if (remedy === "date_order" || remedy === "decimal" || remedy === "encoding")
    return <Question name={remedy} about={props.about} open />;
  if (remedy === "table" || remedy === "sheet") return <TableQuestion {...props} />;
  if (remedy === "unit") return units ? <SelectField label={t("unit")} {...units} /> : null;
  return <p class="small">{t(`import.remedy.${remedy}`)}</p>;
}

export function BadRows({ outcome: { bad_rows: faults, bad_row_count: count } }: { outcome: Outcome }) {
  if (!count) return null;
  const title = t("import.badRows", { count });
  return (
    <Card title={title} lead={faults.length < count && t("import.firstListed", { count: faults.length })}>
      <Table
        label={title}
        rows={faults}
        pageSize={20}
        columns={[
          { head: t("file"), cell: placeName },
          { head: t("import.row"), cell: (fault) => fault.row, numeric: true },
          { head: t("import.column"), cell: (fault) => fault.column },
          { head: t("import.cause"), cell: (fault) => sentence(fault.cause) },
        ]}
      />
    </Card>
  );
}
