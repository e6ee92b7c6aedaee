"""Reads the marks of the trace's formulas and symbols, and gives each its shape in HTML, for every edition.

They stay text, where a maths renderer would give outlines, so they can be searched, copied and verified.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

_TOKEN = re.compile(r"\[\w+\]|\\frac\{|\\sqrt\{|[_^]\{|\}\{?|[()Σ]| [+−] |.", re.DOTALL)
_LETTERS = re.compile(r"[A-Za-zα-ω]+")
#: Brackets within brackets. A trace that was made up may nest them without end.
_DEEPEST = 24

_SHAPES = {
    "_{": Markup("<sub>{}</sub>"),
    "^{": Markup("<sup>{}</sup>"),
    "(": Markup("({})"),
    "\\sqrt{": Markup('√<span class="radicand">{}</span>'),
    "\\frac{": Markup('<span class="fraction"><span>{}</span><span>{}</span></span>'),
}
_TALL_BRACKETS = Markup('<span class="tall">(</span>{}<span class="tall">)</span>')
_TALL_ROOT = Markup('<span class="tall-root">√</span><span class="tall-radicand">{}</span>')


@dataclass(frozen=True)
class Node:
    kind: Literal["text", "term", "shape"]
    #: The text itself, the term's name or the shape's opening mark.
    name: str
    parts: tuple[list["Node"], ...] = ()

    def terms(self) -> set[str]:
        below = {name for part in self.parts for node in part for name in node.terms()}
        return {self.name} if self.kind == "term" else below

    def weight(self) -> int:
        """About how many numbers wide it is."""
        own = {"term": 1, "shape": 2 * (self.name == "\\frac{"), "text": 0}[self.kind]
        return own + sum(node.weight() for part in self.parts for node in part)

    def holds(self, name: str) -> bool:
        return self.name == name or any(node.holds(name) for part in self.parts for node in part)


def _parse(tokens: Iterator[str], depth: int = 0) -> tuple[list[Node], ...]:
    """Up to the mark that closes the group. `}{` begins its next part."""
    parts: list[list[Node]] = [[]]
    for token in tokens:
        if token in (")", "}"):
            break
        if token == "}{":
            parts.append([])
        elif token in _SHAPES and depth < _DEEPEST:
            parts[-1].append(Node("shape", token, _parse(tokens, depth + 1)))
        else:
            is_term = token.startswith("[") and len(token) > 1
            parts[-1].append(Node("term", token[1:-1]) if is_term else Node("text", token))
    return tuple(parts)


def nodes_of(formula: str) -> list[Node]:
    return _parse(iter(_TOKEN.findall(formula)))[0]


_Write = Callable[[Sequence[Node]], Markup]


def shape(node: Node, write: _Write) -> Markup:
    parts, tall = [*map(write, node.parts), ""], is_tall(node.parts[0])
    if node.name == "(":
        return bracketed(parts[0], tall)
    return (_TALL_ROOT if tall and node.name == "\\sqrt{" else _SHAPES[node.name]).format(*parts)


def is_tall(nodes: Sequence[Node]) -> bool:
    return any(node.holds("\\frac{") for node in nodes)


def bracketed(text: str, tall: bool) -> Markup:
    return (_TALL_BRACKETS if tall else _SHAPES["("]).format(text)


def symbol(text: str) -> Markup:
    """Its letters are italic, as variables are; what is raised or lowered, and names like "mean", are not."""
    text = re.sub(r"(?<=CH)[4₄]_\{", "_{4,", text)
    italic = _LETTERS.sub(
        lambda word: word[0] if re.fullmatch("[a-z]{3,}", word[0]) else f"\0{word[0]}\1", text
    )
    upright_below = re.sub(r"[_^]\{[^}]*", lambda mark: re.sub("[\0\1]", "", mark[0]), italic)
    return Markup(str(_plain(nodes_of(upright_below))).replace("\0", "<i>").replace("\1", "</i>"))


def _plain(nodes: Sequence[Node]) -> Markup:
    return Markup().join(
        shape(n, _plain) if n.parts else n.name if n.kind == "text" else f"[{n.name}]" for n in nodes
    )
