import type { ComponentChildren } from "preact";
import { type Piece, parseFormula } from "./parseFormula";

type Term = (name: string) => ComponentChildren;

/** The words of a choice or a proviso stand apart from the terms between them. */
function withWords(text: string): ComponentChildren {
  return text.split(/\b(if|else|and|or|as)(?= )/).map((part, index) =>
    index % 2 ? (
      <span key={index} class="word">
        {part}
      </span>
    ) : (
      part
    ),
  );
}

function typeset(pieces: Piece[], term: Term): ComponentChildren {
  return pieces.map((piece, index) => {
    if (piece.type === "text") return withWords(piece.text);
    if (piece.type === "term") return <span key={index}>{term(piece.name)}</span>;
    if (piece.type === "frac") {
      return (
        <span key={index} class="frac">
          <span>{typeset(piece.above, term)}</span>
          <span class="visually-hidden"> ÷ </span>
          <span>{typeset(piece.below, term)}</span>
        </span>
      );
    }
    if (piece.type === "sqrt") {
      return (
        <span key={index} class="sqrt">
          √<span>{typeset(piece.body, term)}</span>
        </span>
      );
    }
    const Script = piece.type;
    return <Script key={index}>{typeset(piece.body, term)}</Script>;
  });
}

/** A formula or a symbol of the trace, typeset. `term` draws each `[name]` in it. */
export function Formula({ text, term = (name) => `[${name}]` }: { text: string; term?: Term }) {
  return <span class="formula">{typeset(parseFormula(text), term)}</span>;
}
