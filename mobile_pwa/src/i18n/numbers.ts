/** Numbers as the locale writes them, and as people type them in any locale. */
import { browserLocale, speech } from "./locale";

const formats = new Map<string, Intl.NumberFormat>();

function format(value: number, options: Intl.NumberFormatOptions, locale = speech.value.locale): string {
  const key = locale + JSON.stringify(options);
  const made = formats.get(key) ?? new Intl.NumberFormat(locale, options);
  formats.set(key, made);
  return made.format(value);
}

/** With exactly `decimals` places, or else with every digit that was measured. */
export function formatNumber(value: number, decimals?: number): string {
  return decimals === undefined
    ? format(value, { maximumSignificantDigits: 12 })
    : format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function formatSignificant(value: number, digits = 3): string {
  return format(value, { maximumSignificantDigits: digits });
}

/** For an input: the locale's decimal mark and no grouping, so that `parseNumber` reads it back. */
export function numberAsTyped(value: number): string {
  return format(value, { maximumSignificantDigits: 15, useGrouping: false, numberingSystem: "latn" }).replace(
    /\p{Cf}/gu,
    "",
  );
}

/** Where 0 is in each script whose keypads type their own digits: Arabic, Persian, Indic, Thai, wide. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0x1040, 0x17e0, 0xff10];

function latinDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  const zero = ZEROS.find((start) => code >= start && code < start + 10);
  return zero === undefined ? digit : String(code - zero);
}

/** Without the marks of direction that right-to-left keypads add. */
function inLatinDigits(text: string): string {
  return text
    .replace(/[\u200e\u200f\u061c\u2066-\u2069]/g, "")
    .replace(/،/g, ",")
    .trim()
    .replace(/\p{Nd}/gu, latinDigit);
}

/**
 * A comma and a point are both the decimal mark, whatever the locale: keypads offer one or the other.
 * Nothing is ever read as a thousands separator, so "1,013.2" is null rather than a guess.
 */
export function parseNumber(text: string): number | null {
  const plain = inLatinDigits(text)
    .replace(/[,٫，．]/g, ".")
    .replace(/[−–]/g, "-");
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return null;
  const value = Number(plain);
  return Number.isFinite(value) ? value + 0 : null;
}

/** "250,000" is 250 to `parseNumber`, and a quarter of a million to someone whose locale groups with commas. */
export function mayBeGrouped(text: string): boolean {
  const mark = /^[-+−–]?[1-9]\d{0,2}(\D)\d{3}$/.exec(inLatinDigits(text))?.[1];
  // A habit of typing comes from the phone's own locale too, whichever language the app is in.
  const millions = [speech.value.locale, browserLocale].map((tag) =>
    format(1e6, { numberingSystem: "latn" }, tag),
  );
  return mark !== undefined && millions.some((million) => million.includes(mark));
}
