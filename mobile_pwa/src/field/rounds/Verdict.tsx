import { Notice } from "../../design";
import { formatDate, formatPeriod } from "../../i18n";
import { t } from "../text";
import { missingText, stopTitle } from "./parts";
import { daysOfSingleDayKinds, isInPeriod, isMet, type RoundProgress, siteNow } from "./progress";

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
    <Notice tone="warning" title={t("verdict.incomplete")}>
      <p>{t("verdict.missing", { what: totals.join(", "), count: left.length })}</p>
      {left.length <= MOST_NAMED && (
        <ul class="plain">
          {left.map((one) => (
            <li key={one.index}>
              <strong>{stopTitle(one.stop)}:</strong> {missingText(one)}
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

/** Whether the technician can leave the site. */
export function Verdict({ progress }: { progress: RoundProgress }) {
  const { round, left } = progress;
  const days = daysOfSingleDayKinds(progress);
  return (
    <>
      {left.length ? (
        <Missing progress={progress} />
      ) : (
        <Notice tone="good" title={t("verdict.complete")}>
          {t("verdict.completeHelp")}
        </Notice>
      )}
      {left.length > 0 && !isInPeriod(round, siteNow.value.slice(0, 10)) && (
        <Notice tone="warning">{t("unusual.outsideRound", { period: formatPeriod(round.period) })}</Notice>
      )}
      {days.length > 1 && (
        <Notice tone="warning">
          {t("verdict.severalDays", { days: days.map((day) => formatDate(day)).join(", ") })}
        </Notice>
      )}
    </>
  );
}
