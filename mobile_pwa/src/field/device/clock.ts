import { signal } from "@preact/signals";

/** The time, for screens that change as it passes: which hours of a round are open, and what is due. */
export const nowMs = signal(Date.now());

export function tick(): void {
  nowMs.value = Date.now();
}

setInterval(tick, 20_000);
document.addEventListener("visibilitychange", tick);
addEventListener("hashchange", tick);
