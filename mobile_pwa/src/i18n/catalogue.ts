import { isolated, isRightToLeft, type Message, type Messages, speech } from "./locale";
import { formatNumber } from "./numbers";

export type Slots = Record<string, string | number>;

export interface Translate<Key extends string> {
  (key: Key, slots?: Slots): string;
  /** For keys built from what the server sent, which may be newer than this app. */
  or(key: string, fallback: string, slots?: Slots): string;
}

/** In right-to-left text, Latin letters after a slot are its unit, which must stay on the number's right. */
const SLOT = /(±?)\{(\w+)\}(\s?(?:%|°?[a-z][\w/²³]*))?/gi;

function filled(message: Message, slots: Slots): string {
  const form = () => new Intl.PluralRules(speech.value.language).select(Number(slots.count));
  const text = typeof message === "string" ? message : (message[form()] ?? message.other);
  return text.replace(SLOT, (_, sign: string, name: string, unit = "") => {
    const value = slots[name] ?? `{${name}}`;
    const after = isRightToLeft() ? unit.replace(" ", "\u00a0") : unit;
    return isolated(sign + (typeof value === "number" ? formatNumber(value) : value) + after);
  });
}

/** Looks messages up in `fixed`, for pages that are in English alone, or else in the page's language. */
export function translator<Key extends string>(fixed?: Record<Key, Message>): Translate<Key> {
  function or(key: string, fallback: string, slots: Slots = {}): string {
    const messages: Messages = fixed ?? speech.value.messages;
    const message = Object.hasOwn(messages, key) ? messages[key] : undefined;
    return message === undefined ? fallback : filled(message, slots);
  }
  return Object.assign((key: Key, slots?: Slots) => or(key, key, slots), { or });
}

/** "a, b and c", or "a, b or c", as the language joins them. */
export function formatList(items: string[], joined: "and" | "or" = "and"): string {
  const { language, locale } = speech.value;
  const type = joined === "or" ? "disjunction" : "conjunction";
  return new Intl.ListFormat(language === "en" ? "en-GB" : locale, { type }).format(items.map(isolated));
}
