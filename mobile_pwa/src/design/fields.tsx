import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

export interface FieldProps {
  label: ComponentChildren;
  hint?: ComponentChildren;
  error?: string;
}

/** What a control needs to be tied to its label, hint and error. */
export interface ControlProps {
  id: string;
  class: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

export function Field(props: FieldProps & { children: (control: ControlProps) => ComponentChildren }) {
  const id = useId();
  const below = `${id}-below`;
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      {props.children({ id, class: "input", "aria-describedby": below, "aria-invalid": !!props.error })}
      {props.error ? (
        <p id={below} class="field-error" role="alert">
          {props.error}
        </p>
      ) : (
        <p id={below} class="field-hint" hidden={!props.hint}>
          {props.hint}
        </p>
      )}
    </div>
  );
}

interface ValueProps extends FieldProps {
  value: string;
  onChange: (value: string) => void;
  name?: string;
  required?: boolean;
  disabled?: boolean;
}

export interface TextFieldProps extends ValueProps {
  type?: "text" | "email" | "password" | "url" | "search" | "date" | "datetime-local";
  inputMode?: "decimal" | "numeric";
  autocomplete?: string;
  placeholder?: string;
  maxLength?: number;
  /** Makes it a text area. */
  rows?: number;
  /** Stands at the end of the input, as a `UnitSelect` does. */
  beside?: ComponentChildren;
}

export function TextField(props: TextFieldProps) {
  const { label, hint, error, onChange, rows, beside, type = "text", ...rest } = props;
  const onInput = (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value);
  const input = (control: ControlProps) =>
    rows ? (
      <textarea {...control} {...rest} rows={rows} onInput={onInput} />
    ) : (
      // Preact types each kind of input apart, though all of these take the same attributes.
      <input {...control} {...rest} type={type as "text"} onInput={onInput} />
    );
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) =>
        beside ? (
          <div class="with-unit">
            {input(control)}
            {beside}
          </div>
        ) : (
          input(control)
        )
      }
    </Field>
  );
}

export interface Option {
  value: string;
  label: string;
}

export function SelectField(props: ValueProps & { options: Option[] }) {
  const { label, hint, error, onChange, options, ...rest } = props;
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <select {...control} {...rest} onChange={(event) => onChange(event.currentTarget.value)}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField(props: {
  label: ComponentChildren;
  checked: boolean;
  required?: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}) {
  const { label, onChange, ...rest } = props;
  return (
    <label class="check">
      <input type="checkbox" {...rest} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
