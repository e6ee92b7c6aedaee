import { useState } from "preact/hooks";
import type { FieldError } from "../../api";
import { CheckField, Notice, UnitSelect } from "../../design";
import { columnName, common } from "../../i18n";
import { ENVELOPE } from "../../plausible/columns";
import { type Doubt, doubtsAbout } from "../../plausible/doubts";
import { TakeUnit } from "../../plausible/TakeUnit";
import { isOwn, ownUnit, sharingUnit, type Unit, unitsEntered, unitsOf } from "../../plausible/units";
import { capture } from "../api/capture";
import { asObject, type JsonObject } from "../forms/json";
import { Fields } from "../forms/SchemaForm";
import { type FormRules, Rules, resolve, type Schema } from "../forms/schema";
import { useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { choiceOf, valueText } from "./describe";
import { shownIn, withEdits, withTyped } from "./inUnits";

/** What the API says about entering readings in this project: each kind's schema, and the names on offer. */
export function useFieldPack() {
  const { id } = useProject();
  return useLoad(() => capture.fieldPack(id), [id]);
}

interface ReadingFieldsProps {
  pack: NonNullable<ReturnType<typeof useFieldPack>["data"]>;
  value: JsonObject;
  /** The reading before it at its place, to compare it with. */
  last?: JsonObject;
  errors?: FieldError[];
  onChange: (reading: JsonObject) => void;
}

/** The browser holds the form back until each unlikely value is changed, or is said to be right. */
function Question(props: { doubt: Doubt; isPossible: boolean; onTake: (doubt: Doubt, unit: Unit) => void }) {
  const [isKept, setKept] = useState(false);
  return (
    <Notice tone="warning" title={common("doubt.title")}>
      <p>{props.doubt.text}</p>
      <TakeUnit doubt={props.doubt} onTake={props.onTake} />
      {props.isPossible && (
        <CheckField label={common("doubt.keep")} required checked={isKept} onChange={setKept} />
      )}
    </Notice>
  );
}

export function ReadingFields({ pack, value, last, errors = [], onChange }: ReadingFieldsProps) {
  const { site, reading_schemas } = pack;
  const [units, setUnits] = useState(unitsEntered(asObject(value.entered), pack));
  const shown = shownIn(value, units);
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
  const columns = Object.keys(schema.properties ?? {}).filter(
    (column) => ![...ENVELOPE, "note"].includes(column),
  );

  /** The numbers stay as they are typed, and now mean this unit. */
  function choose(chosen: string[], unit: Unit) {
    setUnits({ ...units, ...Object.fromEntries(chosen.map((one) => [one, isOwn(unit) ? undefined : unit])) });
    onChange(chosen.reduce((next, column) => withTyped(next, column, shown[column], unit), value));
  }

  function isPossible({ column }: Doubt): boolean {
    const { minimum = -Infinity, maximum = Infinity } = resolve(schema.properties?.[column] ?? {}, schema);
    return !(Number(value[column]) < minimum || Number(value[column]) > maximum);
  }

  const rules: FormRules = {
    root: schema,
    errors: errors.map(({ field, message }) => ({
      field,
      message: units[field] ? common("doubt.limitIn", { message, unit: ownUnit(field).symbol }) : message,
    })),
    wording(column, { description, enum: choices }) {
      const [offered, unit] = [unitsOf(column, pack), units[column] ?? ownUnit(column)];
      const isConverted = !isOwn(unit) && typeof value[column] === "number";
      return {
        label: columnName(column) + (unit.symbol && ` (${unit.symbol})`),
        hint: isConverted
          ? common("doubt.converted", { value: valueText(column, value[column], site.timezone) })
          : description,
        options:
          names[column]?.map((name) => ({ value: name, label: name })) ??
          (choiceOf(column, "") === undefined
            ? undefined
            : choices?.map((one) => ({ value: String(one), label: choiceOf(column, one) ?? "" }))),
        beside: offered.length > 1 && (
          <UnitSelect
            name={columnName(column)}
            units={offered}
            chosen={unit}
            onChange={(other) => choose(sharingUnit(column, columns), other)}
          />
        ),
      };
    },
  };
  return (
    <Rules value={rules}>
      <Fields
        schema={schema}
        path=""
        only={[...columns, "note"]}
        value={shown}
        onChange={(next) => onChange(withEdits(value, asObject(next), units))}
      />
      {doubtsAbout({ reading: value, units, pack, last }).map((doubt) => (
        <Question
          key={doubt.key}
          doubt={doubt}
          isPossible={isPossible(doubt)}
          onTake={(taken, unit) => choose(taken.columns, unit)}
        />
      ))}
    </Rules>
  );
}
