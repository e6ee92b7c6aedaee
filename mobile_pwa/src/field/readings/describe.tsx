/** A saved reading in words. */
import { Ban, Check, Smartphone, TriangleAlert } from "lucide-preact";
import { Badge } from "../../design";
import {
  common,
  formatDate,
  formatDateTime,
  formatNumber,
  formatPeriod,
  formatSignificant,
  kindName,
} from "../../i18n";
import { fitOf, verdictOn } from "../chamber/fit";
import { checkOutcome } from "../forms/checks";
import { formNameOf, formOf } from "../forms/definitions";
import { formTitle } from "../forms/layout";
import type { Pack, Reading } from "../pack";
import { isWeighing } from "../plant/forms";
import { netOf } from "../plant/weighings";
import { type Mark, markOf } from "../rounds/marks";
import type { Entry } from "../store/database";
import { correctedIds, isVoided } from "../store/entries";
import { t, withUnit } from "../text";

const IN_THE_CHECKS_UNIT = ["true_value", "shown", "shown_at_zero"];

/** What it is of, also for the kinds that are no stop's reading. */
export function nameOf({ name, reading }: Mark): string {
  return name || String(reading.well ?? reading.point ?? reading.label ?? reading.plate ?? "");
}

export function Title({ entry, timeZone }: { entry: Entry; timeZone: string }) {
  return (
    <strong>
      {formTitle(formNameOf(entry.reading))} <bdi>{nameOf(markOf(entry, timeZone))}</bdi>
    </strong>
  );
}

export function whenOf(entry: Entry, timeZone: string): string {
  const { time, day } = markOf(entry, timeZone);
  if (entry.reading.to) return formatPeriod({ from: day, to: String(entry.reading.to) });
  return time ? formatDateTime(time) : formatDate(day);
}

export function valueText(column: string, value: unknown, of?: Reading): string {
  const symbol = of?.kind === "check" && IN_THE_CHECKS_UNIT.includes(column) ? String(of.unit) : undefined;
  if (typeof value === "number") return withUnit(Number(value.toPrecision(9)), column, symbol);
  if (typeof value === "boolean") return t(value ? "yes" : "no");
  if (Array.isArray(value)) return value.map((one) => (one === null ? "–" : formatNumber(one))).join(" · ");
  const text = String(value);
  if (column === "cause") return common.or(`cause.${text}`, text);
  if (column === "instead_of") return kindName(text);
  return column === "item" ? t.or(`choice.${text}`, text) : text;
}

/** The few values that tell it from its neighbours in a list. */
export function gistOf(reading: Reading, pack?: Pack): string[] {
  const fit = fitOf(reading);
  if (pack && verdictOn(fit, pack.thresholds) === "flat") return [t("box.flat")];
  if (fit.fluxMgM2S !== undefined) return [t("box.flux", { flux: formatSignificant(fit.fluxMgM2S) })];
  if (reading.kind === "unmeasured") return [valueText("cause", reading.cause)];
  const outcome = pack && checkOutcome(reading, pack);
  if (outcome) return [outcome.headline];
  if (isWeighing(reading.kind)) {
    const ticket = reading.ticket ? [t("reading.ticket", { ticket: String(reading.ticket) })] : [];
    return [valueText("tonnes", netOf(reading)), ...ticket];
  }
  const { measured } = formOf(formNameOf(reading), Object.keys(reading));
  return measured
    .flatMap((column) => {
      const value = reading[column];
      return typeof value === "number" ? valueText(column, Number(value.toPrecision(6)), reading) : [];
    })
    .slice(0, 3);
}

export function voidStateOf(entry: Entry) {
  if (!entry.voiding) return undefined;
  if (isVoided(entry)) return entry.stored ? "voided" : "aside";
  return entry.voiding.outcome ?? "unsent";
}

const LOOKS = {
  queued: { tone: "info", icon: Smartphone },
  photos: { tone: "info", icon: Smartphone },
  sent: { tone: "good", icon: Check },
  refused: { tone: "danger", icon: TriangleAlert },
  aside: { tone: "neutral" },
} as const;

export function StateBadge({ entry }: { entry: Entry }) {
  const voidState = entry.state !== "refused" && voidStateOf(entry);
  if (isVoided(entry)) return <Badge icon={Ban}>{t("state.voided")}</Badge>;
  if (entry.state === "sent" && correctedIds.value.has(entry.id))
    return <Badge>{t("state.corrected")}</Badge>;
  if (voidState === "kept") return <Badge tone="warning">{t("state.voidDeclined")}</Badge>;
  if (voidState) return <Badge tone="info">{t("state.voidAsked")}</Badge>;
  return (
    <Badge {...LOOKS[entry.state]}>{t(`state.${entry.state}`, { count: entry.unsentPhotos.length })}</Badge>
  );
}
