import { Confirms } from "../parts/actions";
import { Card } from "../parts/layout";
import { Table } from "../parts/Table";
import { t } from "../text";
import type { Mapping } from "./api";
import { tableName } from "./wording";

export function SavedMappings({
  saved,
  onDelete,
}: {
  saved: Mapping[];
  onDelete: (name: string) => unknown;
}) {
  if (!saved.length) return null;
  return (
    <Card title={t("import.mappings")} lead={t("import.mappingsLead")}>
      <Table
        label={t("import.mappings")}
        rows={saved}
        columns={[
          { head: t("name"), cell: ({ name }) => <strong>{name}</strong> },
          { head: t("import.holds"), cell: ({ table }) => table && tableName(table) },
          {
            head: t("import.knownBy"),
            cell: ({ file, columns }) => file ?? Object.keys(columns ?? {}).join(", "),
          },
          {
            cell: ({ name }) => (
              <Confirms
                verb={t("remove")}
                title={t("form.remove", { name: name ?? "" })}
                consequence={t("import.removeMapping")}
                action={() => onDelete(name ?? "")}
              />
            ),
          },
        ]}
      />
    </Card>
  );
}
