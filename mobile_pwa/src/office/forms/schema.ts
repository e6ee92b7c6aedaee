/** The part of JSON Schema that the API uses to describe projects and readings. */
import { type ComponentChildren, createContext } from "preact";
import type { FieldError } from "../../api";
import type { Option } from "../../design";

export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  anyOf?: Schema[];
  type?: string;
  format?: string;
  title?: string;
  description?: string;
  default?: unknown;
  enum?: (string | number)[];
  examples?: string[];
  pattern?: string;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  additionalProperties?: Schema | boolean;
  patternProperties?: Record<string, Schema>;
  propertyNames?: Schema;
  /** Ours: it may be left out altogether. */
  nullable?: boolean;
}

/** Follows references and unions. Where a list or one value will do, the value at hand decides. */
export function resolve(schema: Schema, root: Schema, value?: unknown): Schema {
  const { $ref, anyOf, ...own } = schema;
  if ($ref) {
    // A model's own title and docstring are written for programmers.
    const {
      title: _title,
      description: _description,
      ...target
    } = root.$defs?.[$ref.replace(/.*\//, "")] ?? {};
    return { ...resolve(target, root, value), ...own };
  }
  if (!anyOf) return schema;
  const kinds = anyOf.filter((kind) => kind.type !== "null");
  const kind = kinds.find(({ type }) => (type === "array") === Array.isArray(value)) ?? kinds[0] ?? {};
  return { ...resolve(kind, root, value), ...own, nullable: kinds.length < anyOf.length };
}

/** The schema of each value in a table whose keys are not fixed. */
export function entrySchema({ additionalProperties, patternProperties = {} }: Schema): Schema {
  return typeof additionalProperties === "object"
    ? additionalProperties
    : (Object.values(patternProperties)[0] ?? {});
}

/** A path with no row numbers, such as "wells.zone": what is the same for every row. */
export function shapeOf(path: string): string {
  return path.replace(/\[\d+\]/g, "");
}

/** What a form says about a field, where it knows better than the schema. */
export interface Wording {
  label?: string;
  hint?: string;
  options?: Option[];
  /** Stands at the end of a number's input. */
  beside?: ComponentChildren;
  /** What applies if it is left empty. */
  fallback?: string | number | boolean | null;
}

export interface FormRules {
  root: Schema;
  errors: FieldError[];
  readOnly?: boolean;
  wording: (shape: string, schema: Schema) => Wording;
  /** Shapes that the form keeps as they are, and does not show. */
  hidden?: string[];
  /** By a section's path, the keys to show first. Its other keys are folded away. */
  leading?: Record<string, string[]>;
  /** What a list's new row starts with. */
  newRow?: (shape: string, rows: unknown[]) => object | undefined;
  /** A control to stand beside a value's field. */
  beside?: (shape: string, value: unknown) => ComponentChildren;
}

export const Rules = createContext<FormRules>({ root: {}, errors: [], wording: () => ({}) });

export interface NodeProps {
  schema: Schema;
  path: string;
  value: unknown;
  /** Undefined takes the value away. */
  onChange: (value: unknown) => void;
  required?: boolean;
  label?: string;
}
