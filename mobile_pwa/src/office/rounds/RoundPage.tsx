/** One round: how far it has come, what is missing, and how its plan was drawn. */
import { ClipboardList, UserCheck } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { Button } from "../../design";
import { SiteMap } from "../../design/SiteMap";
import { formatDate, formatDateTime, formatPeriod, roundName } from "../../i18n";
import { capture } from "../api/capture";
import type { Round } from "../api/types";
import { ActionButton, FormDialog, Opens } from "../parts/actions";
import { Legend } from "../parts/Legend";
import { Bullets, Card, Facts, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";
import { Assignees } from "./Assignees";
import { Reserves, Unmeasured, Verdicts } from "./Outcome";
import { RoundProgress, RoundState } from "./state";

const DONE = "#2f8a5f";
const TO_DO = "#fff";
const UNMEASURED = "#66746e";

export function RoundPage({ roundId }: { roundId: string }) {
  const { id, link, canManage } = useProject();
  const load = useLoad(() => capture.round(id, roundId), [id, roundId]);
  const round = load.data;
  const actions = round && (
    <>
      <Button icon={ClipboardList} href={link(["readings"], { round_id: round.id })}>
        {t("nav.readings")}
      </Button>
      {canManage && (
        <Opens
          icon={UserCheck}
          dialog={(close) => <Assign round={round} onDone={load.reload} onClose={close} />}
        >
          {t("round.assign")}
        </Opens>
      )}
      {canManage && (
        <ActionButton
          action={() => capture.changeRound(id, round, { closed: !round.closed }).finally(load.reload)}
        >
          {t(round.closed ? "round.reopen" : "round.close")}
        </ActionButton>
      )}
    </>
  );
  return (
    <Page
      title={round ? roundName(round.kind) : t("round")}
      lead={round && formatPeriod(round.period)}
      back={{ href: link(["rounds"]), label: t("nav.rounds") }}
      actions={actions}
    >
      <Loaded of={load}>
        {(loaded) => (
          <>
            <Summary round={loaded} />
            <Verdicts round={loaded} />
            <Unmeasured round={loaded} />
            <div class="columns">
              <Stops round={loaded} />
              <Missing round={loaded} />
            </div>
            <Card title={t("round.plan")} lead={t("round.seed", { seed: String(loaded.seed) })}>
              <p>{loaded.plan.explanation}</p>
              <Bullets lines={loaded.plan.steps.map(({ text }) => text)} />
            </Card>
            <Reserves round={loaded} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Summary({ round }: { round: Round }) {
  const { siteTime } = useProject();
  const { days } = round.progress;
  return (
    <div class="card">
      <Facts
        facts={[
          [t("status"), <RoundState key="state" round={round} />],
          [t("round.progress"), <RoundProgress key="progress" round={round} />],
          [t("round.assigned"), round.assigned_to.join(", ") || t("round.anyone")],
          [
            t("round.days"),
            days.length > 3
              ? t("days", { count: days.length })
              : days.map((day) => formatDate(day)).join(", "),
          ],
          [t("round.opened"), `${siteTime(round.opened_at)} · ${round.opened_by}`],
        ]}
      />
    </div>
  );
}

function Stops({ round }: { round: Round }) {
  const { project } = useProject();
  const markers = useMemo(() => {
    const { missing, unmeasured, called_reserves } = round.progress;
    const fills = new Map<string, string>([
      ...missing.map(({ zone, stop }) => [`${zone}/${stop}`, TO_DO] as const),
      ...unmeasured.map(({ zone, stop }) => [`${zone}/${stop}`, UNMEASURED] as const),
    ]);
    return [...round.plan.stops, ...called_reserves].flatMap(({ name, zone, lat, lon }) => {
      const id = `${zone ?? null}/${name}`;
      return lat == null || lon == null
        ? []
        : [{ id, label: name, caption: name, lat, lon, fill: fills.get(id) ?? DONE }];
    });
  }, [round]);
  if (!markers.length) return null;
  return (
    <Card title={t("round.stops")}>
      <SiteMap label={t("round.map")} zones={project.zones} markers={markers} />
      <Legend
        entries={[
          [DONE, t("round.done")],
          [TO_DO, t("round.toDo")],
          [UNMEASURED, t("round.unmeasured")],
        ]}
      />
    </Card>
  );
}

function Missing({ round: { plan, progress } }: { round: Round }) {
  const dueAt = new Map(
    plan.stops.flatMap(({ name, due_at }) => (due_at ? [[name, formatDateTime(due_at)]] : [])),
  );
  if (!progress.missing.length && progress.unmeasured.length) return null;
  return (
    <Card title={t("round.missing")}>
      <Table
        label={t("round.missing")}
        rows={progress.missing}
        pageSize={10}
        empty={t("round.nothingMissing")}
        columns={[
          { head: t("round.stop"), cell: (row) => row.stop },
          progress.missing.some((row) => row.zone) && { head: t("zone"), cell: (row) => row.zone },
          { head: t("when"), cell: (row) => dueAt.get(row.stop) ?? t.or(`need.${row.need}`, row.need) },
          {
            head: t("nav.readings"),
            numeric: true,
            cell: (row) => t("haveOfNeed", { have: row.have, need: row.count }),
          },
        ]}
      />
    </Card>
  );
}

function Assign({ round, onDone, onClose }: { round: Round; onDone: () => void; onClose: () => void }) {
  const { id } = useProject();
  const [names, setNames] = useState(round.assigned_to);
  return (
    <FormDialog
      title={t("round.assign")}
      submit={t("save")}
      onSubmit={() => capture.changeRound(id, round, { assigned_to: names }).finally(onDone)}
      onClose={onClose}
    >
      <Assignees value={names} onChange={setNames} />
    </FormDialog>
  );
}
