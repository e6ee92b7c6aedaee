import { reporting } from "../api/reporting";
import type { Report } from "../api/types";
import { type Load, usePolling } from "../parts/loading";

/** Issued, and neither superseded nor withdrawn. */
export const stands = ({ life }: Report) => life === "issued" || life === "affected";

/** The project's reports that stand, the last period first, and where the next period begins. */
export async function standingReports(projectId: string) {
  let page = await reporting.reports(projectId);
  const standing = page.items.filter(stands);
  while (page.next) {
    page = await reporting.reports(projectId, page.next);
    standing.push(...page.items.filter(stands));
  }
  standing.sort((one, other) => (other.number ?? 0) - (one.number ?? 0));
  return { standing, nextFrom: page.next_period_from };
}

/** A worker makes a report's documents, and marks it as affected some seconds after its data change. */
export function useFollowing(load: Load<unknown>, reports: Report[]): void {
  const isBeingMade = reports.some(({ status }) => status === "pending");
  usePolling(load, isBeingMade || reports.some(stands), isBeingMade ? 1_000 : 5_000);
}
