/** A closed flux box: a timer that asks for each value, and the line through them as it forms. */
import { List, Play, Plus, RotateCcw, X } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, Field, Notice, SelectField } from "../../design";
import { columnName, parseNumber } from "../../i18n";
import { allowSound } from "../device/attention";
import { ColumnLabel, WithUnit } from "../forms/ColumnField";
import type { FormState } from "../forms/FormState";
import type { Column } from "../forms/layout";
import { keepFocus, NumberInput } from "../forms/NumberInput";
import { asTyped, mayBeUnfinished, type Values } from "../forms/values";
import { preference } from "../store/preferences";
import { t } from "../text";
import { FitCard } from "./FitCard";
import { fitOf, verdictOn } from "./fit";
import { PromptCautions, Timer } from "./Timer";

const INTERVALS_S = [10, 15, 30, 60, 120, 300, 600];
const intervalS = preference("interval", 30);

/** While the timer runs, the last row of the series is the one being typed. */
const rowsOf = ({ editor }: FormState) => editor.draft.value.series ?? [];

function setRow(form: FormState, index: number, change: Values): void {
  form.editor.change({ series: rowsOf(form).map((row, at) => (at === index ? { ...row, ...change } : row)) });
}

function columnsOf({ layout, draft }: FormState): Column[] {
  const hasN2o = draft.values.with_n2o === "true" || draft.series?.some((row) => row.n2o_ppm);
  return layout.series.filter((column) => column.required || hasN2o);
}

function Start({ form }: { form: FormState }) {
  function start() {
    allowSound();
    form.editor.measure({ closedAtMs: Date.now(), series: [{}] });
  }
  const options = INTERVALS_S.map((seconds) => ({
    value: `${seconds}`,
    label: t("box.seconds", { seconds }),
  }));
  const gases = [
    { value: "", label: t("box.methaneOnly") },
    { value: "true", label: t("box.bothGases") },
  ];
  return (
    <>
      <button type="button" class="button primary start" onClick={start}>
        <Play size={24} />
        {t("box.start")}
      </button>
      <div class="columns optional">
        <SelectField
          label={t("box.interval")}
          value={`${intervalS.value}`}
          options={options}
          onChange={(seconds) => {
            intervalS.value = Number(seconds);
          }}
        />
        {!form.stop?.needs_n2o && (
          <SelectField
            label={t("box.gases")}
            value={form.draft.values.with_n2o ?? ""}
            options={gases}
            onChange={(both) => form.type("with_n2o", both)}
          />
        )}
      </div>
    </>
  );
}

function NextValue({ form, closedAtMs }: { form: FormState; closedAtMs: number }) {
  const element = useRef<HTMLDivElement>(null);
  const rows = rowsOf(form);
  const index = rows.length - 1;
  const row = rows[index] ?? {};
  const gases = columnsOf(form).filter(({ name }) => name !== "elapsed_s");
  const lastS = parseNumber(rows[index - 1]?.elapsed_s ?? "");
  const dueS = lastS === null ? 0 : (Math.round(lastS / intervalS.value) + 1) * intervalS.value;
  const inputs = () => [...(element.current?.querySelectorAll("input") ?? [])];
  useLayoutEffect(() => inputs()[0]?.focus(), [index]);

  // The analyser was read as the first digit went in, however long the rest takes.
  function type(name: string, text: string) {
    const isFirstDigit = gases.every((gas) => !row[gas.name]);
    const elapsed_s = asTyped(Math.max(0, Math.round((Date.now() - closedAtMs) / 1_000)));
    setRow(form, index, { [name]: text, ...(isFirstDigit && { elapsed_s }) });
  }

  function add(event: Event) {
    event.preventDefault();
    const open = inputs().find((input) => !input.value || form.errors[`${index}.${input.name}`]);
    if (open) open.focus();
    else form.editor.change({ series: [...rowsOf(form), {}] });
  }

  const errorIn = (gas: Column) =>
    form.showsAllErrors || !mayBeUnfinished(gas, row[gas.name] ?? "")
      ? form.errors[`${index}.${gas.name}`]
      : undefined;
  return (
    <>
      <Timer closedAtMs={closedAtMs} dueS={dueS} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the Enter key of the inputs within */}
      <div ref={element} class="next-value" onKeyDown={(event) => event.key === "Enter" && add(event)}>
        <div class="columns">
          {gases.map((gas) => (
            <Field key={gas.name} label={<ColumnLabel column={gas} />} error={errorIn(gas)}>
              {(control) => (
                <WithUnit column={gas} form={form}>
                  <NumberInput
                    {...control}
                    column={gas}
                    name={gas.name}
                    value={row[gas.name] ?? ""}
                    onChange={(text) => type(gas.name, text)}
                  />
                </WithUnit>
              )}
            </Field>
          ))}
        </div>
        <button type="button" class="button" onMouseDown={keepFocus} onClick={add}>
          <Plus size={22} />
          {t("box.add")}
        </button>
      </div>
      <PromptCautions />
    </>
  );
}

