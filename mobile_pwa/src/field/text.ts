import type { Refusal } from "../api";
import { columnUnit, formatNumber, isolated, translator } from "../i18n";
import type { fieldMessages } from "../i18n/en/field";

export const t = translator<keyof typeof fieldMessages>();

/** In any language it reads as on the instrument: sign, digits, unit, from left to right. */
export function withUnit(value: number, column: string, symbol = columnUnit(column)): string {
  return isolated(`${formatNumber(value)}\u00a0${symbol}`.trim());
}

/** Why the server refused a reading or a request. */
export function refusalText({ message }: Refusal): string {
  return t("refusal.unknown", { message });
}

/** What the browser threw, for a `{cause}` slot. */
export function causeText(error: unknown): string {
  return t("browser.unknown", { message: String(error) });
}
