/** What the user has settled about each file or sheet. Each is sent as a mapping that names its place. */
import { useState } from "preact/hooks";
import type { Mapping, Sheet } from "./api";

export interface Place {
  file?: string | null;
  sheet?: string | null;
}

export function samePlace(one: Place, other: Place): boolean {
  return one.file === other.file && (one.sheet ?? null) === (other.sheet ?? null);
}

export type Choices = ReturnType<typeof useChoices>;

export function useChoices(saved: Mapping[]) {
  const [all, setAll] = useState<Mapping[]>([]);
  const savedFor = (sheet?: Sheet) => saved.find(({ name }) => name && name === sheet?.used_mapping);

  /** `sheets` are those of the last preview. */
  function about(place: Place, sheets: Sheet[]) {
    const sheet = sheets.find((each) => samePlace(each, place));
    const start = (each: Place, read?: Sheet): Mapping => ({
      ...savedFor(read),
      name: undefined,
      file: each.file,
      sheet: each.sheet,
      table: read?.table,
    });
    const chosen = all.find((each) => samePlace(each, place)) ?? start(place, sheet);

    function change(changes: Mapping) {
      // Once one sheet of a workbook is named, the reader wants a name for the others too.
      const beside = sheets.filter(
        (each) => each.file === place.file && each.table && !all.some((one) => samePlace(one, each)),
      );
      const others = [...all, ...beside.map((each) => start(each, each))];
      setAll([{ ...chosen, ...changes }, ...others.filter((each) => !samePlace(each, place))]);
    }

    return {
      chosen,
      change,
      /** An empty answer leaves the question to the file again. */
      answer: (name: "date_order" | "decimal" | "encoding" | "timezone", value: string) =>
        change({ [name]: value.trim() || undefined }),
      mapColumn: (header: string, field?: string | null, unit?: string) =>
        change({ columns: { ...chosen.columns, [header]: { field: field || null, unit: unit || null } } }),
    };
  }
  return { all, about };
}

export type About = ReturnType<Choices["about"]>;
