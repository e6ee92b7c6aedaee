/** The small pieces that say where a stop is and how far it has come. */
import { Navigation2 } from "lucide-preact";
import { formatDateTime, formatList, formatNumber, formatPeriod } from "../../i18n";
import { course, placeOf, position } from "../device/position";
import type { Round, Stop } from "../pack";
import { t } from "../text";
import { HOUR_MS, isMet, msOf, type NeedProgress, type StopProgress } from "./counting";

const COMPASS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"] as const;
/** Closer than this, a phone's fix can't tell a direction. */
const HERE_WITHIN_M = 5;
/** A fix that is worse than this, and than the distance itself, gives no course: it could be any. */
const ROUGH_FROM_M = 25;

export function needText({ code, have, count }: NeedProgress): string {
  const slots = { have: Math.min(have, count), count };
  return t.or(`need.${code}`, t("need.any", slots), slots);
}

/** As in "morning 2 of 3 and afternoon 0 of 3", or "Could not measure: flooded". */
export function missingText({ needs, unmeasured }: StopProgress): string {
  if (unmeasured) return t.or(`round.unmeasured.${unmeasured.reading.cause}`, t("map.unmeasured"));
  return formatList(needs.filter((need) => !isMet(need)).map(needText), "and");
}

export const stopTitle = ({ reading_kinds, name }: Stop) =>
  t.or(`round.sample.${reading_kinds[0]}`, name, { name });

/** When a scheduled sample is due. A sorting sample has only a day, so it gets the days on which it counts. */
export function dueText({ due_at, due_within_hours, reading_kinds }: Stop, days?: Round["period"]): string {
  if (!due_at) return "";
  if (reading_kinds[0] !== "composition") return t("round.due", { when: formatDateTime(due_at) });
  const reachMs = Math.floor((due_within_hours ?? 0) / 24) * 24 * HOUR_MS;
  const dayAt = (offsetMs: number) => new Date(msOf(due_at) + offsetMs).toISOString().slice(0, 10);
  const [first, last] = [dayAt(-reachMs), dayAt(reachMs)];
  const from = days && days.from > first ? days.from : first;
  const to = days && days.to < last ? days.to : last;
  return t("round.due", { when: formatPeriod({ from, to }) });
}

export function distanceText(metres: number): string {
  return metres < 1_000
    ? t("course.m", { distance: formatNumber(metres, 0) })
    : t("course.km", { distance: formatNumber(metres / 1_000, 1) });
}

interface CourseProps {
  to: { lat?: number | null; lon?: number | null } | undefined;
  /** Says nothing of a weak fix, which a list would say in every row. */
  isQuiet?: boolean;
}

/** The arrow is drawn as on the map, with north up. */
export function Course({ to, isQuiet }: CourseProps) {
  const place = placeOf(to);
  if (!place || !position.value) return null;
  const { distanceM, bearingDeg } = course(position.value, place);
  const accuracyM = position.value.accuracy_m ?? 0;
  if (accuracyM > Math.max(distanceM, ROUGH_FROM_M)) {
    return isQuiet ? null : (
      <span class="course">{t("course.rough", { accuracy: distanceText(accuracyM) })}</span>
    );
  }
  if (distanceM <= HERE_WITHIN_M) return <span class="course">{t("course.here")}</span>;
  return (
    <span class="course">
      <Navigation2 size={16} fill="currentColor" style={{ rotate: `${bearingDeg}deg` }} />
      {distanceText(distanceM)} {t(`compass.${COMPASS[Math.round(bearingDeg / 45) % 8] ?? "n"}`)}
    </span>
  );
}

const MOST_PIPS = 6;

export function Needs({ needs }: { needs: NeedProgress[] }) {
  return (
    <span class="needs">
      {needs.map((need) => (
        <span key={need.code} class="need">
          {need.count <= MOST_PIPS && (
            <span class="pips" aria-hidden="true">
              {Array.from({ length: need.count }, (_, index) => (
                <i key={index} class={index < need.have ? "taken" : undefined} />
              ))}
            </span>
          )}
          {needText(need)}
        </span>
      ))}
    </span>
  );
}
