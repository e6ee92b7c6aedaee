/** The small pieces that say where a stop is and how far it has come. */
import { Navigation2 } from "lucide-preact";
import { formatDateTime, formatNumber } from "../../i18n";
import { course, placeOf, position } from "../device/position";
import type { Stop } from "../pack";
import { t } from "../text";
import { isMet, type NeedProgress, type StopProgress } from "./progress";

const COMPASS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"] as const;
/** Closer than this, a phone's fix can't tell a direction. */
const HERE_WITHIN_M = 5;

export function needText({ code, have, count }: NeedProgress): string {
  return t.or(`need.${code}`, t("need.any", { have, count }), { have, count });
}

/** As in "morning 2 of 3, evening 0 of 3". */
export function missingText({ needs }: StopProgress): string {
  return needs
    .filter((need) => !isMet(need))
    .map(needText)
    .join(", ");
}

export const stopTitle = (stop: Stop) => (stop.due_at ? formatDateTime(stop.due_at) : stop.name);

export function distanceText(metres: number): string {
  return metres < 1_000
    ? t("course.m", { distance: formatNumber(metres, 0) })
    : t("course.km", { distance: formatNumber(metres / 1_000, 1) });
}

/** The arrow is drawn as on the map, with north up. */
export function Course({ to }: { to: { lat?: number | null; lon?: number | null } | undefined }) {
  const place = placeOf(to);
  if (!place || !position.value) return null;
  const { distanceM, bearingDeg } = course(position.value, place);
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
