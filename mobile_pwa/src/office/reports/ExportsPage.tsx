import { Download } from "lucide-preact";
import { Button } from "../../design";
import { reporting } from "../api/reporting";
import { Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";

export function ExportsPage() {
  const { id } = useProject();
  const exports = useLoad(() => reporting.exports(id), [id]);
  return (
    <Page title={t("nav.exports")} lead={t("exports.lead")}>
      <div class="card">
        <Loaded of={exports}>
          {({ items }) => (
            <Table
              label={t("nav.exports")}
              rows={items}
              columns={[
                { head: t("what"), cell: (file) => <strong>{file.title}</strong> },
                { head: t("file"), cell: (file) => <code>{file.name.replace(/.*\//, "")}</code> },
                {
                  cell: (file) => (
                    <Button variant="quiet" icon={Download} href={file.path} download="">
                      {t("download")}
                    </Button>
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </div>
    </Page>
  );
}
