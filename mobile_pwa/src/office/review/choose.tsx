/** Choosing a mend by hand, with a few of the selected readings as they would become. */
import { useState } from "preact/hooks";
import { SelectField, TextField } from "../../design";
import { columnName, kindName } from "../../i18n";
import { capture } from "../api/capture";
import type { StoredReading } from "../api/types";
import { withBlank } from "../forms/Input";
import { readNumber } from "../forms/typed";
import { Form } from "../parts/actions";
import { Bullets } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { useProject } from "../projects/current";
import { measuredColumns, timeOf, titleOf, valueText } from "../readings/describe";
import { useFieldPack } from "../readings/ReadingFields";
import { t } from "../text";
import { idsByKind, idsOf, type Mend, type Part } from "./selection";

const SAMPLES_A_KIND = 25;
const EXAMPLES = 3;
const BY_FACTOR = "factor";

interface ChooseProps {
  parts: Part[];
  onChosen: (mend: Mend) => void;
  onCancel: () => void;
}

/** From all through the selection, earliest first. */
function useSamples(parts: Part[]) {
  const { id } = useProject();
  return useLoad(async () => {
    const pages = [...idsByKind(parts).values()].map((all) => {
      const step = Math.ceil(all.length / SAMPLES_A_KIND);
      return capture.readings(id, { ids: all.filter((_, at) => at % step === 0), status: "all" });
    });
    return (await Promise.all(pages))
      .flatMap(({ items }) => items)
      .sort((a, b) => a.day.localeCompare(b.day));
  });
}

/** A series is shown by its last value. */
function numberIn(reading: StoredReading, field: string): number | undefined {
  return [reading[field]].flat().findLast((value) => typeof value === "number");
}

function fieldsOf(samples: StoredReading[]) {
  const all = samples.flatMap((reading) =>
    Object.keys(measuredColumns(reading))
      .filter((field) => numberIn(reading, field) !== undefined)
      .map((field) => ({ kind: reading.kind, field, value: `${reading.kind} ${field}` })),
  );
  return [...new Map(all.map((each) => [each.value, each])).values()];
}

export function ChooseUnit({ parts, onChosen, onCancel }: ChooseProps) {
  const samples = useSamples(parts);
  const pack = useFieldPack();
  const [picked, setPicked] = useState<string>();
  const [symbol, setSymbol] = useState("");
  const [typed, setTyped] = useState("");

  const byKind = idsByKind(parts);
  const fields = fieldsOf(samples.data ?? []);
  const doubted = parts[0]?.doubt && `${parts[0].kind} ${parts[0].doubt.field}`;
  const chosen = fields.length === 1 ? fields[0] : fields.find(({ value }) => value === (picked ?? doubted));
  const { kind = "", field = "" } = chosen ?? {};
  const units = pack.data?.other_units[field] ?? [];
  const number = readNumber(typed);
  const factor = typeof number === "number" && number > 0 && number !== 1 ? number : undefined;
  const unit =
    symbol === BY_FACTOR ? factor && { factor, offset: 0 } : units.find((it) => it.symbol === symbol);

  const examples = (samples.data ?? []).flatMap((reading) => {
    const value = reading.kind === kind ? numberIn(reading, field) : undefined;
    if (value === undefined || !unit) return [];
    const after = Number(((value + unit.offset) * unit.factor).toPrecision(6));
    return `${titleOf(reading)}, ${timeOf(reading)}: ${valueText(field, value, "UTC")} → ${valueText(field, after, "UTC")}`;
  });
  const how = symbol === BY_FACTOR ? { factor } : { unit: symbol };
  return (
    <Form
      submit={t("amend.showEffect")}
      disabled={!(chosen && unit)}
      onSubmit={() => onChosen({ action: "convert", readings: byKind.get(kind) ?? [], field, ...how })}
      onCancel={onCancel}
    >
      <Loaded of={pack.data ? samples : { ...pack, data: undefined }}>
        {() => (
          <>
            <SelectField
              label={t("value")}
              hint={["delivery", "compost"].includes(kind) && t("settle.weights")}
              value={chosen?.value ?? ""}
              options={withBlank(
                t("form.choose"),
                fields.map((each) => ({
                  value: each.value,
                  label: [byKind.size > 1 && kindName(each.kind), columnName(each.field)]
                    .filter(Boolean)
                    .join(" · "),
                })),
                "",
              )}
              onChange={(value) => {
                setPicked(value);
                setSymbol("");
              }}
            />
            <SelectField
              label={t("settle.enteredIn")}
              disabled={!chosen}
              value={symbol}
              options={[
                { value: "", label: t("form.choose") },
                ...units.map((each) => ({ value: each.symbol, label: `${each.symbol} (${each.name})` })),
                { value: BY_FACTOR, label: t("settle.byFactor") },
              ]}
              onChange={setSymbol}
            />
            {symbol === BY_FACTOR && (
              <TextField
                label={t("settle.factor")}
                hint={t("settle.factorHint")}
                error={typeof number === "object" ? t("form.notANumber") : undefined}
                inputMode="decimal"
                value={typed}
                onChange={setTyped}
              />
            )}
            <Examples lines={examples} />
          </>
        )}
      </Loaded>
    </Form>
  );
}

export function ChooseYear({ parts, onChosen, onCancel }: ChooseProps) {
  const samples = useSamples(parts);
  const [typed, setTyped] = useState("");
  const yearOf = ({ day }: StoredReading) => Number(day.slice(0, 4));
  const [first] = samples.data ?? [];
  const years = first && /^(19|20|21)\d\d$/.test(typed.trim()) ? Number(typed) - yearOf(first) : 0;
  const found = [...new Set(samples.data?.map(yearOf))];
  return (
    <Form
      submit={t("amend.showEffect")}
      disabled={!years}
      onSubmit={() => onChosen({ action: "move", readings: idsOf(parts), years })}
      onCancel={onCancel}
    >
      <Loaded of={samples}>
        {() => (
          <TextField
            label={t("settle.rightYear", { year: String(found[0]) })}
            hint={t("settle.yearHint")}
            inputMode="numeric"
            value={typed}
            onChange={setTyped}
          />
        )}
      </Loaded>
      <Examples lines={years ? found.map((year) => `${year} → ${year + years}`) : []} />
    </Form>
  );
}

function Examples({ lines }: { lines: string[] }) {
  return <Bullets lines={[...new Set(lines)].slice(0, EXAMPLES)} />;
}
