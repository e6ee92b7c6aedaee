/** The English is in `en/`, a folder for each app and a file that they share. The office has no other. */
import { translator } from "./catalogue";
import type { commonMessages } from "./en/common";

export { formatList, type Slots, translator } from "./catalogue";
export * from "./dates";
export { browserLocale as locale, isolated } from "./locale";
export * from "./numbers";

export const common = translator<keyof typeof commonMessages>();

/** What a kind of reading is called. */
export const kindName = (kind: string) => common.or(`kind.${kind}`, kind);
export const roundName = (kind: string) => common.or(`round.${kind}`, kind);

/** What a reading's column is called, and its unit, or "" if it has none. */
export const columnName = (column: string) => common.or(`column.${column}`, column);
export const columnUnit = (column: string) => common.or(`unit.${column}`, "");
