/** As the server's `own_unit`. Symbols are the same in every language, as they are on the instruments. */
const SYMBOLS = "m³/m²/s mg/m²/s m/s tCH₄/t ppm °C hPa kWh m³ m² km mm kg m s t".split(" ");
const spelled = (symbol: string) =>
  symbol.normalize("NFKC").toLowerCase().replaceAll("/", "_").replace("°", "");
const BY_ENDING = {
  ...Object.fromEntries(SYMBOLS.map((one) => [spelled(one), one])),
  pct: "%",
  tonnes: "t",
  litres: "l",
};

/** A column's name ends in its unit, if it has one: `ch4_flux_mg_m2_s` is in mg/m²/s. */
export const columnUnit = (column: string) =>
  Object.entries(BY_ENDING).find(([ending]) => `_${column}`.endsWith(`_${ending}`))?.[1] ?? "";
