/** What wants someone's attention: rounds due, news from the field, lapsing certificates, reviews and reports. */
import type { ComponentChildren } from "preact";
import { Badge } from "../../design";
import { formatDate, formatPeriod, roundName } from "../../i18n";
import { capture } from "../api/capture";
import type { Instrument, Period, Report, Round } from "../api/types";
import { Opens } from "../parts/actions";
import { addDays, daysBetween } from "../parts/days";
import { Card } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { lifeOf, useProject } from "../projects/current";
import { isWaitingWell, placeOf, summaryOf, timeOf } from "../readings/describe";
import { ReportState, reportName } from "../reports/naming";
import { tonnesChanged } from "../results/Difference";
import { queueSizes } from "../review/queue";
import { BEFORE_START, OpenRound } from "../rounds/OpenRound";
import { RoundProgress, RoundState } from "../rounds/state";
import { t } from "../text";

/** About how long it takes to send an instrument away and get it back. */
const LAPSE_NOTICE_DAYS = 60;
/** Of the reports from the field: a page of the API, and those that are named. */
const [MOST_FETCHED, MOST_NAMED] = [1_000, 5];

function Item({
  title,
  href,
  state,
  children,
}: {
  title: string;
  href?: string;
  state?: ComponentChildren;
  children?: ComponentChildren;
}) {
  return (
    <li class="stack">
      <div class="row spread">
        <strong>{href ? <a href={href}>{title}</a> : title}</strong>
        {state}
      </div>
      {children && <div class="muted small">{children}</div>}
    </li>
  );
}

export function ToDo({ reports, period }: { reports: Report[]; period?: Period }) {
  const { id, project, link, canManage } = useProject();
  const load = useLoad(() => Promise.all([capture.rounds(id), capture.readingCounts(id)]), [id]);
  const waiting = queueSizes.value[id] ?? 0;
  return (
    <Card title={t("toDo")}>
      <Loaded of={load}>
        {([rounds, { total, by_kind }]) => (
          <ul class="items to-do">
            {reports
              .filter(
                ({ life, status }) => life === "affected" || (life === "issuing" && status === "failed"),
              )
              .map((report) => (
                <Item
                  key={report.id}
                  title={reportName(report)}
                  href={link(["reports", report.id])}
                  state={<ReportState report={report} />}
                >
                  {report.affected_by && tonnesChanged(report.affected_by)}
                </Item>
              ))}
            {waiting > 0 && (
              <Item title={t("toDo.review", { count: waiting })} href={link(["review"])}>
                {t("toDo.reviewHint")}
              </Item>
            )}
            {total === 0 && canManage && (
              <Item title={t("toDo.enrol")} href={link(["phones"])}>
                {t("readings.noneHint")}
              </Item>
            )}
            {!!by_kind.unmapped_well && <WaitingWells />}
            {!!by_kind.unmeasured && <Unmeasured period={period} />}
            <RoundsDue rounds={rounds} />
            {project.instruments.map((instrument) => (
              <Lapsing key={instrument.id} instrument={instrument} />
            ))}
            <li class="muted nothing">{t("toDo.none")}</li>
          </ul>
        )}
      </Loaded>
    </Card>
  );
}

function WaitingWells() {
  const { id, link } = useProject();
  const filter = { kind: "unmapped_well" };
  const load = useLoad(() => capture.readings(id, { ...filter, order: "newest", limit: MOST_FETCHED }), [id]);
  const waiting = load.data?.items.filter(isWaitingWell) ?? [];
  if (waiting.length > MOST_NAMED)
    return <Item title={t("found.toDoMany", { count: waiting.length })} href={link(["readings"], filter)} />;
  return waiting.map((one) => (
    <Item key={one.id} title={t("found.toDo")} href={link(["readings", one.id])}>
      {[placeOf(one), one.author, timeOf(one)].filter(Boolean).join(" · ")}
    </Item>
  ));
}

function Unmeasured({ period }: { period?: Period }) {
  const { id, link } = useProject();
  const filter = { kind: "unmeasured", ...period };
  const load = useLoad(
    () => capture.readings(id, { ...filter, order: "newest", limit: MOST_FETCHED }),
    [id, period],
  );
  const reports = load.data?.items ?? [];
  // The newest report of each stop.
  const stops = [
    ...new Map(reports.toReversed().map((one) => [`${one.zone} ${placeOf(one)}`, one])).values(),
  ];
  if (stops.length === 0) return null;
  return (
    <Item title={t("unmeasured.toDo", { count: stops.length })} href={link(["readings"], filter)}>
      {stops
        .slice(-MOST_NAMED)
        .map((one) => `${placeOf(one)}: ${summaryOf(one)}`)
        .join(" · ")}
      {stops.length > MOST_NAMED && " · …"}
    </Item>
  );
}

function RoundsDue({ rounds }: { rounds: Round[] }) {
  const { project, methodology, today, link, canManage } = useProject();
  const life = lifeOf(project);
  const isPlanned = (kind: Round["kind"]) =>
    rounds.some((round) => round.kind === kind && round.period.to >= today);
  const unplanned = (methodology?.round_kinds ?? []).filter(
    (kind) => today <= life.to && BEFORE_START.includes(kind) === today < life.from && !isPlanned(kind),
  );
  const open = (kind: Round["kind"]) =>
    canManage && (
      <Opens dialog={(close) => <OpenRound kind={kind} onClose={close} />}>{t("toDo.open")}</Opens>
    );
  return (
    <>
      {rounds
        .filter(({ closed, progress }) => !closed && !progress.complete)
        .map((round) => (
          <Item
            key={round.id}
            title={`${roundName(round.kind)}, ${formatPeriod(round.period)}`}
            href={link(["rounds", round.id])}
            state={<RoundState round={round} />}
          >
            <RoundProgress round={round} />
          </Item>
        ))}
      {unplanned.map((kind) => (
        <Item key={kind} title={t("toDo.unplanned", { round: roundName(kind) })} state={open(kind)} />
      ))}
    </>
  );
}

/** The last day of the unbroken cover that holds `day`, or the day before if nothing covers it. */
function coveredUntil({ calibrations }: Instrument, day: string): string {
  const byStart = [...calibrations].sort((a, b) => a.from.localeCompare(b.from));
  return byStart.reduce(
    (until, { from, to }) => (from <= addDays(until, 1) && to > until ? to : until),
    addDays(day, -1),
  );
}

function Lapsing({ instrument }: { instrument: Instrument }) {
  const { today, link } = useProject();
  const until = coveredUntil(instrument, today);
  const daysLeft = daysBetween(today, until) + 1;
  if (daysLeft > LAPSE_NOTICE_DAYS) return null;
  const state =
    daysLeft > 0 ? (
      <Badge tone="warning">{t("round.daysLeft", { count: daysLeft })}</Badge>
    ) : (
      <Badge tone="danger">{t("toDo.lapsed")}</Badge>
    );
  return (
    <Item
      title={t("toDo.calibrate", { instrument: instrument.id })}
      href={link(["setup", "instruments"])}
      state={state}
    >
      {daysLeft > 0
        ? t("toDo.lapsesOn", { day: formatDate(until) })
        : t("toDo.lapsedMeans", { percent: instrument.max_error_pct })}
    </Item>
  );
}
