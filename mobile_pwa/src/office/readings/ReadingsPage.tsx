import { ClipboardList, Plus, X } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Capture } from "../../api";
import { Button, Empty, type Option, SelectField, TextField } from "../../design";
import { formatNumber, kindName } from "../../i18n";
import { capture } from "../api/capture";
import { withBlank } from "../forms/Input";
import { Opens } from "../parts/actions";
import { isDay } from "../parts/days";
import { Page } from "../parts/layout";
import { Loaded, useLoad, useSettled } from "../parts/loading";
import { Pager, usePages } from "../parts/paging";
import { useProject } from "../projects/current";
import { SelectionBar } from "../review/SelectionBar";
import { route, setQuery } from "../shell/router";
import { t } from "../text";
import { AddReading } from "./AddReading";
import { flagName } from "./describe";
import { ReadingPage } from "./ReadingPage";
import { ReadingTable } from "./ReadingTable";
import { Selectors, useSelection } from "./selecting";

const FILTERS = ["kind", "flag", "status", "zone", "place", "author", "from", "to", "round_id"];
/** Offered among the flags, though the API has a filter of its own for it. */
const CONFIRMED = "confirmed";

function filterOf(query: Record<string, string>): Record<string, string> {
  const given = FILTERS.flatMap((name) => (query[name] ? [[name, query[name]]] : []));
  return Object.fromEntries(
    given.map((pair) => (pair.join() === `flag,${CONFIRMED}` ? [CONFIRMED, "true"] : pair)),
  );
}

export function ReadingsPage({ item }: { item?: string }) {
  return item ? <ReadingPage key={item} readingId={item} /> : <ReadingList />;
}

function ReadingList() {
  const { id, canManage, link } = useProject();
  const filter = filterOf(route.value.query);
  const selection = useSelection(filter);
  const isFiltered = Object.keys(filter).length > 0;
  const counts = useLoad(() => capture.readingCounts(id), [id]);
  const pages = usePages(
    (after) => capture.readings(id, { ...filter, order: "newest", after, limit: 50 }),
    [id, filter],
  );
  function changed() {
    selection.clear();
    counts.reload();
    pages.reload();
  }
  const add = canManage && (
    <Opens icon={Plus} dialog={(close) => <AddReading onClose={close} />}>
      {t("reading.add")}
    </Opens>
  );
  const lead = counts.data && t("readings.lead", { count: counts.data.total, flagged: counts.data.flagged });
  return (
    <Page title={t("nav.readings")} lead={lead ?? "\u00a0"} actions={add}>
      <div class="card stack">
        <Filters counts={counts.data} />
        <div class="row">
          {canManage && <Selectors filter={filter} page={pages.data?.items ?? []} selection={selection} />}
          {isFiltered && (
            <Button variant="quiet" class="inline" icon={X} href={link(["readings"])}>
              {t(filter.round_id ? "readings.clearRound" : "readings.clear")}
            </Button>
          )}
        </div>
        <Loaded of={pages}>
          {({ items, confirmed }) =>
            items.length || isFiltered ? (
              <ReadingTable
                readings={items}
                confirmed={confirmed}
                ticks={canManage ? selection : undefined}
                empty={t("readings.noMatch")}
              />
            ) : (
              <Empty icon={ClipboardList} title={t("readings.none")}>
                <p>{t("readings.noneHint")}</p>
                {canManage && <Button href={link(["imports"])}>{t("nav.imports")}</Button>}
              </Empty>
            )
          }
        </Loaded>
        <Pager of={pages} />
      </div>
      <SelectionBar parts={selection.parts} onChanged={changed} onClear={selection.clear} />
    </Page>
  );
}

function counted(counts: Record<string, number | undefined> = {}, name: (key: string) => string): Option[] {
  return Object.entries(counts).map(([value, count = 0]) => ({
    value,
    label: `${name(value)} (${formatNumber(count)})`,
  }));
}

function Filters({ counts }: { counts?: Capture["ReadingCounts"] }) {
  const { project } = useProject();
  const statuses = (["corrected", "excluded", "all"] as const).map((value) => ({
    value,
    label: t(`status.${value}`),
  }));
  const flags = [
    { value: "any", label: t("readings.anyFlag") },
    ...counted(counts?.by_flag, flagName),
    { value: CONFIRMED, label: t("review.confirmed") },
  ];
  return (
    <search class="filters toolbar">
      <Choice name="kind" label={t("reading.kind")} options={counted(counts?.by_kind, kindName)} />
      <Choice name="flag" label={t("reading.flags")} options={flags} blank={t("readings.flaggedOrNot")} />
      <Choice name="status" label={t("status")} options={statuses} blank={t("status.counted")} />
      {project.zones.length > 1 && (
        <Choice
          name="zone"
          label={t("zone")}
          options={project.zones.map(({ zone }) => ({ value: zone, label: zone }))}
        />
      )}
      <Text name="place" label={t("readings.place")} />
      <Text name="author" label={t("reading.author")} />
      <Text name="from" label={t("firstDay")} type="date" />
      <Text name="to" label={t("lastDay")} type="date" />
    </search>
  );
}

function Choice({
  name,
  label,
  options,
  blank = t("all"),
}: {
  name: string;
  label: string;
  options: Option[];
  blank?: string;
}) {
  const value = route.value.query[name] ?? "";
  return (
    <SelectField
      label={label}
      value={value}
      options={withBlank(blank, options, value)}
      onChange={(chosen) => setQuery({ [name]: chosen })}
    />
  );
}

function Text({ name, label, type = "search" }: { name: string; label: string; type?: "search" | "date" }) {
  const applied = route.value.query[name] ?? "";
  const [typed, setTyped] = useState<string>();
  const settled = useSettled(typed);
  useEffect(() => {
    // A year that is half typed is a valid date, but not one to ask for.
    if (settled === undefined || (type === "date" && settled && !isDay(settled))) return;
    setQuery({ [name]: settled.trim() });
  }, [settled]);
  useEffect(() => {
    if (applied !== settled?.trim()) setTyped(undefined);
  }, [applied]);
  return <TextField label={label} type={type} value={typed ?? applied} onChange={setTyped} />;
}
