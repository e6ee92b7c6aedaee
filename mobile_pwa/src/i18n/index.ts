/** The English is in `en/`, a folder for each app and a file that they share. The office has no other. */
import { translator } from "./catalogue";
import type { commonMessages } from "./en/common";

export { formatList, type Slots, translator } from "./catalogue";
export * from "./dates";
export { browserLocale as locale, isolated } from "./locale";
export * from "./numbers";
export { columnUnit } from "./symbols";

export const common = translator<keyof typeof commonMessages>();

/** What a kind of reading is called. */
export const kindName = (kind: string) => common.or(`kind.${kind}`, kind);
export const roundName = (kind: string) => common.or(`round.${kind}`, kind);

/** What a reading's column is called. */
export const columnName = (column: string) => common.or(`column.${column}`, column);

/** A few symbols are words. A reading's `entered` keeps the server's. */
export const unitSymbol = (symbol: string) => common.or(`unitSymbol.${symbol}`, symbol);

/** As in "Kilograms?". A column's own unit, and one that is newer than this app, go by their symbol. */
export function unitName({
  symbol,
  factor,
  offset,
}: {
  symbol: string;
  factor: number;
  offset: number;
}): string {
  const bySymbol = common("unitOwn", { symbol: unitSymbol(symbol) });
  return factor === 1 && offset === 0 ? bySymbol : common.or(`unitName.${symbol}`, bySymbol);
}

/** What a plausible range judges, which is mostly its column. */
export const rangeName = ({ kind, field }: { kind: string; field: string }) =>
  common.or(`range.${kind}.${field}`, columnName(field));
