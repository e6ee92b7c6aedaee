import { Badge } from "../../design";
import type { Trace } from "../api/types";
import { figure, placeName } from "../parts/format";
import { Bullets, Card } from "../parts/layout";
import { Table } from "../parts/Table";
import { t } from "../text";
import { Formula } from "./Formula";
import { variableAt } from "./symbolsAt";

export function Parameters({ parameters }: Pick<Trace, "parameters">) {
  if (!parameters.length) return null;
  return (
    <Card title={t("parameters")}>
      <Table
        label={t("parameters")}
        rows={parameters.map((row) => ({ ...row, variable: variableAt(row.variable, row.place) }))}
        pageSize={15}
        columns={[
          { head: t("figure.symbol"), cell: (row) => <Formula text={row.variable.symbol} /> },
          {
            head: t("what"),
            cell: (row) => (
              <>
                {row.variable.label} <span class="muted small">{placeName(row.place)}</span>
              </>
            ),
          },
          {
            head: t("value"),
            cell: ({ value, variable, spread }) => (
              <>
                {typeof value === "number" ? `${figure(value)}\u00a0${variable.unit}` : value}
                {spread && (
                  <div class="muted small">
                    {t("parameters.spread", {
                      count: figure(spread.count),
                      least: figure(spread.least),
                      greatest: figure(spread.greatest),
                    })}
                  </div>
                )}
              </>
            ),
          },
          {
            head: t("source"),
            cell: (row) => (
              <>
                {row.source} {row.is_default && <Badge>{t("parameters.default")}</Badge>}
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

export function Rulings({ rulings }: Pick<Trace, "rulings">) {
  if (!rulings.length) return null;
  return (
    <Card title={t("rulings")} lead={t("rulings.lead")}>
      <Bullets lines={rulings.map(({ text }) => text)} />
    </Card>
  );
}
