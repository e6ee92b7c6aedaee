import { columnUnit, formatNumber, translator } from "../i18n";
import { fieldMessages } from "../i18n/en/field";

export const t = translator(fieldMessages);

export function withUnit(value: number, column: string, symbol = columnUnit(column)): string {
  return `${formatNumber(value)}\u00a0${symbol}`.trim();
}
