/** One column of a form, with its unit, its last values and what is wrong or odd about it. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { CheckField, type ControlProps, Field, SelectField, TextField, UnitSelect } from "../../design";
import { columnName, formatNumber, formatSignificant, unitSymbol } from "../../i18n";
import { TakeUnit } from "../../plausible/TakeUnit";
import { sharingUnit, toUnit } from "../../plausible/units";
import { t } from "../text";
import { chooseUnit } from "./chosenUnits";
import type { FormState } from "./FormState";
import { InstrumentField } from "./InstrumentField";
import { type Column, isInstrument, typedColumns } from "./layout";
import { isSigned, NumberInput } from "./NumberInput";
import { lastToday } from "./staleness";
import { asTyped, isNumeric, mayBeUnfinished, meanOf, numbersIn, slotOf, slotsInUse } from "./values";

const LONGEST_SHORT_UNIT = 4;

interface ColumnProps {
  column: Column;
  form: FormState;
  /** Shows the last values, and notes the time and place of typing. */
  isMeasured?: boolean;
}

/** A unit that can be chosen is shown beside the number. */
export function ColumnLabel({ column }: { column: Column }) {
  const { symbol } = column.unit;
  const isBeside = column.units.length > 1;
  return (
    <>
      {column.label ?? columnName(column.name)}
      {symbol && (
        <span class={isBeside ? "visually-hidden" : "unit"}>
          {" "}
          <bdi>{unitSymbol(symbol)}</bdi>
        </span>
      )}
    </>
  );
}

/** A column's inputs, and beside them its choice of units, if it has one. */
export function WithUnit({ column, form, children }: ColumnProps & { children: ComponentChildren }) {
  if (column.units.length < 2) return children;
  const names = [...typedColumns(form.layout), ...form.layout.series].map(({ name }) => name);
  return (
    <div class="with-unit">
      {children}
      <UnitSelect
        name={columnName(column.name)}
        units={column.units}
        chosen={column.unit}
        onChange={(unit) => chooseUnit(form.editor, sharingUnit(column.name, names), unit)}
      />
    </div>
  );
}

function shownSlots(column: Column, { draft }: FormState): string[] {
  const inUse = slotsInUse(column, draft.values).length;
  const count = column.type === "list" ? Math.min(inUse + 1, column.mostValues) : column.mostValues;
  return Array.from({ length: count }, (_, index) => slotOf(column, index));
}

function hintFor({ column, form, isMeasured }: ColumnProps): string {
  const isToRenew = form.layout.conditions.includes(column) && !form.draft.values[column.name];
  const stale = isToRenew && !form.draft.replaces && lastToday(form.layout, form.pack)?.reading[column.name];
  if (typeof stale === "number") return t("form.readAgain", { value: asTyped(stale, column) });
  const numbers = numbersIn(column, form.draft.values);
  const last = form.latest.flatMap(({ reading }) => reading[column.name] ?? []).filter(Number.isFinite);
  return [
    column.type === "mean" &&
      numbers.length > 1 &&
      t("form.mean", { mean: formatSignificant(meanOf(numbers), 4) }),
    isMeasured &&
      last.length > 0 &&
      t("form.last", {
        values: last.map((one) => shortNumber(toUnit(Number(one), column.unit))).join(" · "),
      }),
    column.type === "mean" && numbers.length < 2 && t("form.meanHelp"),
    !column.required && column.type === "number" && t("form.optional"),
  ]
    .filter(Boolean)
    .join(" — ");
}

const shortNumber = (value: number) =>
  Math.abs(value) < 100 ? formatSignificant(value, 3) : formatNumber(value, 0);

/** Half a row is too little for several values or a long unit, and on a narrow phone for a sign and a unit. */
function widthOf(column: Column): string | undefined {
  if (column.type !== "number" || (column.units[0]?.symbol.length ?? 0) > LONGEST_SHORT_UNIT) return "wide";
  return isSigned(column) && column.units.length > 1 ? "crowded" : undefined;
}

