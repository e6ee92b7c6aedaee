/** Where a stop, a well's label or a finished reading leads. */
import { tick } from "../device/clock";
import { formNamesOf } from "../forms/definitions";
import type { Round } from "../pack";
import type { Draft } from "../store/database";
import { currentRound, findRound, isInPeriod, nextStop, openNeed, rounds, siteNow, stopAt } from "./progress";

export const stopPath = (round: Pick<Round, "id">, index: number) => `/round/${round.id}/${index}`;

export const unmeasuredPath = (round: Pick<Round, "id">, index: number) =>
  `${stopPath(round, index)}/unmeasured`;

/** The well's stop in a running round, the current one first. Otherwise a reading outside any round. */
export function wellPath(well: string): string {
  for (const progress of [currentRound.value, ...rounds.value]) {
    if (!progress || !isInPeriod(progress.round, siteNow.value.slice(0, 10))) continue;
    const at = progress.stops.find(
      ({ stop }) => stop.name === well && formNamesOf(stop.reading_kinds)[0] === "vent",
    );
    if (at) return stopPath(progress.round, at.index);
  }
  return `/new/vent/${encodeURIComponent(well)}`;
}

/** The same stop while it needs more now, then the next, and the round's verdict when none is open. */
export function pathAfter({ roundId, stop }: Pick<Draft, "roundId" | "stop">): string | undefined {
  tick();
  const progress = findRound(roundId);
  const here = stopAt(progress, stop);
  if (!progress || !here) return undefined;
  const next = openNeed(here) ? here : nextStop(progress, here.index);
  if (next) return stopPath(progress.round, next.index);
  // A week's oxygen is one of a plant's tasks for the day, and its round goes on for months.
  return progress.round.kind === "oxygen" ? "/" : `/round/${roundId}`;
}
