import { ApiError } from "../../api";
import { columnName } from "../../i18n";
import { capture } from "../api/capture";
import type { JsonObject } from "../forms/json";
import { t } from "../text";

/** `crypto.randomUUID` is missing over plain HTTP, as on a site's own network. */
export function newId(): string {
  const hex = [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, "$1-$2-4$3-8$4-$5");
}

/** Sends one reading, and throws unless the ledger now holds it. */
export async function storeReading(projectId: string, reading: JsonObject): Promise<void> {
  const [receipt] = (await capture.sendReadings(projectId, [reading])).results;
  if (receipt?.status === "conflict") throw new ApiError(409, t("amend.conflict"));
  if (receipt?.status === "rejected") throw refusalOf(receipt.errors);
}

/** A refusal of one reading, with each error at the reading's own column, wherever it stood in the request. */
export function refusalOf(errors: ApiError["errors"]): ApiError {
  const own = errors.map(({ field, message }) => ({
    field: field.replace(/^corrections\[0\](\.\w+\.?)?/, "").replace(/[.[].*/, ""),
    message,
  }));
  const causes = own.map(({ field, message }) => (field ? `${columnName(field)}: ${message}` : message));
  return new ApiError(422, [...new Set(causes)].join("; "), own);
}
