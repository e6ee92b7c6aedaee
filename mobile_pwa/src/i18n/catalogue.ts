import { formatNumber } from "./numbers";

/** Text with `{name}` slots, or its plural forms, chosen by the slot `count`. */
type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });
type Slots = Record<string, string | number>;

export interface Translate<Key extends string> {
  (key: Key, slots?: Slots): string;
  /** For keys built from what the server sent, which may be newer than this app. */
  or(key: string, fallback: string, slots?: Slots): string;
}

/**
 * Looks messages up in the first of the browser's languages that has a translation.
 * What a translation lacks is shown in English.
 */
export function translator<Key extends string>(
  english: Record<Key, Message>,
  translations: Record<string, Partial<Record<Key, Message>>> = {},
): Translate<Key> {
  const wanted = navigator.languages.flatMap((tag) => [tag, tag.replace(/-.*/, "")]);
  const language = wanted.find((tag) => tag === "en" || tag in translations) ?? "en";
  const messages: Record<string, Message | undefined> = { ...english, ...translations[language] };
  const plurals = new Intl.PluralRules(language);

  function or(key: string, fallback: string, slots: Slots = {}): string {
    const message = messages[key];
    if (message === undefined) return fallback;
    const text =
      typeof message === "string" ? message : (message[plurals.select(Number(slots.count))] ?? message.other);
    return text.replace(/\{(\w+)\}/g, (slot, name: string) => {
      const value = slots[name] ?? slot;
      return typeof value === "number" ? formatNumber(value) : value;
    });
  }
  return Object.assign((key: Key, slots?: Slots) => or(key, key, slots), { or });
}
