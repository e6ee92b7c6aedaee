/** One column of a form, with its unit, its last values and what is wrong or odd about it. */
import { useState } from "preact/hooks";
import { CheckField, type ControlProps, Field, SelectField, TextField } from "../../design";
import { columnName, columnUnit, formatNumber, formatSignificant } from "../../i18n";
import { t } from "../text";
import type { FormState } from "./FormState";
import type { Column } from "./layout";
import { NumberInput } from "./NumberInput";
import { isNumeric, mayBeUnfinished, meanOf, numbersIn, slotOf, slotsInUse } from "./values";

interface ColumnProps {
  column: Column;
  form: FormState;
  /** Shows the last values, and notes the time and place of typing. */
  isMeasured?: boolean;
}

export function ColumnLabel({ column }: { column: Column }) {
  const unit = columnUnit(column.name);
  return (
    <>
      {columnName(column.name)}
      {unit && <span class="unit"> {unit}</span>}
    </>
  );
}

function shownSlots(column: Column, { draft }: FormState): string[] {
  const inUse = slotsInUse(column, draft.values).length;
  const count = column.type === "list" ? Math.min(inUse + 1, column.mostValues) : column.mostValues;
  return Array.from({ length: count }, (_, index) => slotOf(column, index));
}

function hintFor({ column, form, isMeasured }: ColumnProps): string {
  const numbers = numbersIn(column, form.draft.values);
  const last = form.latest.flatMap(({ reading }) => reading[column.name] ?? []).filter(Number.isFinite);
  return [
    column.type === "mean" &&
      numbers.length > 1 &&
      t("form.mean", { mean: formatSignificant(meanOf(numbers), 4) }),
    isMeasured && last.length > 0 && t("form.last", { values: last.map(shortNumber).join(" · ") }),
    column.type === "mean" && numbers.length < 2 && t("form.meanHelp"),
    !column.required && column.type === "number" && t("form.optional"),
  ]
    .filter(Boolean)
    .join(" — ");
}

const shortNumber = (value: unknown) =>
  Math.abs(Number(value)) < 100 ? formatSignificant(Number(value), 3) : formatNumber(Number(value), 0);

function NumberField(props: ColumnProps) {
  const { column, form, isMeasured } = props;
  const [typingIn, setTypingIn] = useState<string>();
  const slots = shownSlots(column, form);
  const text = (slot: string) => form.draft.values[slot] ?? "";
  const isTooSoon = (slot: string) =>
    !form.showsAllErrors && (!text(slot) || (slot === typingIn && mayBeUnfinished(column, text(slot))));
  const errorIn = (slot: string) => (isTooSoon(slot) ? undefined : form.errors[slot]);
  const error = slots.map(errorIn).find(Boolean);
  const oddity = !typingIn && !error && form.oddities.find((one) => one.column === column.name);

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
      class={column.type === "number" ? undefined : "wide"}
      onFocusIn={(event) => setTypingIn((event.target as HTMLInputElement).name)}
      onFocusOut={() => setTypingIn(undefined)}
    >
      <Field
        label={<ColumnLabel column={column} />}
        error={error}
        hint={oddity ? <span class="odd">{oddity.text}</span> : hintFor(props)}
      >
        {(control) => (
          <div class={column.type === "number" ? "slots" : "slots several"}>
            {slots.map((slot, at) => input(control, slot, at))}
          </div>
        )}
      </Field>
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
