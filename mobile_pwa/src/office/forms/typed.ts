/** Between what people type and the values that it stands for. */
import { useState } from "preact/hooks";
import { mayBeGrouped, numberAsTyped, parseNumber } from "../../i18n";
import { asList, isObject } from "./json";

/** Text that is no number. It goes to the API as it is, to be refused there: it never turns into a blank. */
interface Unread {
  typed: string;
}

export function isUnread(value: unknown): value is Unread {
  return isObject(value) && typeof value.typed === "string";
}

export function readNumber(text: string): number | Unread | undefined {
  if (!text.trim()) return undefined;
  return (mayBeGrouped(text) ? null : parseNumber(text)) ?? { typed: text };
}

export function writeValue(value: unknown): string {
  if (isUnread(value)) return value.typed;
  return typeof value === "number" ? numberAsTyped(value) : String(value ?? "");
}

export function readLines(text: string, { numbers }: { numbers: boolean }): unknown[] | undefined {
  const lines = text.trim() ? text.trim().split("\n") : [];
  // In a series an empty line is a missing value, which keeps the later ones in their places.
  const items = numbers ? lines.map((line) => readNumber(line) ?? null) : lines.filter((line) => line.trim());
  return items.length ? items : undefined;
}

export function writeLines(value: unknown): string {
  return asList(value).map(writeValue).join("\n");
}

/** Keeps the text as it was typed ("1.", "0,50") for as long as it stands for the value. */
export function useTyped(
  value: unknown,
  onChange: (value: unknown) => void,
  read: (text: string) => unknown,
  write: (value: unknown) => string,
) {
  const [typed, setTyped] = useState<string>();
  const stands = typed !== undefined && write(read(typed)) === write(value);
  return {
    value: stands ? typed : write(value),
    onChange(text: string) {
      setTyped(text);
      onChange(read(text));
    },
  };
}
