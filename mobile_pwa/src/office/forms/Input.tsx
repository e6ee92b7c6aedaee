/** One value of a form: a number, a choice, a day, some text or a short list. */
import { useContext } from "preact/hooks";
import { type Option, SelectField, TextField } from "../../design";
import { readable } from "../parts/format";
import { withCode } from "../parts/layout";
import { sentence } from "../parts/loading";
import { t } from "../text";
import { type NodeProps, Rules, resolve, type Schema, shapeOf } from "./schema";
import { isUnread, readLines, readNumber, useTyped, writeLines, writeValue } from "./typed";

const LONG_TEXT = 1_000;

/** The label, hint and error of whatever stands at a path. */
export function useWording({ schema, path, label }: Pick<NodeProps, "schema" | "path" | "label">) {
  const rules = useContext(Rules);
  const wording = rules.wording(shapeOf(path), schema);
  const error = rules.errors.find(({ field }) => field === path)?.message;
  return { ...wording, label: label ?? wording.label ?? readable(path), error: error && sentence(error) };
}

export function choiceName(key: string, choice: unknown): string {
  if (typeof choice === "boolean") return t(choice ? "yes" : "no");
  return t.or(`choice.${key}.${choice}`, t.or(`choice.${choice}`, readable(String(choice))));
}

function choicesOf(schema: Schema): unknown[] | undefined {
  return schema.type === "boolean" ? [true, false] : (schema.enum ?? schema.examples);
}

export function Input(props: NodeProps) {
  const { schema, path, value, onChange, required } = props;
  const { root, readOnly } = useContext(Rules);
  const { label, hint, error, options, beside, fallback = schema.default } = useWording(props);
  const key = shapeOf(path).replace(/.*\./, "");
  const field = { label, hint: hint && withCode(hint), error, name: path, required, disabled: readOnly };
  const choices = choicesOf(schema);

  if (options || choices) {
    const listed =
      options ?? choices?.map((choice) => ({ value: String(choice), label: choiceName(key, choice) }));
    const named = listed?.find((option) => option.value === String(fallback))?.label;
    const blank = named ? t("form.default", { value: named }) : t(required ? "form.choose" : "form.notGiven");
    const pick = (text: string) =>
      onChange(choices?.find((choice) => String(choice) === text) ?? (text || undefined));
    const chosen = String(value ?? "");
    return (
      <SelectField
        {...field}
        value={chosen}
        options={withBlank(blank, listed ?? [], chosen)}
        onChange={pick}
      />
    );
  }
  if (schema.type === "array") {
    const numbers = resolve(schema.items ?? {}, root).type !== "string";
    const read = (text: string) => readLines(text, { numbers });
    const lines = { ...field, beside, hint: [hint, t("form.onePerLine")].filter(Boolean).join(" "), rows: 4 };
    return <Typed field={lines} {...props} read={read} write={writeLines} />;
  }
  if (schema.type === "number" || schema.type === "integer") {
    const placeholder = fallback == null ? undefined : writeValue(fallback);
    const number = { ...field, beside, placeholder, error: isUnread(value) ? t("form.notANumber") : error };
    return <Typed field={number} {...props} read={readNumber} write={writeValue} />;
  }
  if (schema.format === "iso-date-time") return <Moment field={field} {...props} />;
  return (
    <TextField
      {...field}
      type={schema.format === "date" ? "date" : "text"}
      rows={(schema.maxLength ?? 0) >= LONG_TEXT ? 3 : undefined}
      maxLength={schema.maxLength}
      value={writeValue(value)}
      onChange={(text) => onChange(text || undefined)}
    />
  );
}

/** A value that is not on offer (a zone since renamed) still shows, rather than another in its place. */
export function withBlank(blank: string, listed: Option[], chosen: string): Option[] {
  const isListed = !chosen || listed.some((option) => option.value === chosen);
  return [{ value: "", label: blank }, ...listed, ...(isListed ? [] : [{ value: chosen, label: chosen }])];
}

type Shown = { field: Omit<Parameters<typeof TextField>[0], "value" | "onChange"> } & NodeProps;

function Typed(props: Shown & { read: (text: string) => unknown; write: (value: unknown) => string }) {
  return <TextField {...props.field} {...useTyped(props.value, props.onChange, props.read, props.write)} />;
}

/** The browser's picker knows no offsets, so the one that the time came with is put back. */
function Moment({ field, value, onChange }: Shown) {
  const text = writeValue(value);
  const offset = /(Z|[+-]\d\d:\d\d)$/.exec(text)?.[0] ?? "";
  const hint = offset ? t("form.offset", { offset: offset === "Z" ? "" : offset }) : t("form.siteTime");
  return (
    <TextField
      {...field}
      hint={field.hint ?? hint}
      type="datetime-local"
      value={text.slice(0, 16)}
      onChange={(local) => onChange(local ? `${local.slice(0, 16)}:00${offset}` : undefined)}
    />
  );
}
