/** What a manager has chosen to settle at once. */
import type { Reporting } from "../../api";

export type Mend = Pick<Reporting["Mend"], "action" | "readings"> & Partial<Reporting["Mend"]>;

export interface Part {
  kind?: string;
  ids: string[];
  /** Of the finding that they come from. One with no readings is confirmed by its key. */
  doubt?: Reporting["Doubt"] | null;
}

export const idsOf = (parts: Part[]) => [...new Set(parts.flatMap(({ ids }) => ids))];

export const figuresOf = (parts: Part[]) =>
  parts.flatMap(({ ids, doubt }) => (doubt && !ids.length ? [doubt.key] : []));

export function idsByKind(parts: Part[]): Map<string, string[]> {
  const kinds = new Set(parts.flatMap(({ kind, ids }) => (kind && ids.length ? [kind] : [])));
  return new Map([...kinds].map((kind) => [kind, idsOf(parts.filter((part) => part.kind === kind))]));
}

/** What the findings propose, if each of them proposes something. Those that agree are one mend. */
export function likelyMends(parts: Part[]): Mend[] {
  if (!parts.every(({ doubt, ids }) => doubt?.mend && ids.length)) return [];
  const wording = ({ doubt }: Part) => JSON.stringify(doubt?.mend);
  return [...new Set(parts.map(wording))].map((mend) => ({
    ...JSON.parse(mend),
    readings: idsOf(parts.filter((part) => wording(part) === mend)),
  }));
}
