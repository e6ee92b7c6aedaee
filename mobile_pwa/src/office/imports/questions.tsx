/** The controls that settle what a file leaves open. Each stands beside its problem, and on its sheet. */
import { useState } from "preact/hooks";
import { Field, type Option, SelectField } from "../../design";
import { t } from "../text";
import type { Sheet, TableInfo } from "./api";
import type { About } from "./choices";
import { fieldName, tableName } from "./wording";

const SKIP = "-";
const ENCODINGS =
  "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 cp874 cp932 gb18030 cp949 cp950";
const ANSWERS = {
  date_order: ["day-first", "month-first", "year-first"],
  decimal: ["point", "comma"],
  encoding: ENCODINGS.split(" "),
};

export interface SheetProps {
  about: About;
  tables: TableInfo[];
  sheet?: Sheet;
}

export const fieldsOf = ({ tables, sheet }: SheetProps) =>
  tables.find(({ name }) => name === sheet?.table)?.fields ?? [];

/** `open` where the file has failed to show the answer. */
export function Question({
  name,
  about,
  open,
}: {
  name: keyof typeof ANSWERS;
  about: About;
  open?: boolean;
}) {
  const answers = ANSWERS[name].map((value) => ({ value, label: t.or(`import.${name}.${value}`, value) }));
  return (
    <SelectField
      label={t(`import.${name}`)}
      value={about.chosen[name] ?? ""}
      options={[{ value: "", label: t(open ? "form.choose" : "import.asShown") }, ...answers]}
      onChange={(value) => about.answer(name, value)}
    />
  );
}

export function TableQuestion({ about, tables }: SheetProps) {
  const { skip, table } = about.chosen;
  const options: Option[] = [
    { value: "", label: t("form.choose") },
    ...tables.map(({ name }) => ({ value: name, label: tableName(name) })),
    { value: SKIP, label: t("import.skip") },
  ];
  // Columns and values that were chosen for one table may name fields which the next one lacks.
  const choose = (value: string) =>
    about.change(
      value === SKIP ? { skip: true } : { skip: false, table: value || undefined, columns: {}, values: {} },
    );
  return (
    <SelectField
      label={t("import.holds")}
      value={skip ? SKIP : (table ?? "")}
      options={options}
      onChange={choose}
    />
  );
}

/** The units that a column can be read from, or nothing if its field has none. */
export function unitsOf(props: SheetProps, header: string) {
  const column = props.sheet?.columns.find((each) => each.header === header);
  const rule = props.about.chosen.columns?.[header];
  const field = rule ? rule.field : column?.field;
  const units = fieldsOf(props).find(({ name }) => name === field)?.units ?? [];
  if (!units.length) return undefined;
  return {
    value: rule?.unit ?? (column?.field === field ? column?.unit : "") ?? "",
    options: [{ value: "", label: t("form.choose") }, ...units.map((unit) => ({ value: unit, label: unit }))],
    onChange: (unit: string) => props.about.mapColumn(header, field, unit),
  };
}

/** Taken when it is left, since each change sends the files again. */
export function TypedAnswer(props: {
  label: string;
  hint?: string;
  value: string;
  onDone: (text: string) => void;
}) {
  const [typed, setTyped] = useState(props.value);
  return (
    <Field label={props.label} hint={props.hint}>
      {(control) => (
        <input
          {...control}
          value={typed}
          maxLength={64}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onChange={(event) => props.onDone(event.currentTarget.value.trim())}
        />
      )}
    </Field>
  );
}

/** A value for all rows, for each field that has no column. */
export function Values(props: SheetProps) {
  const { about, sheet } = props;
  const [added, setAdded] = useState<string[]>([]);
  const values = about.chosen.values ?? {};
  const open = fieldsOf(props).filter(
    ({ name }) => name in values || !sheet?.columns.some((column) => column.field === name),
  );
  const shown = open.filter(({ name, required }) => required || name in values || added.includes(name));
  // An instrument's own file has all but the zone, though not in columns.
  const asked = sheet?.header_row ? shown : open.filter(({ name }) => name === "zone");
  const others = sheet?.header_row ? open.filter((field) => !shown.includes(field)) : [];
  function set(name: string, text: string) {
    const { [name]: _, ...rest } = values;
    about.change({ values: text ? { ...rest, [name]: text } : rest });
  }
  return (
    <>
      {asked.map(({ name, type, units }) => (
        <TypedAnswer
          key={name}
          label={t("import.forAll", { field: fieldName(name, sheet?.table) })}
          hint={units[0] ? t("import.inUnit", { unit: units[0] }) : t.or(`import.example.${type}`, "")}
          value={values[name] ?? ""}
          onDone={(text) => set(name, text)}
        />
      ))}
      {others.length > 0 && (
        <SelectField
          label={t("import.addValue")}
          value=""
          options={[
            { value: "", label: t("form.choose") },
            ...others.map(({ name }) => ({ value: name, label: fieldName(name, sheet?.table) })),
          ]}
          onChange={(name) => setAdded([...added, name])}
        />
      )}
    </>
  );
}
