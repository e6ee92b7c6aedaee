/** A saved reading in words. */
import { Check, Smartphone, TriangleAlert } from "lucide-preact";
import { Badge } from "../../design";
import { formatDate, formatDateTime, formatNumber, formatPeriod, formatSignificant } from "../../i18n";
import { fitOf } from "../chamber/fit";
import { FORMS, formNameOf } from "../forms/definitions";
import { formTitle } from "../forms/layout";
import type { Reading } from "../pack";
import { markOf } from "../rounds/marks";
import type { Entry } from "../store/database";
import { correctedIds } from "../store/entries";
import { t, withUnit } from "../text";

export function titleOf(entry: Entry, timeZone: string): string {
  return `${formTitle(formNameOf(entry.reading))} ${markOf(entry, timeZone).name}`.trim();
}

export function whenOf(entry: Entry, timeZone: string): string {
  const { time, day } = markOf(entry, timeZone);
  if (entry.reading.to) return formatPeriod({ from: day, to: String(entry.reading.to) });
  return time ? formatDateTime(time) : formatDate(day);
}

export function valueText(column: string, value: unknown): string {
  if (typeof value === "number") return withUnit(Number(value.toPrecision(9)), column);
  if (typeof value === "boolean") return t(value ? "yes" : "no");
  if (Array.isArray(value)) return value.map((one) => (one === null ? "–" : formatNumber(one))).join(" · ");
  return column === "item" ? t.or(`choice.${value}`, String(value)) : String(value);
}

export function gistOf(reading: Reading): string {
  const flux = fitOf(reading).fluxMgM2S;
  if (flux !== undefined) return t("box.flux", { flux: formatSignificant(flux) });
  return (FORMS[formNameOf(reading)]?.measured ?? [])
    .flatMap((column) => {
      const value = reading[column];
      return typeof value === "number" ? [withUnit(Number(value.toPrecision(6)), column)] : [];
    })
    .slice(0, 3)
    .join(" · ");
}

const LOOKS = {
  queued: { tone: "warning", icon: Smartphone },
  photos: { tone: "warning", icon: Smartphone },
  sent: { tone: "good", icon: Check },
  refused: { tone: "danger", icon: TriangleAlert },
  aside: { tone: "neutral" },
} as const;

export function StateBadge({ entry }: { entry: Entry }) {
  if (entry.state === "sent" && correctedIds.value.has(entry.id))
    return <Badge>{t("state.corrected")}</Badge>;
  return (
    <Badge {...LOOKS[entry.state]}>{t(`state.${entry.state}`, { count: entry.unsentPhotos.length })}</Badge>
  );
}
