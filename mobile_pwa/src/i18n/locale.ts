/** The language that the page is in. Reading it while drawing is what redraws a screen when it changes. */
import { signal } from "@preact/signals";
import { commonMessages } from "./en/common";

/** Text with `{name}` slots, or its plural forms, chosen by the slot `count`. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });
export type Messages = Record<string, Message>;

export interface Speech {
  language: string;
  /** For numbers and dates, which differ between the regions of a language. */
  locale: string;
  messages: Messages;
}

/** A browser can pass on a system's name for a locale, such as "C" or "en-US@posix", which `Intl` refuses. */
function canonical(tag: string): string[] {
  try {
    return Intl.getCanonicalLocales(tag);
  } catch {
    return [];
  }
}

export const browserLocale = canonical(navigator.language)[0] ?? "en";
export const browserLocales = navigator.languages.flatMap(canonical);

/** The office never changes this. A phone fetches one language, so its build leaves the English out here. */
export const speech = signal<Speech>({
  language: "en",
  locale: browserLocale,
  messages: import.meta.env.MODE === "field" ? {} : commonMessages,
});

export const isRightToLeft = () => /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)$/.test(speech.value.language);

/** Keeps a name or a value in its own order inside right-to-left text. Other text stays free of marks. */
export function isolated(text: string): string {
  if (!isRightToLeft()) return text;
  // Left to itself, a phrase that begins with a Latin name or a slot would run left to right.
  return `${/[\u0590-\u08ff]/.test(text) ? "\u2067" : "\u2068"}${text}\u2069`;
}
