import { ArrowRight, CalendarClock, ClipboardList, ListChecks, ScanLine } from "lucide-preact";
import { Badge, Button, Empty, Notice, Progress } from "../../design";
import { formatDate, formatPeriod, formatTime, roundName } from "../../i18n";
import { Unfinished } from "../forms/Unfinished";
import { isPlant } from "../pack";
import { go } from "../route";
import { EvictionWarning } from "../shell/Cautions";
import { Screen } from "../shell/Screen";
import { pack } from "../store/state";
import { t } from "../text";
import { ClosedRounds } from "./ClosedRounds";
import { tallyOf } from "./counting";
import { Course, dueText, Needs, stopTitle } from "./parts";
import { stopPath, unmeasuredPath } from "./paths";
import {
  chosenRound,
  currentRound,
  isMet,
  isMine,
  isOfSamples,
  lateness,
  nextStop,
  type RoundProgress,
  rounds,
  STANDINGS,
  siteNow,
  standingOf,
} from "./progress";
import { StopList, whereText } from "./StopList";
import { stepText } from "./steps";
import { Verdict } from "./Verdict";

function Tally({ progress }: { progress: RoundProgress }) {
  const { stops, stopsDone, readings, readingsDone } = tallyOf(progress);
  return (
    <>
      <Progress done={readingsDone} total={readings} label={t("round.progress")} />
      {isOfSamples(progress.round) ? (
        <strong class="small">{t("round.samplesDone", { done: readingsDone, count: readings })}</strong>
      ) : (
        <span class="stop-head small">
          <strong>{t("round.stopsDone", { done: stopsDone, count: stops })}</strong>
          <span class="muted">{t("round.readingsDone", { done: readingsDone, count: readings })}</span>
        </span>
      )}
    </>
  );
}

/** When work can go on, once all that could be done by now is done. */
function Later({ progress: { left } }: { progress: RoundProgress }) {
  const now = siteNow.value;
  const scheduled = left.find((one) => lateness(one) < 0);
  const hours = left.flatMap(({ needs }) =>
    needs.filter((need) => !isMet(need)).map((need) => need.from_hour),
  );
  const hour = Math.min(...hours.filter((from) => from > Number(now.slice(11, 13))));
  if (!scheduled && hour === Infinity) return null;
  const when = scheduled?.stop.due_at
    ? formatDate(scheduled.stop.due_at)
    : formatTime(`${now.slice(0, 11)}${String(hour).padStart(2, "0")}:00:00`);
  return <Notice icon={CalendarClock}>{t(scheduled ? "round.nextDue" : "round.resumes", { when })}</Notice>;
}

function NextStop({ progress }: { progress: RoundProgress }) {
  const next = nextStop(progress);
  if (!next) return <Later progress={progress} />;
  return (
    <section class="next stack" aria-label={t("round.next")}>
      <div>
        <p class="small">{[t("round.next"), whereText(next)].filter(Boolean).join(" · ")}</p>
        <p class="stop-head">
          <strong class="next-name">
            <bdi>{stopTitle(next.stop)}</bdi>
          </strong>
          <Course to={next.stop} />
        </p>
      </div>
      {next.stop.due_at ? <p>{dueText(next.stop, next.period)}</p> : <Needs needs={next.needs} />}
      <div class="actions">
        <Button class="grow" icon={ArrowRight} href={`#${stopPath(progress.round, next.index)}`}>
          {t("round.measure")}
        </Button>
        {next.stop.reading_kinds.includes("vent") && (
          <Button icon={ScanLine} label={t("scan.well")} href="#/scan" />
        )}
      </div>
      <a class="next-cannot" href={`#${unmeasuredPath(progress.round, next.index)}`}>
        {t("round.cannot")}
      </a>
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
        {round.plan.steps.map((step) => (
          <li key={step.text}>{stepText(t, step)}</li>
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
        <div class="stop-head">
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
    <Screen tab="round" back={isPlant(pack.value) ? "/" : undefined}>
      <ClosedRounds />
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
            <span class="stop-head">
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
