/** Figures and places, in the words and digits that all screens share. */
import { formatNumber, formatPeriod, formatSignificant } from "../../i18n";
import type { Place } from "../api/types";
import { t } from "../text";

export const TCO2E = "tCO₂e";

const withMinus = (text: string) => text.replace("-", "−");

export function tonnes(value: number, decimals = 1): string {
  // Rounded first, so that a tiny loss does not show as "−0.0".
  return withMinus(formatNumber(Number(value.toFixed(decimals)) + 0, decimals));
}

/** A change, with its sign, and with enough digits that a small one is not lost. */
export function signed(value: number, decimals = 1): string {
  const text = value !== 0 && Math.abs(value) < 1 ? figure(value, 2) : tonnes(value, decimals);
  return value > 0 ? `+${text}` : text;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A value of any size: fluxes are near 10⁻⁸ and a quarter's seconds near 10⁷. */
export function figure(value: number, digits = 6): string {
  if (value === 0 || Math.abs(value) >= 1e-4) {
    return withMinus(
      Math.abs(value) >= 10 ** digits ? formatNumber(value, 0) : formatSignificant(value, digits),
    );
  }
  const [mantissa, power = ""] = value.toExponential(digits - 1).split("e-");
  const raised = power.replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
  return `${withMinus(formatSignificant(Number(mantissa), digits))}×10⁻${raised}`;
}

export function placeName(place: Place = {}): string {
  const { zone, well, point, instrument, gas, item, quarter, month, year, first_day, last_day } = place;
  const when =
    first_day && last_day ? formatPeriod({ from: first_day, to: last_day }) : (quarter ?? month ?? year);
  return [
    well ? t("place.well", { well }) : zone && t("place.zone", { zone }),
    point && t("place.point", { point }),
    instrument,
    item?.replaceAll("_", " "),
    gas && t.or(`gas.${gas}`, gas),
    when ?? (place.project_year && t("place.projectYear", { year: place.project_year })),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** A key that the catalogue does not know yet, made readable. */
export function readable(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
}
