/** Plain JSON values, as the forms edit them. */

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** A copy with `key` set, or without it where the value is undefined. */
export function withKey(object: JsonObject, key: string, value: unknown): JsonObject {
  const copy = { ...object, [key]: value };
  if (value === undefined) delete copy[key];
  return copy;
}

export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

/** The leaves that differ, by the dotted paths that the API's errors use. Null equals absent. */
export function differences(before: unknown, after: unknown, path = ""): Difference[] {
  if (isObject(before) && isObject(after)) {
    const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
    return [...keys].flatMap((key) => differences(before[key], after[key], childPath(path, key)));
  }
  if (Array.isArray(before) && Array.isArray(after)) {
    return Array.from({ length: Math.max(before.length, after.length) }, (_, index) =>
      differences(before[index], after[index], `${path}[${index}]`),
    ).flat();
  }
  return (before ?? null) === (after ?? null) ? [] : [{ path, before, after }];
}

export function childPath(path: string, key: string): string {
  return path ? `${path}.${key}` : key;
}

export interface Merge {
  merged: unknown;
  /** Where both changed the same thing in different ways: `before` is theirs, `after` is mine. */
  clashes: Difference[];
}

/**
 * Joins two people's edits of one `base`, with `winner` deciding each clash.
 * A list is taken whole, as its rows have no identity that survives an edit.
 */
export function merge(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  winner: "mine" | "theirs",
  path = "",
): Merge {
  if (!differences(base, mine).length) return { merged: theirs, clashes: [] };
  if (!differences(base, theirs).length || !differences(mine, theirs).length)
    return { merged: mine, clashes: [] };
  if (!isObject(mine) || !isObject(theirs)) {
    return { merged: winner === "mine" ? mine : theirs, clashes: differences(theirs, mine, path) };
  }
  const parts = [...new Set([...Object.keys(theirs), ...Object.keys(mine)])].map(
    (key) => [key, merge(asObject(base)[key], mine[key], theirs[key], winner, childPath(path, key))] as const,
  );
  return {
    merged: Object.fromEntries(parts.map(([key, part]) => [key, part.merged])),
    clashes: parts.flatMap(([, part]) => part.clashes),
  };
}

export function hasContent(value: unknown): boolean {
  return isObject(value) || Array.isArray(value) ? Object.values(value).some(hasContent) : value != null;
}
