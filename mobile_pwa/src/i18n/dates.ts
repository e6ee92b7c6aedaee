/**
 * Dates on the site's clocks, whatever zone the device is in.
 * A "site time" is ISO text without an offset, as in "2025-01-31T23:30:00".
 */
import { speech } from "./locale";

const formats = new Map<string, Intl.DateTimeFormat>();

function formatter(tag: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = tag + JSON.stringify(options);
  const made = formats.get(key) ?? new Intl.DateTimeFormat(tag, options);
  formats.set(key, made);
  return made;
}

const TWO = "2-digit";
const CLOCK = { year: "numeric", month: TWO, day: TWO, hour: TWO, minute: TWO, second: TWO } as const;

/** `moment` is milliseconds since 1970, or ISO text. Text with no offset is a site time already. */
export function siteTime(moment: number | string, timeZone?: string): string {
  if (typeof moment === "string" && !/T.*(Z|[+-]\d\d(:?\d\d)?)$/.test(moment)) return moment.slice(0, 19);
  // An early project may be in IANA's placeholder zone, which keeps UTC and which browsers refuse.
  if (timeZone === "Factory") return siteTime(moment, "UTC");
  const parts = formatter("en", { ...CLOCK, hourCycle: "h23", timeZone }).formatToParts(new Date(moment));
  const at = Object.fromEntries(parts.map((part) => [part.type, part.value]));
  return `${at.year}-${at.month}-${at.day}T${at.hour}:${at.minute}:${at.second}`;
}

export function siteDay(moment: number | string, timeZone?: string): string {
  return siteTime(moment, timeZone).slice(0, 10);
}

/** An instant with the site's offset, so that it is exact and still reads as the site's time. */
export function siteTimestamp(epochMs: number, timeZone: string): string {
  const local = siteTime(epochMs, timeZone);
  const minutes = Math.round((Date.parse(`${local}Z`) - epochMs) / 60_000);
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return `${local}${minutes < 0 ? "-" : "+"}${offset}`;
}

function show(moment: number | string, timeZone: string | undefined, options: Intl.DateTimeFormatOptions) {
  const local = siteTime(moment, timeZone);
  const asUtc = new Date(local.length === 10 ? local : `${local}Z`);
  return formatter(speech.value.locale, { ...options, timeZone: "UTC" }).format(asUtc);
}

export function formatDate(moment: number | string, timeZone?: string): string {
  return show(moment, timeZone, { dateStyle: "medium" });
}

export function formatTime(moment: number | string, timeZone?: string): string {
  return show(moment, timeZone, { timeStyle: "short" });
}

export function formatDateTime(moment: number | string, timeZone?: string): string {
  return show(moment, timeZone, { dateStyle: "medium", timeStyle: "short" });
}

export function formatPeriod(period: { from: string; to: string }): string {
  const days = formatter(speech.value.locale, { dateStyle: "medium", timeZone: "UTC" });
  return days.formatRange(new Date(period.from), new Date(period.to));
}
