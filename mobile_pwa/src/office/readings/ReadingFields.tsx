import type { FieldError } from "../../api";
import { columnName, columnUnit } from "../../i18n";
import { capture } from "../api/capture";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { type FormRules, Rules, type Schema } from "../forms/schema";
import { useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { ENVELOPE } from "./describe";

/** What the API says about entering readings in this project: each kind's schema, and the names on offer. */
export function useFieldPack() {
  const { id } = useProject();
  return useLoad(() => capture.fieldPack(id), [id]);
}

interface ReadingFieldsProps {
  pack: NonNullable<ReturnType<typeof useFieldPack>["data"]>;
  value: JsonObject;
  errors?: FieldError[];
  onChange: (reading: JsonObject) => void;
}

export function ReadingFields({
  pack: { site, reading_schemas },
  value,
  errors = [],
  onChange,
}: ReadingFieldsProps) {
  const schema: Schema = reading_schemas[String(value.kind)] ?? {};
  const instruments = site.instruments.map(({ id }) => id);
  const names: Record<string, string[]> = {
    well: site.wells.map(({ well }) => well),
    zone: site.zones.map(({ zone }) => zone),
    fuel: site.fuels,
    vehicle: site.vehicles,
    instrument: instruments,
    flow_instrument: instruments,
    gas_instrument: instruments,
  };
  const rules: FormRules = {
    root: schema,
    errors,
    wording: (column, { description }) => ({
      label: columnName(column) + (columnUnit(column) && ` (${columnUnit(column)})`),
      hint: description,
      options: names[column]?.map((name) => ({ value: name, label: name })),
    }),
  };
  const columns = Object.keys(schema.properties ?? {}).filter(
    (column) => ![...ENVELOPE, "note"].includes(column),
  );
  return (
    <Rules value={rules}>
      <Fields
        schema={schema}
        path=""
        only={[...columns, "note"]}
        value={value}
        onChange={(next) => onChange(asObject(next))}
      />
    </Rules>
  );
}
