/** What an import would change, or has changed. */
import { Notice, SelectField } from "../../design";
import { formatNumber } from "../../i18n";
import { ChangeList } from "../parts/ChangeList";
import { Card } from "../parts/layout";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { EffectNotice } from "../results/Effect";
import { t } from "../text";
import type { Decision, Options, Outcome } from "./api";
import { fieldName, placeName, tableName } from "./wording";

const COUNTS = ["new", "unchanged", "corrected", "held", "withdrawn", "missing"] as const;
const DECISIONS = (["hold", "correct", "add"] as const).map((value) => ({
  value,
  label: t(`import.decision.${value}`),
}));

function Differences({ of, name }: { of: Outcome["project_changes"]; name: (field: string) => string }) {
  const changes = of.map(({ field, before, after }) => ({ path: field, before, after }));
  return <ChangeList changes={changes} name={name} text={(_, value) => String(value)} />;
}

export function SetupChanges({ title, changes }: { title: string; changes: Outcome["project_changes"] }) {
  if (!changes.length) return null;
  return (
    <>
      <h3>{title}</h3>
      <Differences of={changes} name={(field) => field} />
    </>
  );
}

export function Foretold({ of }: { of: Pick<Outcome, "effect" | "effect_unknown"> }) {
  const effect = of.effect ?? (of.effect_unknown && { unknown: of.effect_unknown });
  return effect ? <EffectNotice effect={effect} /> : null;
}

export function Tallies({ outcome: { tables, project_changes: changes } }: { outcome: Outcome }) {
  const used = COUNTS.filter((name) => name === "new" || tables.some((table) => table[name]));
  return (
    <>
      <Table
        label={t("nav.readings")}
        rows={tables}
        columns={[
          { head: t("nav.readings"), cell: ({ table }) => tableName(table) },
          ...used.map((name) => ({
            head: t(`import.count.${name}`),
            cell: (table: Outcome["tables"][number]) => formatNumber(table[name]),
            numeric: true,
          })),
        ]}
      />
      {used.includes("withdrawn") && <p class="muted small">{t("import.withdrawnWhy")}</p>}
      {used.includes("missing") && <p class="muted small">{t("import.missingWhy")}</p>}
      <SetupChanges title={t("import.setupChanges")} changes={changes} />
    </>
  );
}

export type Decided = Pick<Options, "changed_rows" | "decisions">;

/** Whether all that changed is how an imported file is read. */
export const isReadAnew = (rows: Outcome["changed_rows"] = []) =>
  rows.length > 0 && rows.every((row) => row.same_file);

export function ChangedRows(props: {
  outcome: Outcome;
  decided: Decided;
  onDecide: (next: Decided) => void;
}) {
  const { outcome, decided, onDecide } = props;
  const { link } = useProject();
  const rows = outcome.changed_rows;
  if (!rows.length) return null;
  const title = t("import.changedRows", { count: rows.length });
  const decide = (id: string, decision: string) =>
    onDecide({ ...decided, decisions: { ...decided.decisions, [id]: decision as Decision } });
  return (
    <Card title={title} lead={t("import.changedWhy")}>
      {isReadAnew(rows) && <Notice title={t("import.readAnew")}>{t("import.readAnewWhy")}</Notice>}
      {rows.length > 1 && (
        <div class="fields">
          <SelectField
            label={t("import.decideAll")}
            value={decided.changed_rows}
            options={DECISIONS}
            onChange={(all) => onDecide({ changed_rows: all as Decision, decisions: {} })}
          />
        </div>
      )}
      <Table
        label={title}
        rows={rows}
        pageSize={isReadAnew(rows) ? 5 : 20}
        columns={[
          {
            head: t("import.row"),
            cell: (row) => (
              <a href={link(["readings", row.reading_id])} target="_blank" rel="noopener">
                {`${placeName(row)} · ${t("import.inRow", { row: String(row.row) })}`}
              </a>
            ),
          },
          {
            head: t("change"),
            cell: (row) => (
              <>
                <Differences of={row.differences} name={fieldName} />
                {row.was_excluded && <p class="muted small">{t("import.wasExcluded")}</p>}
              </>
            ),
          },
          {
            head: t("import.decision"),
            cell: (row) => (
              <SelectField
                label={
                  <span class="visually-hidden">{t("import.decisionFor", { row: String(row.row) })}</span>
                }
                value={decided.decisions[row.id] ?? (row.was_excluded ? "hold" : decided.changed_rows)}
                options={DECISIONS}
                onChange={(decision) => decide(row.id, decision)}
              />
            ),
          },
        ]}
      />
    </Card>
  );
}
