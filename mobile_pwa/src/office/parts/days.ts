/** Arithmetic on days, which are ISO text and so compare as text. */
import type { Period } from "../api/types";

export const DAY_MS = 86_400_000;

function dayOf(epochMs: number): string {
  return new Date(epochMs).toISOString().slice(0, 10);
}

export function isDay(text: string | undefined): text is string {
  return /^[12]\d{3}-\d\d-\d\d$/.test(text ?? "") && !Number.isNaN(Date.parse(text ?? ""));
}

export function addDays(day: string, count: number): string {
  return dayOf(Date.parse(day) + count * DAY_MS);
}

export function daysBetween(first: string, last: string): number {
  return Math.round((Date.parse(last) - Date.parse(first)) / DAY_MS);
}

/** The calendar month, quarter or year that holds a day: a span of 1, 3 or 12 months. */
export function spanOf(day: string, months: 1 | 3 | 12): Period {
  const year = Number(day.slice(0, 4));
  const first = Math.floor((Number(day.slice(5, 7)) - 1) / months) * months;
  return { from: dayOf(Date.UTC(year, first, 1)), to: dayOf(Date.UTC(year, first + months, 0)) };
}

export function quarterOf(day: string): string {
  return `${day.slice(0, 4)}-Q${Math.ceil(Number(day.slice(5, 7)) / 3)}`;
}

export function daysOfQuarter(quarter: string): Period {
  return spanOf(dayOf(Date.UTC(Number(quarter.slice(0, 4)), 3 * Number(quarter.at(-1)) - 1)), 3);
}

export function clampDay(day: string, { from, to }: Period): string {
  return day < from ? from : day > to ? to : day;
}

export function laterOf(one: string, other: string): string {
  return one.localeCompare(other) > 0 ? one : other;
}
