/** Hash routes. They end up in bookmarks and invitation links, so their names never change. */

import { signal } from "@preact/signals";

export interface Route {
  steps: string[];
  query: Record<string, string>;
}

export type Query = Record<string, string | number | null | undefined>;

function decode(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

function parse(hash: string): Route {
  const [path = "", ...search] = hash.replace(/^#/, "").split("?");
  return {
    steps: path.split("/").filter(Boolean).map(decode),
    query: Object.fromEntries(new URLSearchParams(search.join("?"))),
  };
}

export const route = signal(parse(location.hash));

addEventListener("hashchange", () => {
  route.value = parse(location.hash);
});

export function href(steps: string[], query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `#/${steps.map(encodeURIComponent).join("/")}${search && `?${search}`}`;
}

export function projectHref(projectId: string, steps: string[] = [], query: Query = {}): string {
  return href(["p", projectId, ...steps], query);
}

export function go(target: string, { replace = false } = {}): void {
  if (replace) location.replace(target);
  else location.hash = target;
}

/** Filters live in the address, so that any view can be bookmarked or sent to a colleague. */
export function setQuery(changes: Query): void {
  go(href(route.value.steps, { ...route.value.query, ...changes }), { replace: true });
}
