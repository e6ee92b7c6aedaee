import { columnName } from "../../i18n";
import { readable } from "../parts/format";
import { t } from "../text";
import type { Fault } from "./api";
import type { Place } from "./choices";

export const tableName = (table: string) => t.or(`import.table.${table}`, readable(table));

/** A zone has an area and a volume too, which are not a flux box's. */
export function fieldName(field: string, table?: string | null): string {
  return t.or(`import.field.${table}.${field}`, t.or(`import.field.${field}`, columnName(field)));
}

export function placeName({ file, sheet }: Place): string {
  return sheet ? t("import.sheetOf", { file: file ?? "", sheet }) : (file ?? "");
}

export function faultPlace(fault: Fault): string {
  const row = fault.row && t("import.inRow", { row: String(fault.row) });
  const column = fault.column && t("import.inColumn", { column: fault.column });
  return [placeName(fault), row, column].filter(Boolean).join(" · ");
}
