/** The saved tickets that this phone knows of, and what they add up to. */
import { computed } from "@preact/signals";
import type { Reading } from "../pack";
import { type Mark, marks } from "../rounds/marks";
import { projectEntries } from "../store/state";
import { type Direction, isWeighing } from "./forms";

/** Newest first, and of two in one second the later saved. */
export const weighings = computed(() =>
  marks.value
    .filter(({ reading }) => isWeighing(reading.kind))
    .reverse()
    .sort((a, b) => String(b.time).localeCompare(String(a.time))),
);

/** The ids of those that this phone has asked to void. They count until a manager agrees. */
export const awaitingVoid = computed(() =>
  projectEntries.value.filter(({ voiding }) => voiding && voiding.outcome !== "kept").map(({ id }) => id),
);

/** In tonnes, to the gram. NaN while a weight is missing. */
export function netOf({ tonnes, gross_t, tare_t }: Reading): number {
  return Number(Number(tonnes ?? Number(gross_t ?? NaN) - Number(tare_t ?? NaN)).toFixed(6));
}

/** A ticket that was entered twice, with one number and one weight, is one load. */
export function loadsOn(day: string): Mark[] {
  const loads = new Map<string, Mark>();
  for (const one of weighings.value) {
    const { id, kind, ticket } = one.reading;
    const key = ticket ? `${kind} ${netOf(one.reading)} ${String(ticket).toLowerCase()}` : id;
    if (one.day === day && !loads.has(key)) loads.set(key, one);
  }
  return [...loads.values()];
}

export function totalOf(kind: Direction, day: string): { loads: number; tonnes: number } {
  const nets = loadsOn(day).flatMap(({ reading }) => (reading.kind === kind ? [netOf(reading)] : []));
  return { loads: nets.length, tonnes: Number(nets.reduce((sum, net) => sum + net, 0).toFixed(3)) };
}
