import { type Signal, signal } from "@preact/signals";

/** A convenience that is remembered if the browser lets it be. Nothing measured is kept this way. */
export function preference<T>(name: string, initial: T): Signal<T> {
  const key = `fluxledger.${name}`;
  const kept = signal<T>(attempt(() => JSON.parse(localStorage.getItem(key) ?? "")) ?? initial);
  kept.subscribe((value) => attempt(() => localStorage.setItem(key, JSON.stringify(value))));
  return kept;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
