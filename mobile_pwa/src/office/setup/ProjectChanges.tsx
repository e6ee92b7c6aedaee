import { formatNumber } from "../../i18n";
import { choiceName } from "../forms/Input";
import { type Difference, isObject } from "../forms/json";
import { ChangeList } from "../parts/ChangeList";
import { t } from "../text";
import { pathName } from "./wording";

function valueText(path: string, value: unknown): string {
  if (typeof value === "number")
    return /year$/.test(path) && value > 1_899 && value < 2_200 ? String(value) : formatNumber(value);
  if (typeof value === "boolean") return choiceName(path, value);
  if (Array.isArray(value)) return t("setup.rows", { count: value.length });
  if (!isObject(value)) return String(value);
  const plain = Object.values(value).filter((part) => typeof part !== "object");
  return plain.map((part) => valueText("year", part)).join(", ") || "…";
}

export function ProjectChanges({ changes }: { changes: Difference[] }) {
  return <ChangeList changes={changes} name={pathName} text={valueText} />;
}
