import { useRef } from "preact/hooks";
import type { ApiError, Calculation } from "../../api";
import { Badge } from "../../design";
import { calculation } from "../api/calculation";
import type { JsonObject } from "../forms/json";
import { Card } from "../parts/layout";
import { sentence, useLoad, useSettled } from "../parts/loading";
import { Conditions } from "../results/Conditions";
import { t } from "../text";

interface Checked {
  known?: Calculation["Eligibility"];
  error?: ApiError;
}

/** Checks the draft as it is typed. While a row is half filled in, the last answer stands. */
export function useEligibility(draft: JsonObject): Checked {
  const settled = useSettled(draft);
  const { data, error } = useLoad(() => calculation.eligibility(settled), [settled]);
  const last = useRef(data);
  last.current = data ?? last.current;
  return { known: last.current, error };
}

export function EligibilityPanel({ known, error }: Checked) {
  const conditions = known?.conditions ?? [];
  if (!conditions.length) return null;
  const met = conditions.filter((condition) => condition.met).length;
  const tone = conditions.some((condition) => condition.met === false)
    ? "danger"
    : met === conditions.length
      ? "good"
      : "neutral";
  const stale = error && (error.status === 422 ? t("eligibility.waiting") : sentence(error.message));
  return (
    <aside>
      <Card
        title={t("eligibility")}
        lead={stale ?? t("eligibility.live")}
        actions={<Badge tone={tone}>{t("eligibility.met", { met, all: conditions.length })}</Badge>}
      >
        <Conditions conditions={conditions} />
      </Card>
    </aside>
  );
}
