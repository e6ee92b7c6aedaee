import { signal } from "@preact/signals";
import { formatDateTime } from "../../i18n";
import { preference } from "../store/preferences";
import { pack } from "../store/state";
import { t } from "../text";

/** The time, for screens that change as it passes: which hours of a round are open, and what is due. */
export const nowMs = signal(Date.now());

export function tick(): void {
  nowMs.value = Date.now();
}

setInterval(tick, 20_000);
document.addEventListener("visibilitychange", tick);
addEventListener("hashchange", tick);

/** What the two clocks said at the last sync. */
const compared = preference<{ phoneMs: number; serverMs: number } | null>("clocks", null);
/** On the page's own clock, which nobody can set. It stops while the phone sleeps, so it may tell too little. */
let comparedAtMs = 0;

export function compareClocks(serverMs: number): void {
  comparedAtMs = performance.now();
  compared.value = { phoneMs: Date.now(), serverMs };
  tick();
}

/** Why this phone's clock can't be trusted, as far as it can tell with no signal. */
export function clockDoubt(now = Date.now()): string | undefined {
  if (!pack.value) return undefined;
  const { site, thresholds, server_time } = pack.value;
  const { phoneMs = 0, serverMs = Date.parse(server_time) } = compared.value ?? {};
  const allowedMs = thresholds.clock_skew_s * 1_000;
  const shown = (ms: number) => formatDateTime(ms, site.timezone);
  const server = () => shown(serverMs);
  if (now < serverMs - allowedMs) return t("clock.behind", { phone: shown(now), server: server() });
  if (!phoneMs || Math.abs(phoneMs - serverMs) <= allowedMs) return undefined;
  // One that has jumped towards the right time since may have been put right.
  const jumpMs = now - phoneMs - (performance.now() - comparedAtMs);
  if (jumpMs * Math.sign(serverMs - phoneMs) > allowedMs) return undefined;
  return t("clock.differed", { phone: shown(phoneMs), server: server() });
}
