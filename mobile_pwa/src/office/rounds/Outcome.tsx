/** Whether a round's quarter or month will count, and what stands in for the stops that could not be measured. */
import { Badge, Notice } from "../../design";
import { common, formatPeriod, translator } from "../../i18n";
import { rounds } from "../../i18n/en/field/rounds";
import { quotaNotes, quotaText, verdictTitle } from "../../i18n/verdicts";
import type { Round } from "../api/types";
import { Bullets, Card } from "../parts/layout";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";

/** The phone's own sentences, so that the office reads what the technician does. */
const words = translator(rounds);

/** Those that have not begun are left out, but for the first: a year's round has twelve. */
export function Verdicts({ round: { verdicts } }: { round: Round }) {
  const { today } = useProject();
  const begun = verdicts.filter(({ period }, at) => at === 0 || period.from <= today);
  return (
    <>
      {begun.reverse().map((verdict) => (
        <Notice
          key={verdict.period.from}
          tone={verdict.counts ? "good" : verdict.period.to < today ? "warning" : "info"}
          title={`${verdictTitle(words, verdict)} · ${formatPeriod(verdict.period)}`}
        >
          <Bullets
            lines={verdict.quotas.map((quota) => {
              const over = quota.have - quota.need;
              const spare = over > 0 && quota.of !== "samples" ? over : undefined;
              return [quotaText(words, quota), ...quotaNotes(words, quota, spare)].join(" ");
            })}
          />
        </Notice>
      ))}
    </>
  );
}

export function Unmeasured({ round: { kind, plan, progress } }: { round: Round }) {
  const { link } = useProject();
  if (!progress.unmeasured.length) return null;
  const isFromBefore = !plan.reserves && ["vent", "surface", "campaign"].includes(kind);
  return (
    <Card title={t("round.unmeasured")} lead={isFromBefore && t("round.noReserves")}>
      <Table
        label={t("round.unmeasured")}
        rows={progress.unmeasured}
        pageSize={10}
        columns={[
          {
            head: t("round.stop"),
            cell: (row) => <a href={link(["readings", row.reading_id])}>{row.stop}</a>,
          },
          { head: t("round.cause"), cell: (row) => common.or(`cause.${row.cause}`, row.cause) },
          { head: t("round.reserve"), cell: (row) => row.reserve ?? t("round.noReserve") },
        ]}
      />
    </Card>
  );
}

export function Reserves({ round: { plan, progress } }: { round: Round }) {
  if (!plan.reserves?.length) return null;
  const called = new Set(progress.called_reserves.map(({ zone, name }) => `${zone}/${name}`));
  return (
    <Card title={t("round.reserves")}>
      <Table
        label={t("round.reserves")}
        rows={plan.reserves}
        pageSize={5}
        columns={[
          { head: t("round.reserve"), cell: (row) => row.name },
          { head: t("zone"), cell: (row) => row.zone },
          {
            head: t("status"),
            cell: ({ zone, name }) =>
              called.has(`${zone}/${name}`) ? (
                <Badge tone="info">{t("round.reserveCalled")}</Badge>
              ) : (
                t("round.reserveWaiting")
              ),
          },
        ]}
      />
    </Card>
  );
}
