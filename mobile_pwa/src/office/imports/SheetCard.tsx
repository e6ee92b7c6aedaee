/** How one file or sheet was read, column by column, and the means to read it otherwise. */
import { Save } from "lucide-preact";
import { useState } from "preact/hooks";
import { type Option, TextField } from "../../design";
import { FormDialog, Opens } from "../parts/actions";
import { Card } from "../parts/layout";
import { Table } from "../parts/Table";
import { t } from "../text";
import type { Mapping, Sheet } from "./api";
import {
  fieldsOf,
  Question,
  type SheetProps,
  TableQuestion,
  TypedAnswer,
  unitsOf,
  Values,
} from "./questions";
import { fieldName, placeName } from "./wording";

type Column = Sheet["columns"][number];

/** The reader lists a value for all rows as a column with this ending. */
const isSet = (column: Column) => column.header.endsWith(" (set)");

/** With no `onSave`, the sheet still has something to settle. With no `sheet`, it was left out. */
export function SheetCard({ onSave, ...props }: SheetProps & { onSave?: (mapping: Mapping) => unknown }) {
  const { about, sheet } = props;
  const facts = sheet && [
    sheet.format,
    sheet.table && t("import.rows", { count: sheet.rows }),
    sheet.used_mapping && t("import.usedMapping", { name: sheet.used_mapping }),
  ];
  const save = onSave && sheet?.table && sheet.header_row && (
    <Opens icon={Save} dialog={(close) => <SaveMapping sheet={sheet} onSave={onSave} onClose={close} />}>
      {t("import.saveMapping")}
    </Opens>
  );
  return (
    <Card title={placeName(about.chosen)} lead={facts?.filter(Boolean).join(" · ")} actions={save}>
      <div class="fields">
        <TableQuestion {...props} />
        <Values {...props} />
      </div>
      {sheet && <Columns {...props} sheet={sheet} />}
      {sheet?.table && (
        <details>
          <summary>{t("import.dialect")}</summary>
          <div class="fields">
            <Question name="date_order" about={about} />
            <Question name="decimal" about={about} />
            {!sheet.sheet && <Question name="encoding" about={about} />}
            <TypedAnswer
              label={t("import.timezone")}
              hint={t("import.timezoneHint")}
              value={about.chosen.timezone ?? ""}
              onDone={(zone) => about.answer("timezone", zone)}
            />
          </div>
        </details>
      )}
    </Card>
  );
}

function Columns(props: SheetProps & { sheet: Sheet }) {
  const { about, sheet } = props;
  const fields: Option[] = [
    { value: "", label: t("import.notRead") },
    ...fieldsOf(props).map(({ name }) => ({ value: name, label: fieldName(name, sheet.table) })),
  ];
  function readAs(column: Column) {
    const { header } = column;
    const rule = about.chosen.columns?.[header];
    const field = (rule ? rule.field : column.field) ?? "";
    // An instrument's own columns, and those that only an export has, are not the user's to map.
    if (!sheet.header_row || isSet(column) || !fields.some(({ value }) => value === field))
      return fieldName(field, sheet.table);
    const units = unitsOf(props, header);
    return (
      <div class="import-read-as">
        <Choice
          label={t("import.fieldOf", { header })}
          value={field}
          options={fields}
          onChange={(chosen) => about.mapColumn(header, chosen)}
        />
        {units && <Choice label={t("import.unitOf", { header })} {...units} />}
      </div>
    );
  }
  const samples = (column: Column, side: "entered" | "read") =>
    column.samples.some((sample) => sample[side]) && (
      <ul class="import-samples small">
        {column.samples.map((sample, index) => (
          <li key={index}>{sample[side] || "–"}</li>
        ))}
      </ul>
    );
  const isRead = !!sheet.table;
  return (
    <Table
      label={t("import.columnsOf", { place: placeName(sheet) })}
      rows={sheet.columns}
      columns={[
        { head: t("import.column"), cell: (column) => <strong>{column.header}</strong> },
        { head: t("import.inFile"), cell: (column) => samples(column, "entered") },
        isRead && { head: t("import.readAs"), cell: readAs },
        isRead && { head: t("import.how"), cell: (column) => column.how || null },
        isRead && { head: t("import.gives"), cell: (column) => samples(column, "read") },
      ]}
    />
  );
}

function Choice(props: {
  label: string;
  value: string;
  options: Option[];
  onChange: (value: string) => void;
}) {
  return (
    <select
      class="input"
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.currentTarget.value)}
    >
      {props.options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

function SaveMapping(props: { sheet: Sheet; onSave: (mapping: Mapping) => unknown; onClose: () => void }) {
  const [name, setName] = useState(props.sheet.used_mapping ?? "");
  return (
    <FormDialog
      title={t("import.saveMapping")}
      submit={t("save")}
      onSubmit={() => props.onSave({ ...props.sheet.mapping, name })}
      onClose={props.onClose}
    >
      <p>{t("import.saveMappingWhy")}</p>
      <TextField label={t("name")} value={name} onChange={setName} maxLength={64} required />
    </FormDialog>
  );
}
