/** What earlier imports have left: their original files, and the saved mappings. */
import { Download } from "lucide-preact";
import { Button } from "../../design";
import { formatNumber } from "../../i18n";
import { capture, links } from "../api/capture";
import { bodyOf } from "../history/Entry";
import { Confirms } from "../parts/actions";
import { Card } from "../parts/layout";
import { Loaded } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";
import type { Mapping } from "./api";
import { tableName } from "./wording";

export function PastImports() {
  const { id, siteTime } = useProject();
  const pages = usePages((after) => capture.ledger(id, { type: "file", limit: 20, after }), [id]);
  return (
    <Card title={t("import.past")} lead={t("import.pastLead")}>
      <Loaded of={pages}>
        {({ items }) => (
          <Table
            label={t("import.past")}
            rows={items.map((entry) => ({ entry, file: bodyOf(entry) }))}
            empty={t("import.pastNone")}
            columns={[
              { head: t("file"), cell: ({ file }) => <strong>{String(file.name)}</strong> },
              { head: t("when"), cell: ({ entry }) => siteTime(entry.received_at) },
              { head: t("who"), cell: ({ entry }) => entry.author },
              {
                head: t("import.size"),
                cell: ({ file }) => `${formatNumber(Math.ceil(Number(file.size_bytes) / 1_000))} kB`,
                numeric: true,
              },
              {
                cell: ({ file }) => (
                  <Button
                    variant="quiet"
                    icon={Download}
                    href={links.file(id, String(file.sha256))}
                    download=""
                  >
                    {t("download")}
                  </Button>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      <Pager of={pages} />
    </Card>
  );
}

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
