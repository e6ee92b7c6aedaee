import { ApiError, type Refusal } from "../api";
import {
  columnName,
  columnUnit,
  common,
  formatDate,
  formatNumber,
  isolated,
  type Slots,
  translator,
} from "../i18n";
import type { fieldMessages } from "../i18n/en/field";

export const t = translator<keyof typeof fieldMessages>();

/** In any language it reads as on the instrument: sign, digits, unit, from left to right. */
export function withUnit(value: number, column: string, symbol = columnUnit(column)): string {
  return isolated(`${formatNumber(value)}\u00a0${symbol}`.trim());
}

function slotsOf({ field = "", slots, code }: Refusal): Slots {
  // A place can go deeper than its column, as in `ch4_ppm[3]`.
  const column = field.replace(/\W.*/, "");
  const shown = Object.entries(slots ?? {}).map(([slot, value]) => {
    if (slot.endsWith("day")) return [slot, formatDate(value)];
    if (slot === "fuel") return [slot, t.or(`choice.${value}`, String(value))];
    return [slot, slot === "limit" && !code?.startsWith("too_") ? withUnit(Number(value), column) : value];
  });
  return { name: columnName(column), ...Object.fromEntries(shown) };
}

/** Why a reading or a request failed, as whole sentences. Only what this app has no words for is quoted. */
export function refusalText(error: Refusal | Error): string {
  if (error instanceof Error && !(error instanceof ApiError))
    return t("broken.sync", { cause: causeText(error) });
  const { code, message }: Refusal = error;
  if (code === "no_answer") return common("error.noAnswer");
  if (code === "not_ours") return common("error.notOurs");
  if (code === "photo_erased") return t("photos.erased");
  const status = /^status_(5..)/.exec(code ?? "")?.[1];
  const otherwise = status ? t("refusal.server", { status }) : t("refusal.unknown", { message });
  return t.or(`refusal.${code}`, otherwise, slotsOf(error));
}

/** What the browser threw, for a `{cause}` slot. Dexie keeps the browser's own error inside its own. */
export function causeText(error: unknown): string {
  const { name, inner } = Object(error);
  const quoted = t("browser.unknown", { message: String(error) });
  return t.or(`browser.${inner?.name}`, t.or(`browser.${name}`, quoted));
}
