/** All text is in `en/`, a file for each app and one that they share. A translation is a folder beside it. */
import { translator } from "./catalogue";
import { commonMessages } from "./en/common";

export { translator } from "./catalogue";
export * from "./dates";
export { locale } from "./locale";
export * from "./numbers";

export const common = translator(commonMessages);

/** What a kind of reading is called. */
export const kindName = (kind: string) => common.or(`kind.${kind}`, kind);
export const roundName = (kind: string) => common.or(`round.${kind}`, kind);

/** What a reading's column is called, and its unit, or "" if it has none. */
export const columnName = (column: string) => common.or(`column.${column}`, column);
export const columnUnit = (column: string) => common.or(`unit.${column}`, "");
