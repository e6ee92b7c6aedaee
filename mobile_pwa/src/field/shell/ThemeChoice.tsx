import { SelectField } from "../../design";
import { preference } from "../store/preferences";
import { t } from "../text";

const THEMES = ["auto", "light", "dark"] as const;

/** `public/theme.js` reads it at the start, and is told of each change. */
const theme = preference<string>("theme", "auto");

function choose(chosen: string): void {
  theme.value = chosen;
  dispatchEvent(new CustomEvent("themechosen", { detail: chosen }));
}

export function ThemeChoice() {
  const options = THEMES.map((value) => ({ value, label: t(`theme.${value}`) }));
  return <SelectField label={t("theme.label")} value={theme.value} options={options} onChange={choose} />;
}
