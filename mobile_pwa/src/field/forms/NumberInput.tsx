import type { ControlProps } from "../../design";
import { t } from "../text";
import type { Column } from "./layout";

interface NumberInputProps extends Partial<ControlProps> {
  column: Column;
  name: string;
  value: string;
  /** For an input that has no label of its own. */
  label?: string;
  onChange: (text: string) => void;
}

/** Keeps the keypad up while a button beside the input is tapped. */
export const keepFocus = (event: Event) => event.preventDefault();

export const isSigned = (column: Column) => (column.minimum ?? column.exclusiveMinimum ?? -1) < 0;

/** A text input: `type="number"` drops a comma silently in some locales, and makes 36 of 3,6. */
export function NumberInput({ column, label, onChange, ...rest }: NumberInputProps) {
  const flipped = /^\s*[-−]/.test(rest.value) ? rest.value.replace(/^\s*[-−]/, "") : `-${rest.value}`;
  function flip(event: MouseEvent) {
    onChange(flipped);
    (event.currentTarget as Element).parentElement?.querySelector("input")?.focus();
  }
  return (
    <span class="number" style={{ "--characters": Math.max(rest.value.length, 1) }}>
      <input
        class="input"
        {...rest}
        type="text"
        inputMode="decimal"
        enterKeyHint="next"
        autocomplete="off"
        maxLength={24}
        aria-label={label}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {isSigned(column) && (
        // Many keypads have no minus. A keyboard has, so Tab passes this by.
        <button
          type="button"
          tabIndex={-1}
          aria-label={t("form.sign")}
          onMouseDown={keepFocus}
          onClick={flip}
        >
          ±
        </button>
      )}
    </span>
  );
}
