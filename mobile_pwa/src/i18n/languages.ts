/** The field app's languages. Each is fetched alone, with all its text. */
import { browserLocale, browserLocales, type Messages, type Speech } from "./locale";

/** Each under its own name. But for English, each has a file of its code in `translations/`. */
export const LANGUAGES: Record<string, string> = {
  en: "English",
  es: "Español",
  pt: "Português",
  fr: "Français",
  id: "Bahasa Indonesia",
  ar: "العربية",
};

const languageOf = (tag: string) => tag.replace(/-.*/, "");
export const isOffered = (language: string) => Object.hasOwn(LANGUAGES, language);

export const browserLanguage = () => browserLocales.map(languageOf).find(isOffered) ?? "en";

/**
 * The browser's region of the language. Who reads English for want of their own language keeps their decimal
 * mark. Digits are always 0 to 9 and years Gregorian, as on instruments, tickets and the office's screens.
 */
function localeFor(language: string): string {
  const isStandIn = language === "en" && !isOffered(languageOf(browserLocale));
  const tag = isStandIn ? browserLocale : browserLocales.find((one) => languageOf(one) === language);
  return String(new Intl.Locale(tag ?? language, { numberingSystem: "latn", calendar: "gregory" }));
}

export async function fetchSpeech(language: string): Promise<Speech> {
  const file: Promise<{ default: Messages }> =
    language === "en" ? import("./en/field") : import(`./translations/${language}.ts`);
  return { language, locale: localeFor(language), messages: (await file).default };
}
