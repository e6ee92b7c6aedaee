/** Tokens and phones that are refused until someone speaks for them. */
import { useEffect } from "preact/hooks";
import type { Capture } from "../../api";
import { formatDate } from "../../i18n";
import { accounts } from "../api/accounts";
import { Confirms } from "../parts/actions";
import { Card } from "../parts/layout";
import { Failure, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { roleIn } from "../shell/session";
import { t } from "../text";

type PausedToken = Capture["PausedToken"];

const CAUSES = ["maker_left", "restored"] as const;
const MOST_AT_ONCE = 1_000;

/** Of a project or, with none named, of the whole installation. It asks again whenever `after` changes. */
export function Paused({
  projectId,
  after,
  onDone,
}: {
  projectId?: string;
  after: unknown;
  onDone?: () => void;
}) {
  const paused = useLoad(() => accounts.pausedTokens(projectId), [projectId]);
  useEffect(() => void paused.reload(), [after]);
  if (paused.error) return <Failure error={paused.error} retry={paused.reload} />;

  async function decide(what: "resume" | "revoke", which: PausedToken[]) {
    const ids = which.map((token) => token.id);
    while (ids.length) await accounts.decidePaused(projectId, { [what]: ids.splice(0, MOST_AT_ONCE) });
    onDone?.();
    await paused.reload();
  }

  return CAUSES.map((cause) => {
    const rows = (paused.data ?? []).filter((token) => token.paused === cause);
    if (rows.length === 0) return null;
    const mayResume = cause === "maker_left" || !projectId || roleIn(projectId) === "admin";
    const resume = (verb: string, title: string, which: PausedToken[]) =>
      mayResume && (
        <Confirms
          verb={verb}
          title={title}
          consequence={t(`paused.${cause}.means`)}
          action={() => decide("resume", which)}
        />
      );
    const buttons = (row: PausedToken) => (
      <>
        {resume(t(`paused.${cause}.one`), row.name, [row])}
        <Confirms
          verb={t("revoke")}
          title={row.name}
          consequence={t(row.kind === "device" ? "phones.revokeMeans" : "tokens.revokeMeans")}
          action={() => decide("revoke", [row])}
        />
      </>
    );
    const title = t(`paused.${cause}`);
    const all = rows.length > 1 && resume(t(`paused.${cause}.all`, { count: rows.length }), title, rows);
    return (
      <Card key={cause} title={title} lead={t(`paused.${cause}.lead`)} actions={all}>
        <Table
          label={title}
          rows={rows}
          pageSize={15}
          columns={[
            { head: t("name"), cell: (row) => <strong>{row.name}</strong> },
            {
              head: t("what"),
              cell: (row) => t(`paused.kind.${row.kind}`, { role: t(`role.${row.role}`) }),
            },
            !projectId && { head: t("project"), cell: (row) => row.project_id },
            { head: t("madeBy"), cell: (row) => row.created_by },
            { head: t("when"), cell: (row) => formatDate(row.created_at) },
            { cell: buttons },
          ]}
        />
      </Card>
    );
  });
}