function NumberField(props: ColumnProps) {
  const { column, form, isMeasured } = props;
  const [typingIn, setTypingIn] = useState<string>();
  const slots = shownSlots(column, form);
  const text = (slot: string) => form.draft.values[slot] ?? "";
  const isTooSoon = (slot: string) =>
    !form.showsAllErrors && (!text(slot) || (slot === typingIn && mayBeUnfinished(column, text(slot))));
  const errorIn = (slot: string) => (isTooSoon(slot) ? undefined : form.errors[slot]);
  const error = slots.map(errorIn).find(Boolean);
  const odd = form.oddities.find((one) => one.column === column.name);
  const oddity = !typingIn && !error && odd;

  const input = (control: ControlProps, slot: string, index: number) => (
    <NumberInput
      key={slot}
      {...control}
      id={index ? undefined : control.id}
      label={index ? t("form.nthValue", { name: columnName(column.name), number: index + 1 }) : undefined}
      aria-invalid={!!errorIn(slot)}
      column={column}
      name={slot}
      value={text(slot)}
      onChange={(typed) => form.type(slot, typed, isMeasured)}
    />
  );
  return (
    <div
      class={widthOf(column)}
      onFocusIn={(event) => setTypingIn((event.target as HTMLInputElement).name)}
      onFocusOut={() => setTypingIn(undefined)}
    >
      <Field
        label={<ColumnLabel column={column} />}
        error={error}
        hint={oddity ? <span class="odd">{oddity.text}</span> : hintFor(props)}
      >
        {(control) => (
          <WithUnit column={column} form={form}>
            <div class={column.type === "number" ? "slots" : "slots several"}>
              {slots.map((slot, at) => input(control, slot, at))}
            </div>
          </WithUnit>
        )}
      </Field>
      {/* An impossible value never reaches the question before saving, so its unit is offered here. */}
      {error && odd?.doubt && (
        <TakeUnit doubt={odd.doubt} onTake={({ columns }, unit) => chooseUnit(form.editor, columns, unit)} />
      )}
    </div>
  );
}

function OtherField({ column, form, isMeasured }: ColumnProps) {
  const { name, type, choices, maxLength } = column;
  const value = form.draft.values[name] ?? "";
  const oddity = form.oddities.find((one) => one.column === name);
  const shared = {
    name,
    value,
    label: columnName(name),
    error: form.showsAllErrors ? form.errors[name] : undefined,
    hint: oddity && <span class="odd">{oddity.text}</span>,
    onChange: (text: string) => form.type(name, text, isMeasured),
  };
  if (type === "boolean") {
    return (
      <CheckField
        label={shared.label}
        checked={value === "true"}
        onChange={(on) => shared.onChange(`${on}`)}
      />
    );
  }
  if (isInstrument(column)) return <InstrumentField key={form.editor.key} {...shared} column={column} />;
  if (type === "choice") {
    // A value that the site no longer lists stays in sight, so that it can be seen to be the trouble.
    const options = [...new Set(["", ...choices, value])].map((choice) => ({
      value: choice,
      label: choice ? t.or(`choice.${choice}`, choice) : t("form.choose"),
    }));
    return <SelectField {...shared} options={options} />;
  }
  if (type === "date") return <TextField {...shared} type="date" />;
  return (
    <TextField {...shared} maxLength={maxLength} autocomplete="off" rows={name === "note" ? 2 : undefined} />
  );
}

export function Columns({ columns, ...rest }: Omit<ColumnProps, "column"> & { columns: Column[] }) {
  if (columns.length === 0) return null;
  return (
    <div class="columns">
      {columns.map((column) =>
        isNumeric(column) ? (
          <NumberField key={column.name} column={column} {...rest} />
        ) : (
          <div key={column.name} class={["note", "reason"].includes(column.name) ? "wide" : undefined}>
            <OtherField column={column} {...rest} />
          </div>
        ),
      )}
    </div>
  );
}
