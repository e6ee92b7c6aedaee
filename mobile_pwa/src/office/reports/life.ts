import type { Report } from "../api/types";
import { type Load, usePolling } from "../parts/loading";

/** Issued, and not superseded. */
export const stands = ({ life }: Report) => life === "issued" || life === "affected";

/** A worker makes a report's documents, and marks it as affected some seconds after its data change. */
export function useFollowing(load: Load<unknown>, reports: Report[]): void {
  const isBeingMade = reports.some(({ status }) => status === "pending");
  usePolling(load, isBeingMade || reports.some(stands), isBeingMade ? 1_000 : 5_000);
}
