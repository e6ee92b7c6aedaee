import { Plus, Route } from "lucide-preact";
import { Empty } from "../../design";
import { formatPeriod, roundName } from "../../i18n";
import { capture } from "../api/capture";
import { Opens } from "../parts/actions";
import { Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";
import { OpenRound } from "./OpenRound";
import { RoundPage } from "./RoundPage";
import { RoundProgress, RoundState } from "./state";

export function RoundsPage({ item }: { item?: string }) {
  return item ? <RoundPage key={item} roundId={item} /> : <RoundList />;
}

function RoundList() {
  const { id, canManage, link } = useProject();
  const rounds = useLoad(() => capture.rounds(id), [id]);
  const add = canManage && (
    <Opens variant="primary" icon={Plus} dialog={(close) => <OpenRound onClose={close} />}>
      {t("rounds.open")}
    </Opens>
  );
  return (
    <Page title={t("nav.rounds")} lead={t("rounds.lead")} actions={add}>
      <div class="card stack">
        <Loaded of={rounds}>
          {(items) =>
            items.length ? (
              <Table
                label={t("nav.rounds")}
                rows={[...items].sort((a, b) => b.period.from.localeCompare(a.period.from))}
                pageSize={20}
                columns={[
                  {
                    head: t("round"),
                    cell: (round) => <a href={link(["rounds", round.id])}>{roundName(round.kind)}</a>,
                  },
                  { head: t("period"), cell: (round) => formatPeriod(round.period) },
                  { head: t("status"), cell: (round) => <RoundState round={round} /> },
                  { head: t("round.progress"), cell: (round) => <RoundProgress round={round} /> },
                  {
                    head: t("round.assigned"),
                    cell: (round) => round.assigned_to.join(", ") || t("round.anyone"),
                  },
                ]}
              />
            ) : (
              <Empty icon={Route} title={t("rounds.none")}>
                <p>{t("rounds.noneHint")}</p>
              </Empty>
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
