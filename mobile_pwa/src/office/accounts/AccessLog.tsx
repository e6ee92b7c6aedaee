import { formatDateTime } from "../../i18n";
import { accounts } from "../api/accounts";
import { readable } from "../parts/format";
import { Card } from "../parts/layout";
import { Loaded } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { Table } from "../parts/Table";
import { t } from "../text";

export function AccessLog({ projectId }: { projectId?: string }) {
  const events = usePages((after) => accounts.audit(projectId, after), [projectId]);
  return (
    <Card title={t("admin.log")} lead={t("admin.logLead")}>
      <Loaded of={events}>
        {({ items }) => (
          <Table
            label={t("admin.log")}
            rows={items}
            empty={t("admin.logEmpty")}
            columns={[
              { head: t("when"), cell: (row) => formatDateTime(row.at) },
              { head: t("who"), cell: (row) => row.author },
              {
                head: t("what"),
                cell: (row) => `${readable(row.action.replaceAll(".", " "))}: ${row.subject}`,
              },
              !projectId && { head: t("project"), cell: (row) => row.project_id },
            ]}
          />
        )}
      </Loaded>
      <Pager of={events} />
    </Card>
  );
}
