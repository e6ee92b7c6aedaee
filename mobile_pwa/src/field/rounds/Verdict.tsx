import { Circle, CircleCheck, TriangleAlert } from "lucide-preact";
import { Notice } from "../../design";
import { formatDate, formatList, formatPeriod, roundName } from "../../i18n";
import { quotaNotes, quotaText, verdictTitle } from "../../i18n/verdicts";
import { projectDrafts } from "../store/state";
import { t } from "../text";
import { mayLeave, type Outlook, outlookOf, shortRounds } from "./outlook";
import { missingText, stopTitle } from "./parts";
import {
  daysOfSingleDayKinds,
  isInPeriod,
  isMet,
  isOfSamples,
  type RoundProgress,
  siteNow,
} from "./progress";

const MOST_NAMED = 8;

/** Readings still missing, by the hours in which they are needed. */
function shortfalls({ left }: RoundProgress): [code: string, readings: number][] {
  const missing = new Map<string, number>();
  const unmet = left.flatMap(({ needs }) => needs).filter((one) => !isMet(one));
  for (const need of unmet.sort((a, b) => a.from_hour - b.from_hour)) {
    missing.set(need.code, (missing.get(need.code) ?? 0) + need.count - need.have);
  }
  return [...missing];
}

function Missing({ progress }: { progress: RoundProgress }) {
  const { left } = progress;
  const totals = shortfalls(progress).map(([code, count]) =>
    t.or(`missing.${code}`, String(count), { count }),
  );
  return (
    <>
      <p>{t("verdict.missing", { what: formatList(totals, "and"), count: left.length })}</p>
      {left.length <= MOST_NAMED && (
        <ul class="plain">
          {left.map((one) => (
            <li key={one.index}>
              {t("verdict.missingAt", { name: stopTitle(one.stop), what: missingText(one) })}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

/** Whether the quarter or month will count. It is a warning only once the stops that are left can't mend it. */
function Counts({ outlook: { verdict, spare } }: { outlook: Outlook }) {
  const isOutOfReach = spare.some((count = 0) => count < 0);
  return (
    <Notice
      tone={verdict.counts ? "good" : isOutOfReach ? "warning" : "info"}
      title={verdictTitle(t, verdict)}
    >
      <p class="small">{formatPeriod(verdict.period)}</p>
      <ul class="plain quotas">
        {verdict.quotas.map((quota, at) => {
          const Icon = quota.have >= quota.need ? CircleCheck : (spare[at] ?? 0) < 0 ? TriangleAlert : Circle;
          return (
            <li key={quotaText(t, quota)}>
              <Icon size={18} />
              <span>
                <strong>{quotaText(t, quota)}</strong> {quotaNotes(t, quota, spare[at]).join(" ")}
              </span>
            </li>
          );
        })}
      </ul>
      {isOutOfReach && <p>{t("verdict.askOffice")}</p>}
    </Notice>
  );
}

/** What is left to do on the site, or that nothing is. */
function Work({ progress, outlook }: { progress: RoundProgress; outlook: Outlook | undefined }) {
  const { round, left, unreplaced } = progress;
  if (mayLeave(progress, outlook)) return <Notice tone="good" title={t("verdict.leave")} />;
  const drafts = projectDrafts.value.length;
  return (
    <Notice title={t(left.length ? "verdict.incomplete" : unreplaced ? "verdict.ended" : "verdict.complete")}>
      {left.length > 0 && <Missing progress={progress} />}
      {unreplaced > 0 && (
        <p>
          {t(round.plan.reserves || round.kind === "cores" ? "verdict.noReserve" : "verdict.oldPlan", {
            count: unreplaced,
          })}
        </p>
      )}
      {shortRounds(progress).map((other) => (
        <a key={other.round.id} class="other-round" href={`#/round/${other.round.id}`}>
          {t("verdict.otherRound", { round: roundName(other.round.kind), count: other.left.length })}
        </a>
      ))}
      {drafts > 0 && <p>{t("verdict.drafts", { count: drafts })}</p>}
    </Notice>
  );
}

export function Verdict({ progress }: { progress: RoundProgress }) {
  const { round, left } = progress;
  const outlook = outlookOf(progress);
  const days = daysOfSingleDayKinds(progress).map((day) => formatDate(day));
  return (
    <>
      {outlook ? (
        <Counts outlook={outlook} />
      ) : (
        <Notice>{t(round.verdicts ? "verdict.unused" : "verdict.unknown")}</Notice>
      )}
      {!isOfSamples(round) && <Work progress={progress} outlook={outlook} />}
      {left.length > 0 && !isInPeriod(round, siteNow.value.slice(0, 10)) && (
        <Notice tone="warning">{t("unusual.outsideRound", { period: formatPeriod(round.period) })}</Notice>
      )}
      {days.length > 1 && (
        <Notice tone="warning">{t("verdict.severalDays", { days: formatList(days, "and") })}</Notice>
      )}
    </>
  );
}
