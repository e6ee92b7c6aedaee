import { Badge, Progress } from "../../design";
import type { Round } from "../api/types";
import { daysBetween } from "../parts/days";
import { useProject } from "../projects/current";
import { t } from "../text";

const SOON_DAYS = 14;

export function RoundState({ round: { progress, closed, period } }: { round: Round }) {
  const daysLeft = daysBetween(useProject().today, period.to);
  if (progress.complete) return <Badge tone="good">{t("round.complete")}</Badge>;
  if (closed) return <Badge>{t("round.closed")}</Badge>;
  if (daysLeft < 0) return <Badge tone="danger">{t("round.overdue")}</Badge>;
  return (
    <Badge tone={daysLeft < SOON_DAYS ? "warning" : "info"}>
      {t("round.daysLeft", { count: daysLeft + 1 })}
    </Badge>
  );
}

export function RoundProgress({ round: { progress } }: { round: Round }) {
  const label = t("round.readingsDone", { done: progress.readings_done, needed: progress.readings_needed });
  return (
    <div class="round-progress small">
      <Progress done={progress.readings_done} total={progress.readings_needed} label={label} />
      {label}
    </div>
  );
}
