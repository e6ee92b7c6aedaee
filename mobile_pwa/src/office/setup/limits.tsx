/** Readings against the limits in the set-up: a vent's gases, and a field check's error. */
import { Badge, Notice } from "../../design";
import { columnName, columnUnit, formatDate, formatNumber } from "../../i18n";
import { capture } from "../api/capture";
import type { Project, StoredReading } from "../api/types";
import { useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { t } from "../text";

/** As in `GasLimits`. They are not asked for, as a danger must show while the calculation is down. */
const DEFAULT_LIMITS = { co_ppm: 100, h2s_ppm: 10 };
/** The largest page: three rounds of 53 wells. */
const LATEST_VENTS = 1_000;
const WELLS_LISTED = 5;

/** A sentence for each limit that a vent's reading is at or over. */
function limitsReached({ gas_limits }: Project, reading: StoredReading): string[] {
  if (reading.kind !== "vent") return [];
  return Object.entries({ ...DEFAULT_LIMITS, ...gas_limits }).flatMap(([column, limit]) => {
    const value = reading[column];
    if (!limit || typeof value !== "number" || value < limit) return [];
    const shown = (amount: number) => `${formatNumber(amount)}\u00a0${columnUnit(column)}`;
    return t("gas.reachedBy", { gas: columnName(column), value: shown(value), limit: shown(limit) });
  });
}

/** As `CheckReading.fails` judges it. */
function failureOf({ instruments }: Project, reading: StoredReading) {
  if (reading.kind !== "check") return;
  const truth = Number(reading.true_value);
  const off = Math.max(Math.abs(Number(reading.shown) - truth), Math.abs(Number(reading.shown_at_zero ?? 0)));
  const permitted =
    instruments.find(({ id }) => id === reading.instrument)?.max_error_pct ??
    Math.max(0, ...instruments.map((each) => each.max_error_pct));
  const error = (100 * off) / truth;
  if (error > permitted + 1e-9) return { error: Number(error.toPrecision(4)), permitted };
}

export function LimitBadge({ reading }: { reading: StoredReading }) {
  const { project } = useProject();
  if (failureOf(project, reading)) return <Badge tone="warning">{t("limits.checkFailed")}</Badge>;
  return limitsReached(project, reading).length ? <Badge tone="danger">{t("gas.badge")}</Badge> : null;
}

export function LimitNotice({ reading }: { reading: StoredReading }) {
  const { project } = useProject();
  const [failure, reached] = [failureOf(project, reading), limitsReached(project, reading)];
  if (failure)
    return (
      <Notice tone="warning" title={t("limits.checkFailed")}>
        {t("limits.checkFailed.means", failure)}
      </Notice>
    );
  return reached.length ? (
    <Notice tone="danger" title={t("gas.reached")}>
      <p>{reached.join(" ")}</p>
      <p>{t("gas.followPlan")}</p>
    </Notice>
  ) : null;
}

/** The wells that reached a limit on the last day that they were read. */
export function WellsAtLimits() {
  const { id, project, link } = useProject();
  const query = { kind: "vent", order: "newest", limit: LATEST_VENTS };
  const hasWells = project.wells.length > 0;
  const vents = useLoad(async () => (hasWells ? (await capture.readings(id, query)).items : []), [id]).data;
  const lastDays = new Map<unknown, string>();
  for (const { well, day } of vents ?? []) if (day > (lastDays.get(well) ?? "")) lastDays.set(well, day);
  const reaching = (vents ?? []).filter(
    (vent) => vent.day === lastDays.get(vent.well) && limitsReached(project, vent).length,
  );
  const byWell = [...new Map(reaching.map((vent) => [vent.well, vent])).values()];
  if (!byWell.length) return null;
  return (
    <Notice tone="danger" title={t("gas.wells", { count: byWell.length })}>
      {byWell.slice(0, WELLS_LISTED).map((vent) => (
        <p key={vent.id}>
          <a href={link(["readings", vent.id])}>{`${vent.well}, ${formatDate(vent.day)}`}</a>:{" "}
          {limitsReached(project, vent).join(" ")}
        </p>
      ))}
      {byWell.length > WELLS_LISTED && (
        <p>
          {t("gas.moreWells", {
            wells: byWell
              .slice(WELLS_LISTED)
              .map(({ well }) => well)
              .join(", "),
          })}
        </p>
      )}
      <p>{t("gas.followPlan")}</p>
    </Notice>
  );
}
