import { Badge } from "../../design";
import type { Report } from "../api/types";
import { t } from "../text";

const TONES = {
  draft: "neutral",
  issuing: "info",
  issued: "good",
  affected: "warning",
  superseded: "neutral",
  withdrawn: "danger",
} as const;

export function reportName({ life, subject, number, version }: Report): string {
  if (life === "draft") return t(`report.draft.${subject}`);
  return t(`report.name.${subject}`, { number: number ?? "", version: version ?? 1 });
}

export function ReportState({ report: { status, state } }: { report: Report }) {
  if (status === "failed") return <Badge tone="danger">{t("life.failed")}</Badge>;
  if (status === "pending") return <Badge tone="info">{t("life.pending")}</Badge>;
  return <Badge tone={TONES[state]}>{t(`life.${state}`)}</Badge>;
}
