/** Selecting readings in the list: one by one, a page, or all that pass the filters. */
import { useState } from "preact/hooks";
import { Button } from "../../design";
import { capture } from "../api/capture";
import type { StoredReading } from "../api/types";
import { ActionButton } from "../parts/actions";
import { useProject } from "../projects/current";
import type { Part } from "../review/selection";
import { t } from "../text";

type Filter = Record<string, string>;
type Chosen = Pick<StoredReading, "id" | "kind">;

/** It outlives a turn of the page. Other filters end it, so that nothing is settled that they hide. */
export function useSelection(filter: Filter) {
  const key = JSON.stringify(filter);
  const [held, hold] = useState({ key, kinds: new Map<string, string>() });
  const kinds = held.key === key ? held.kinds : new Map<string, string>();
  function change(readings: Chosen[], isOn: boolean) {
    const next = new Map(kinds);
    for (const { id, kind } of readings) isOn ? next.set(id, kind) : next.delete(id);
    hold({ key, kinds: next });
  }
  const ids = [...kinds.keys()];
  return {
    parts: [...new Set(kinds.values())].map(
      (kind): Part => ({ kind, ids: ids.filter((id) => kinds.get(id) === kind) }),
    ),
    has: (id: string) => kinds.has(id),
    set: (reading: Chosen, isOn: boolean) => change([reading], isOn),
    add: (readings: Chosen[]) => change(readings, true),
    clear: () => hold({ key, kinds: new Map() }),
  };
}

export function Selectors(props: {
  filter: Filter;
  page: StoredReading[];
  selection: ReturnType<typeof useSelection>;
}) {
  const { filter, page, selection } = props;
  const { id } = useProject();
  const counted = page.filter(({ status }) => status === "counted");
  async function selectAll() {
    const { groups, more } = await capture.readingGroups(id, { ...filter, status: "counted" });
    const readings = groups.flatMap(({ kind, ids }) => ids.map((each) => ({ id: each, kind })));
    if (more) throw new Error(t("selection.tooMany", { count: readings.length }));
    selection.add(readings);
  }
  if (!counted.length) return null;
  return (
    <>
      <Button onClick={() => selection.add(counted)}>{t("selection.page")}</Button>
      <ActionButton action={selectAll}>
        {t(Object.keys(filter).length ? "selection.passing" : "selection.all")}
      </ActionButton>
    </>
  );
}
