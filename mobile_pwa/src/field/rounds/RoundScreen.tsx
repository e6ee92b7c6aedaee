import { ArrowRight, CalendarClock, ClipboardList, ListChecks, ScanLine } from "lucide-preact";
import { Badge, Button, Empty, Notice, Progress } from "../../design";
import { formatPeriod, formatTime, roundName } from "../../i18n";
import { Unfinished } from "../forms/Unfinished";
import { go } from "../route";
import { EvictionWarning } from "../shell/Cautions";
import { Screen } from "../shell/Screen";
import { t } from "../text";
import { Course, Needs, stopTitle } from "./parts";
import { stopPath } from "./paths";
import {
  chosenRound,
  currentRound,
  hoursOffSchedule,
  isMet,
  isMine,
  nextStop,
  type RoundProgress,
  rounds,
  STANDINGS,
  siteNow,
  standingOf,
} from "./progress";
import { StopList } from "./StopList";
import { Verdict } from "./Verdict";

function Tally({ progress: { stops, left } }: { progress: RoundProgress }) {
  const needs = stops.flatMap((stop) => stop.needs);
  const done = needs.reduce((sum, need) => sum + Math.min(need.have, need.count), 0);
  const total = needs.reduce((sum, need) => sum + need.count, 0);
  return (
    <>
      <Progress done={done} total={total} label={t("round.progress")} />
      <span class="row spread small">
        <strong>{t("round.stopsDone", { done: stops.length - left.length, count: stops.length })}</strong>
        <span class="muted">{t("round.readingsDone", { done, count: total })}</span>
      </span>
    </>
  );
}

/** When work can go on, once all that could be done by now is done. */
function Later({ progress: { left } }: { progress: RoundProgress }) {
  const now = siteNow.value;
  const scheduled = left.find(({ stop }) => hoursOffSchedule(stop, now) < 0);
  const hours = left.flatMap(({ needs }) =>
    needs.filter((need) => !isMet(need)).map((need) => need.from_hour),
  );
  const hour = Math.min(...hours.filter((from) => from > Number(now.slice(11, 13))));
  if (!scheduled && hour === Infinity) return null;
  const when = scheduled
    ? stopTitle(scheduled.stop)
    : formatTime(`${now.slice(0, 11)}${String(hour).padStart(2, "0")}:00:00`);
  return <Notice icon={CalendarClock}>{t(scheduled ? "round.nextDue" : "round.resumes", { when })}</Notice>;
}

function NextStop({ progress }: { progress: RoundProgress }) {
  const next = nextStop(progress);
  if (!next) return <Later progress={progress} />;
  return (
    <section class="next stack" aria-label={t("round.next")}>
      <div>
        <p class="row spread small">
          {[t("round.next"), next.stop.zone && t("zone", { zone: next.stop.zone })]
            .filter(Boolean)
            .join(" · ")}
        </p>
        <p class="row spread">
          <strong class="next-name">{stopTitle(next.stop)}</strong>
          <Course to={next.stop} />
        </p>
      </div>
      <Needs needs={next.needs} />
      <div class="actions">
        <Button class="grow" icon={ArrowRight} href={`#${stopPath(progress.round, next.index)}`}>
          {t("round.measure")}
        </Button>
        {next.stop.reading_kinds.includes("vent") && (
          <Button icon={ScanLine} label={t("scan.well")} href="#/scan" />
        )}
      </div>
    </section>
  );
}

function Protocol({ progress: { round, stops } }: { progress: RoundProgress }) {
  if (round.plan.steps.length === 0) return null;
  return (
    <details class="fold">
      <summary>
        <ListChecks size={22} />
        {t(stops.some(({ state }) => state !== "todo") ? "round.protocol" : "round.protocolFirst")}
      </summary>
      <ol class="steps">
        {round.plan.steps.map(({ code, text }) => (
          <li key={text}>{t.or(`step.${code}`, text)}</li>
        ))}
      </ol>
    </details>
  );
}

function RoundView({ progress }: { progress: RoundProgress }) {
  const { round, stops } = progress;
  return (
    <>
      <div class="stack tight">
        <div class="row spread">
          <div>
            <h2 class="headline">{roundName(round.kind)}</h2>
            <p class="muted small">{formatPeriod(round.period)}</p>
          </div>
          {rounds.value.length > 1 && <Button href="#/rounds">{t("round.change")}</Button>}
        </div>
        <Tally progress={progress} />
      </div>
      <NextStop progress={progress} />
      <Verdict progress={progress} />
      <Protocol progress={progress} />
      <EvictionWarning />
      {STANDINGS.map((standing) => {
        const listed = stops.filter((one) => standingOf(one) === standing);
        return (
          listed.length > 0 && (
            <section key={standing} class="stack tight">
              <h3>{t(`round.${standing}`, { count: listed.length })}</h3>
              <StopList round={round} stops={listed} />
            </section>
          )
        );
      })}
    </>
  );
}

export function RoundScreen({ progress = currentRound.value }: { progress?: RoundProgress }) {
  return (
    <Screen tab="round">
      <Unfinished />
      {progress ? (
        <RoundView progress={progress} />
      ) : (
        <>
          <EvictionWarning />
          <Empty icon={ClipboardList} title={t("round.none")}>
            <p>{t("round.noneHelp")}</p>
            <Button variant="primary" href="#/new">
              {t("record.title")}
            </Button>
          </Empty>
        </>
      )}
    </Screen>
  );
}

export function RoundsScreen() {
  function choose(id: string) {
    chosenRound.value = id;
    go("/", { replace: true });
  }
  return (
    <Screen title={t("round.open")} back="/">
      {rounds.value.map((progress) => {
        const { id, kind, period } = progress.round;
        return (
          <button key={id} type="button" class="card choice stack tight" onClick={() => choose(id)}>
            <span class="row spread">
              <strong>{roundName(kind)}</strong>
              {isMine(progress.round) && <Badge tone="info">{t("round.yours")}</Badge>}
            </span>
            <span class="muted small">{formatPeriod(period)}</span>
            <Tally progress={progress} />
          </button>
        );
      })}
    </Screen>
  );
}
