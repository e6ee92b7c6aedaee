/** A reading in words, whatever its kind. */
import { Badge } from "../../design";
import {
  columnName,
  columnUnit,
  common,
  formatDate,
  formatDateTime,
  formatNumber,
  formatPeriod,
  kindName,
} from "../../i18n";
import { ENVELOPE, PLACE_NAMES } from "../../plausible/columns";
import type { StoredReading } from "../api/types";
import { choiceName } from "../forms/Input";
import type { JsonObject } from "../forms/json";
import { figure, readable } from "../parts/format";
import { t } from "../text";

/** What the ledger adds to a reading as it lists it. */
const LEDGER_COLUMNS = [
  "day",
  "local_time",
  "ledger_position",
  "author",
  "received_at",
  "clock_skew_s",
  "flags",
  "status",
];

/** The reading as it was sent. */
export function ownColumns(reading: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(reading).filter(([key, value]) => value != null && !LEDGER_COLUMNS.includes(key)),
  );
}

export function measuredColumns(reading: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(ownColumns(reading)).filter(([key]) => !ENVELOPE.includes(key)));
}

export function placeOf(reading: JsonObject): string {
  return String([...PLACE_NAMES, "ticket", "label"].map((column) => reading[column]).find(Boolean) ?? "");
}

/** A well that was reported from the field, and that is neither accepted nor rejected. */
export const isWaitingWell = ({ kind, status, well }: StoredReading) =>
  kind === "unmapped_well" && status === "counted" && !well;

/** A stop that could not be measured says why, and which kind of reading was due. */
export function choiceOf(column: string, value: unknown): string | undefined {
  if (column === "instead_of") return kindName(String(value));
  return column === "cause" ? common.or(`cause.${value}`, String(value)) : undefined;
}

export function titleOf(reading: JsonObject): string {
  const subject = reading.kind === "check" ? reading.instrument : placeOf(reading);
  return [kindName(String(reading.kind)), subject].filter(Boolean).join(" · ");
}

export function timeOf(reading: StoredReading): string {
  const { from, to } = reading;
  if (typeof from === "string" && typeof to === "string") return formatPeriod({ from, to });
  return reading.local_time ? formatDateTime(reading.local_time) : formatDate(reading.day);
}

export function valueText(column: string, value: unknown, timeZone: string): string {
  if (value == null) return "–";
  if (Array.isArray(value))
    return value.length > 6
      ? t("reading.series", { count: value.length })
      : value.map((one) => valueText(column, one, timeZone)).join("; ");
  if (typeof value === "number") {
    // A no-break space keeps a unit with its number.
    return `${Math.abs(value) < 1e-4 ? figure(value) : formatNumber(value)}\u00a0${columnUnit(column)}`.trim();
  }
  if (typeof value === "boolean" || column === "item") return choiceName(column, value);
  if (column === "taken_at") return formatDateTime(String(value), timeZone);
  if (["date", "from", "to"].includes(column)) return formatDate(String(value));
  return typeof value === "object" ? JSON.stringify(value) : (choiceOf(column, value) ?? String(value));
}

/** Its first few numbers, for a row of a list. A `leading` column comes first. */
export function summaryOf(reading: JsonObject, leading?: string | null): string {
  const { ch4_ppm: series, cause } = reading;
  if (cause) return valueText("cause", cause, "UTC");
  if (Array.isArray(series) && typeof reading[leading ?? ""] !== "number")
    return t("reading.rise", {
      first: figure(series[0], 4),
      last: figure(series.at(-1), 4),
      count: series.length,
    });
  return Object.entries(measuredColumns(reading))
    .filter(([, value]) => typeof value === "number")
    .sort(([a], [b]) => Number(b === leading) - Number(a === leading))
    .slice(0, 2)
    .map(([column, value]) => `${columnName(column)} ${valueText(column, value, "UTC")}`)
    .join(" · ");
}

export const flagName = (flag: string) => t.or(`flag.${flag}`, readable(flag));

export function Marks({ reading, isConfirmed }: { reading: StoredReading; isConfirmed?: boolean }) {
  const { status, flags, corrects } = reading;
  const waits = isWaitingWell(reading);
  if (status === "counted" && !flags.length && !corrects && !isConfirmed && !waits) return null;
  return (
    <span class="row marks">
      {status !== "counted" && <Badge>{t(`status.${status}`)}</Badge>}
      {waits && <Badge tone="warning">{t("found.waiting")}</Badge>}
      {!!corrects && <Badge tone="info">{t("reading.isCorrection")}</Badge>}
      {isConfirmed && <Badge tone="good">{t("review.confirmed")}</Badge>}
      {flags.map((flag) => (
        <Badge key={flag} tone={isConfirmed ? "neutral" : "warning"}>
          {flagName(flag)}
        </Badge>
      ))}
    </span>
  );
}
