/** Reads the trace's formulas: Unicode text with `_{…}`, `^{…}`, `\frac{…}{…}`, `\sqrt{…}` and `[term]`. */

export type Piece =
  | { type: "text"; text: string }
  | { type: "term"; name: string }
  | { type: "sub" | "sup" | "sqrt"; body: Piece[] }
  | { type: "frac"; above: Piece[]; below: Piece[] };

const TOKEN = /\\frac\{|\\sqrt\{|[_^]\{|\}\{|\[\w+\]|\}|[^\\_^[}]+|./gsu;
const OPENS = { "_{": "sub", "^{": "sup", "\\sqrt{": "sqrt" } as const;

export function parseFormula(formula: string): Piece[] {
  return readGroup([...(formula.match(TOKEN) ?? [])].reverse());
}

/** Takes tokens off the end of `rest`, up to and including the brace that closes the group. */
function readGroup(rest: string[]): Piece[] {
  const pieces: Piece[] = [];
  for (let token = rest.pop(); token && !token.startsWith("}"); token = rest.pop()) {
    if (token === "\\frac{") pieces.push({ type: "frac", above: readGroup(rest), below: readGroup(rest) });
    else if (token in OPENS) pieces.push({ type: OPENS[token as keyof typeof OPENS], body: readGroup(rest) });
    else if (/^\[\w+\]$/.test(token)) pieces.push({ type: "term", name: token.slice(1, -1) });
    else pieces.push({ type: "text", text: token });
  }
  return pieces;
}
