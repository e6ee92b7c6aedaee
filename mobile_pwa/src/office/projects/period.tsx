/** The days that a page of figures is about. They live in the address. */
import { useState } from "preact/hooks";
import { SelectField, TextField } from "../../design";
import { formatPeriod } from "../../i18n";
import { reporting } from "../api/reporting";
import type { Period, Report } from "../api/types";
import { FormDialog } from "../parts/actions";
import { clampDay, isDay, quarterOf, spanOf } from "../parts/days";
import { type Load, useLoad } from "../parts/loading";
import { stands } from "../reports/life";
import { route, setQuery } from "../shell/router";
import { t } from "../text";
import { lifeOf, useProject } from "./current";

export interface Periods {
  chosen: Period;
  /** The first is the default: the days since the last issued report. */
  offered: { label: string; period: Period }[];
  reports: Report[];
}

export function usePeriods(): Load<Periods> {
  const { id, project, today } = useProject();
  const load = useLoad(() => reporting.reports(id), [id]);
  if (!load.data) return { ...load, data: undefined };
  const life = lifeOf(project);
  const now = clampDay(today, life);
  const within = ({ from, to }: Period) => ({ from: clampDay(from, life), to: clampDay(to, life) });
  const sinceStart = { label: t("period.sinceStart"), period: { from: life.from, to: now } };
  const open = { label: t("period.open"), period: { from: load.data.next_period_from, to: now } };
  const issued = load.data.items
    .filter(stands)
    .flatMap(({ period, number }) =>
      period ? [{ label: t("period.issued", { number: number ?? "" }), period }] : [],
    );
  const offered = [
    ...(open.period.from <= now && issued.length ? [open] : []),
    sinceStart,
    { label: quarterOf(now), period: within(spanOf(now, 3)) },
    ...issued,
  ];
  const { from, to } = route.value.query;
  const chosen = isDay(from) && isDay(to) && from <= to ? { from, to } : (offered[0] ?? sinceStart).period;
  return { ...load, data: { chosen, offered, reports: load.data.items } };
}

const keyOf = ({ from, to }: Period) => `${from}/${to}`;

export function PeriodPicker({ chosen, offered }: Periods) {
  const [typed, setTyped] = useState<Period>();
  const all = [...offered, { label: t("period.chosen"), period: chosen }];
  const distinct = all.filter(
    (one, index) => all.findIndex((other) => keyOf(other.period) === keyOf(one.period)) === index,
  );
  const options = distinct.map(({ label, period }) => ({
    value: keyOf(period),
    label: `${label}: ${formatPeriod(period)}`,
  }));
  const choose = ({ from, to }: Partial<Period>) => setQuery({ from, to, figure: null });
  function pick(key: string) {
    const [from, to] = key.split("/");
    if (key) choose({ from, to });
    else setTyped(chosen);
  }
  return (
    <div class="toolbar period">
      <SelectField
        label={t("period")}
        value={keyOf(chosen)}
        onChange={pick}
        options={[...options, { value: "", label: t("period.other") }]}
      />
      {typed && (
        <FormDialog
          title={t("period")}
          submit={t("show")}
          disabled={typed.to < typed.from}
          onSubmit={() => choose(typed)}
          onClose={() => setTyped(undefined)}
        >
          <PeriodFields value={typed} onChange={setTyped} />
        </FormDialog>
      )}
    </div>
  );
}

export function PeriodFields({ value, onChange }: { value: Period; onChange: (period: Period) => void }) {
  const error = isDay(value.to) && value.to < value.from ? t("period.backwards") : undefined;
  return (
    <div class="fields">
      <TextField
        label={t("firstDay")}
        type="date"
        required
        value={value.from}
        onChange={(from) => onChange({ ...value, from })}
      />
      <TextField
        label={t("lastDay")}
        type="date"
        required
        error={error}
        value={value.to}
        onChange={(to) => onChange({ ...value, to })}
      />
    </div>
  );
}
