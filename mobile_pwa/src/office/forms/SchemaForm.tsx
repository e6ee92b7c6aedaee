/**
 * Forms drawn from the API's JSON Schemas, so that a new parameter or kind of reading needs no new form.
 * The limits are the server's to check: its errors are shown at the fields that they name.
 */
import { Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { Button, TextField } from "../../design";
import { withCode } from "../parts/layout";
import { Pager, useSlices } from "../parts/paging";
import { t } from "../text";
import { FileInput } from "./FileInput";
import { choiceName, Input, useWording } from "./Input";
import { asList, asObject, childPath, hasContent, withKey } from "./json";
import { entrySchema, type NodeProps, Rules, resolve, type Schema, shapeOf } from "./schema";

const ROWS_A_PAGE = 12;
const CONTENT_HASH = "^[0-9a-f]{64}$";

/** The properties of an object, or `only` those named, in that order. */
export function Fields({ schema, path, value, onChange, only }: NodeProps & { only?: string[] }) {
  const { hidden = [] } = useContext(Rules);
  const object = asObject(value);
  const keys = only ?? Object.keys(schema.properties ?? {});
  return (
    <div class="fields">
      {keys.map((key) => {
        const property = schema.properties?.[key];
        if (!property || hidden.includes(shapeOf(childPath(path, key)))) return null;
        return (
          <Node
            key={key}
            schema={property}
            path={childPath(path, key)}
            required={schema.required?.includes(key)}
            value={object[key]}
            onChange={(changed) => onChange(withKey(object, key, changed))}
          />
        );
      })}
    </div>
  );
}

function Node(given: NodeProps) {
  const { root, beside } = useContext(Rules);
  const props = { ...given, schema: resolve(given.schema, root, given.value) };
  const { schema } = props;
  if (schema.properties) return <Section {...props} />;
  if (schema.type === "object")
    return schema.propertyNames?.enum ? <ByType {...props} /> : <ByName {...props} />;
  if (schema.items && resolve(schema.items, root).properties) return <Rows {...props} />;
  const control = beside?.(shapeOf(props.path), props.value);
  if (control)
    return (
      <div class="beside">
        <Input {...props} />
        {control}
      </div>
    );
  return schema.pattern === CONTENT_HASH ? <FileInput {...props} /> : <Input {...props} />;
}

function Group({ children, ...props }: NodeProps & { children: ComponentChildren }) {
  const { label, hint, error } = useWording(props);
  return (
    <fieldset class="group stack">
      <legend>{label}</legend>
      {hint && <p class="field-hint">{withCode(hint)}</p>}
      {error && (
        <p class="field-error" role="alert">
          {error}
        </p>
      )}
      {children}
    </fieldset>
  );
}

function Add({ onClick, ...props }: NodeProps & { onClick: () => void }) {
  const { readOnly } = useContext(Rules);
  if (readOnly) return Object.keys(props.value ?? {}).length ? null : <p class="muted">{t("form.none")}</p>;
  return (
    <div>
      <Button icon={Plus} onClick={onClick}>
        {t.or(`add.${shapeOf(props.path).replace(/.*\./, "")}`, t("form.add"))}
      </Button>
    </div>
  );
}

function Remove({ name, onClick }: { name: string; onClick: () => void }) {
  if (useContext(Rules).readOnly) return null;
  return <Button variant="quiet" icon={Trash2} label={t("form.remove", { name })} onClick={onClick} />;
}

/** The fields that most projects fill in, and the rest folded away until one of them is in use. */
function FoldedFields({ leading, ...props }: NodeProps & { leading: string[] }) {
  const { errors } = useContext(Rules);
  const rest = Object.keys(props.schema.properties ?? {}).filter((key) => !leading.includes(key));
  const [startsOpen] = useState(rest.some((key) => hasContent(asObject(props.value)[key])));
  const isFaulty = errors.some(({ field }) =>
    rest.some((key) => field.startsWith(childPath(props.path, key))),
  );
  return (
    <div class="stack">
      <Fields {...props} only={leading} />
      {rest.length > 0 && (
        <details open={startsOpen || isFaulty}>
          <summary>{t("form.further")}</summary>
          <Fields {...props} only={rest} />
        </details>
      )}
    </div>
  );
}

function Section(props: NodeProps) {
  const { schema, value, onChange } = props;
  const { label } = useWording(props);
  const leading = useContext(Rules).leading?.[props.path];
  return (
    <Group {...props}>
      {schema.nullable && value == null ? (
        <Add {...props} onClick={() => onChange({})} />
      ) : (
        <div class="entry">
          {leading ? <FoldedFields {...props} leading={leading} /> : <Fields {...props} />}
          {schema.nullable && <Remove name={label} onClick={() => onChange(undefined)} />}
        </div>
      )}
    </Group>
  );
}

/** Rows whose values are all short stand in columns, like a table. */
function isFlat(row: Schema, root: Schema, hidden: (key: string) => boolean): boolean {
  return Object.entries(row.properties ?? {}).every(([key, property]) => {
    const { type, maxLength = 0 } = resolve(property, root);
    return hidden(key) || (type !== "array" && type !== "object" && maxLength < 1_000);
  });
}

function Rows(props: NodeProps) {
  const { path, value, onChange } = props;
  const { root, errors, newRow, hidden = [] } = useContext(Rules);
  const { label } = useWording(props);
  const schema = resolve(props.schema.items ?? {}, root);
  const rows = asList(value);
  const pages = useSlices(rows, ROWS_A_PAGE);
  const flat = isFlat(schema, root, (key) => hidden.includes(childPath(shapeOf(path), key)));

  const faulty = errors.find(({ field }) => field.startsWith(`${path}[`))?.field;
  useEffect(() => {
    if (faulty) pages.show(Number.parseInt(faulty.slice(path.length + 1), 10));
  }, [faulty]);

  function add() {
    onChange([...rows, newRow?.(shapeOf(path), rows) ?? {}]);
    pages.show(rows.length);
  }
  return (
    <Group {...props}>
      <div class={flat ? "rows flat" : "rows"}>
        {pages.items.map((row, onPage) => {
          const index = pages.offset + onPage;
          const replace = (...changed: unknown[]) =>
            onChange(rows.flatMap((old, at) => (at === index ? changed : [old])));
          const name = t("form.row", { label, number: index + 1 });
          return (
            <Entry
              key={index}
              name={name}
              schema={schema}
              path={`${path}[${index}]`}
              value={row}
              onChange={replace}
              onRemove={() => replace()}
            />
          );
        })}
      </div>
      <div class="row spread">
        <Add {...props} onClick={add} />
        <Pager of={pages} />
      </div>
    </Group>
  );
}

function Entry({ name, onRemove, ...props }: NodeProps & { name: string; onRemove: () => void }) {
  const { error } = useWording(props);
  return (
    <fieldset class="entry" aria-label={name}>
      <Fields {...props} />
      <Remove name={name} onClick={onRemove} />
      {error && (
        <p class="field-error" role="alert">
          {error}
        </p>
      )}
    </fieldset>
  );
}

/** A value for each of some fixed keys, such as the types of waste. */
function ByType(props: NodeProps) {
  const { schema, path, value, onChange } = props;
  const object = asObject(value);
  function change(key: string, changed: unknown) {
    const next = withKey(object, key, changed);
    onChange(Object.keys(next).length ? next : undefined);
  }
  return (
    <Group {...props}>
      <div class="fields narrow">
        {schema.propertyNames?.enum?.map(String).map((key) => (
          <Node
            key={key}
            label={choiceName("type", key)}
            schema={entrySchema(schema)}
            path={childPath(path, key)}
            value={object[key]}
            onChange={(changed) => change(key, changed)}
          />
        ))}
      </div>
    </Group>
  );
}

/** A value for each name that the user gives, such as a fuel or a vehicle. */
function ByName(props: NodeProps) {
  const { path, value, onChange } = props;
  const { root, readOnly } = useContext(Rules);
  const [typed, setTyped] = useState("");
  const schema = resolve(entrySchema(props.schema), root);
  const object = asObject(value);
  function add() {
    const name = typed.trim();
    if (name && !Object.hasOwn(object, name)) onChange(withKey(object, name, schema.properties ? {} : 0));
    setTyped("");
  }
  return (
    <Group {...props}>
      {Object.entries(object).map(([name, entry]) => (
        <div key={name} class="entry">
          <Node
            label={name}
            schema={schema}
            path={childPath(path, name)}
            value={entry}
            onChange={(changed) => onChange({ ...object, [name]: changed ?? null })}
          />
          <Remove name={name} onClick={() => onChange(withKey(object, name, undefined))} />
        </div>
      ))}
      <div class="row toolbar">
        {!readOnly && (
          <TextField
            label={t.or(`name.${path.replace(/.*\./, "")}`, t("name"))}
            value={typed}
            onChange={setTyped}
          />
        )}
        <Add {...props} onClick={add} />
      </div>
    </Group>
  );
}