function Result({ form: { reading, pack } }: { form: FormState }) {
  const limits = pack.thresholds;
  const verdict = verdictOn(fitOf(reading), limits);
  return (
    <>
      <FitCard reading={reading} limits={limits} spanS={(limits.chamber_min_points - 1) * intervalS.value} />
      {verdict === "flat" && <p class="muted small">{t("box.flatHelp")}</p>}
      {verdict === "weak" && <Notice tone="warning">{t("box.leak")}</Notice>}
    </>
  );
}

function Rows({ form, count }: { form: FormState; count: number }) {
  const rows = rowsOf(form);
  const remove = (index: number) => form.editor.change({ series: rows.filter((_, at) => at !== index) });
  const columns = columnsOf(form);
  return (
    <details class="fold optional" open={!!form.draft.replaces}>
      <summary>
        <List size={22} />
        {t("box.values", { count })}
      </summary>
      <div class="stack tight">
        <div class="series-row small">
          {columns.map((column) => (
            <WithUnit key={column.name} column={column} form={form}>
              <strong aria-hidden="true">
                <ColumnLabel column={column} />
              </strong>
            </WithUnit>
          ))}
        </div>
        {rows.slice(0, count).map((row, index) => (
          <div key={index} class="series-row">
            {columns.map((column) => (
              <NumberInput
                key={column.name}
                column={column}
                name={`${index}.${column.name}`}
                label={t("form.nthValue", { name: columnName(column.name), number: index + 1 })}
                aria-invalid={`${index}.${column.name}` in form.errors}
                value={row[column.name] ?? ""}
                onChange={(text) => setRow(form, index, { [column.name]: text })}
              />
            ))}
            <Button
              variant="quiet"
              icon={X}
              label={t("box.remove", { number: index + 1 })}
              onClick={() => remove(index)}
            />
          </div>
        ))}
      </div>
    </details>
  );
}

export function FluxBox({ form }: { form: FormState }) {
  const { closedAtMs, replaces } = form.draft;
  const taken = rowsOf(form).length - (closedAtMs ? 1 : 0);
  const error = Object.entries(form.errors).find(([slot]) => /^\d+\.|^series$/.test(slot))?.[1];
  const restart = () =>
    confirm(t("box.restartSure")) && form.editor.change({ closedAtMs: undefined, series: [] });
  return (
    <>
      {closedAtMs ? <NextValue form={form} closedAtMs={closedAtMs} /> : !replaces && <Start form={form} />}
      {form.showsAllErrors && error && <Notice tone="danger">{error}</Notice>}
      {(closedAtMs || replaces) && <Result form={form} />}
      {taken > 0 && <Rows form={form} count={taken} />}
      {closedAtMs && (
        <Button icon={RotateCcw} onClick={restart}>
          {t("box.restart")}
        </Button>
      )}
    </>
  );
}
