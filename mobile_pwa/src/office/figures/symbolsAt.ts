/** A term that is stated for a quarter's methane serves for a month, and for nitrous oxide, as in the report. */
import type { Figure, Trace } from "../api/types";

export type Variable = Trace["parameters"][number]["variable"];

export function variableAt(variable: Variable, { month, gas }: Figure["place"]): Variable {
  const inTime = month ? replaced(variable, "q", "m", /[Qq]uarter/g, "month") : variable;
  if (gas !== "n2o") return inTime;
  const unit = variable.unit.replaceAll("CH₄", "N₂O");
  return { ...replaced(inTime, "CH₄", "N₂O", /[Mm]ethane/g, "nitrous oxide"), unit };
}

function replaced(variable: Variable, index: string, by: string, word: RegExp, byWord: string): Variable {
  const indices = (subscript: string) => subscript.split(",").map((one) => (one === index ? by : one));
  const capital = byWord.charAt(0).toUpperCase() + byWord.slice(1);
  return {
    ...variable,
    symbol: variable.symbol.replace(/_\{([^}]*)/g, (_, subscript) => `_{${indices(subscript).join(",")}`),
    label: variable.label.replace(word, (found) => (found === found.toLowerCase() ? byWord : capital)),
  };
}
