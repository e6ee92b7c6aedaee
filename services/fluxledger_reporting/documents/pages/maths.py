"""Typesets the trace's formulas as HTML, in symbols or with a figure's numbers filled in.

They stay text, where a maths renderer would give outlines, so they can be searched, copied and verified.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup, escape

from fluxledger_reporting.documents.pages.formats import quantity, units, whole
from fluxledger_schemas.trace import Equation, Figure

_TOKEN = re.compile(r"\[\w+\]|\\frac\{|\\sqrt\{|[_^]\{|\}\{?|[()Σ]| [+−] |.", re.DOTALL)
_LETTERS = re.compile(r"[A-Za-zα-ω]+")
#: How many items of a list are written out: of bare numbers, and of products.
_MOST_VALUES, _MOST_PRODUCTS = 12, 4

_SHAPES = {
    "_{": Markup("<sub>{}</sub>"),
    "^{": Markup("<sup>{}</sup>"),
    "(": Markup("({})"),
    "\\sqrt{": Markup('√<span class="radicand">{}</span>'),
    "\\frac{": Markup('<span class="fraction"><span>{}</span><span>{}</span></span>'),
}


@dataclass(frozen=True)
class _Node:
    kind: Literal["text", "term", "shape"]
    #: The text itself, the term's name or the shape's opening mark.
    name: str
    parts: tuple[list["_Node"], ...] = ()

    def terms(self) -> set[str]:
        below = {name for part in self.parts for node in part for name in node.terms()}
        return {self.name} if self.kind == "term" else below


def _parse(tokens: Iterator[str]) -> tuple[list[_Node], ...]:
    """Up to the mark that closes the group. `}{` begins its next part."""
    parts: list[list[_Node]] = [[]]
    for token in tokens:
        if token in (")", "}"):
            break
        if token == "}{":
            parts.append([])
        elif token in _SHAPES:
            parts[-1].append(_Node("shape", token, _parse(tokens)))
        else:
            is_term = token.startswith("[") and len(token) > 1
            parts[-1].append(_Node("term", token[1:-1]) if is_term else _Node("text", token))
    return tuple(parts)


def _nodes(formula: str) -> list[_Node]:
    return _parse(iter(_TOKEN.findall(formula)))[0]


_Write = Callable[[Sequence[_Node]], Markup]


def _shape(node: _Node, write: _Write) -> Markup:
    return _SHAPES[node.name].format(*map(write, node.parts), "")


def symbol(text: str) -> Markup:
    """Its letters are italic, as variables are; what is raised or lowered, and names like "mean", are not."""
    italic = _LETTERS.sub(
        lambda word: word[0] if re.fullmatch("[a-z]{3,}", word[0]) else f"\0{word[0]}\1", text
    )
    upright_below = re.sub(r"[_^]\{[^}]*", lambda mark: re.sub("[\0\1]", "", mark[0]), italic)
    return Markup(str(_plain(_nodes(upright_below))).replace("\0", "<i>").replace("\1", "</i>"))


def _plain(nodes: Sequence[_Node]) -> Markup:
    return Markup().join(
        _shape(n, _plain) if n.parts else n.name if n.kind == "text" else f"[{n.name}]" for n in nodes
    )


def symbols(text: str) -> Markup:
    """Words in which a symbol may stand, such as "DOC_f by type"."""
    lowered = re.sub(
        r"\b([A-Za-z]{1,3})_(?:\{([^}]*)\}|([A-Za-z]{1,2})\b)", r"\1<sub>\2\3</sub>", escape(units(text))
    )
    return Markup(lowered)


def in_symbols(equation: Equation) -> Markup:
    def write(nodes: Sequence[_Node]) -> Markup:
        return Markup().join(
            symbol(equation.variables[n.name].symbol)
            if n.kind == "term"
            else _shape(n, write)
            if n.parts
            else n.name
            for n in nodes
        )

    return write(_nodes(equation.formula))


def in_numbers(equation: Equation, figure: Figure) -> Markup:
    return _Filler(equation, figure).write(_nodes(equation.formula))


@dataclass(frozen=True)
class _Filler:
    equation: Equation
    figure: Figure
    #: Inside a sum that is being written out, which of its terms this is.
    index: int | None = None

    def write(self, nodes: Sequence[_Node]) -> Markup:
        written, at = [], 0
        while at < len(nodes):
            node, end = nodes[at], self._end_of_sum(nodes, at)
            if end:
                written.append(self._sum(nodes[at + 1 : end], alone=at == 0 and end == len(nodes)))
            elif node.kind == "term":
                is_base = at + 1 < len(nodes) and nodes[at + 1].name == "^{"
                written.append(self._value(node.name, alone=len(nodes) == 1, is_base=is_base))
            else:
                written.append(_shape(node, self.write) if node.parts else escape(node.name))
            at = end or at + 1
        return Markup().join(written)

    def _lists_in(self, nodes: Sequence[_Node]) -> list[list[float]]:
        values = (self.figure.inputs[name] for node in nodes for name in node.terms())
        return [value for value in values if isinstance(value, list)]

    def _end_of_sum(self, nodes: Sequence[_Node], at: int) -> int | None:
        """A Σ reaches over the factors after it, up to the last that holds a list."""
        if nodes[at].name != "Σ" or self.index is not None:
            return None
        end = None
        for place in range(at + 1, len(nodes)):
            if nodes[place].name in (" + ", " − ", ",", "Σ"):
                break
            if self._lists_in([nodes[place]]) or (end == place and nodes[place].name == "^{"):
                end = place + 1
        return end if len({len(each) for each in self._lists_in(nodes[at:end])}) == 1 else None

    def _sum(self, nodes: Sequence[_Node], *, alone: bool) -> Markup:
        while nodes[0].name in (" ", "_{"):
            nodes = nodes[1:]
        if len(nodes) == 1 and nodes[0].name == "(":
            nodes = nodes[0].parts[0]
        count = len(self._lists_in(nodes)[0])
        terms = _abridged(
            lambda index: _Filler(self.equation, self.figure, index).write(nodes),
            count,
            _MOST_VALUES if len(nodes) == 1 else _MOST_PRODUCTS,
            " + ",
        )
        return Markup(terms.replace("+ −", "− ")) if alone or not count else _SHAPES["("].format(terms)

    def _value(self, name: str, *, alone: bool, is_base: bool) -> Markup:
        value, unit = self.figure.inputs[name], self.equation.variables[name].unit
        if isinstance(value, list):
            if self.index is None:
                values = value
                return _abridged(
                    lambda index: escape(quantity(values[index], unit)), len(value), _MOST_VALUES // 2, ", "
                )
            value = value[self.index]
        text = escape(quantity(value, unit))
        return _SHAPES["("].format(text) if (value < 0 and not alone) or (is_base and "×" in text) else text


def _abridged(item: Callable[[int], Markup], count: int, most: int, between: str) -> Markup:
    if count <= most:
        return Markup(between).join(map(item, range(count))) or Markup("0")
    shown = Markup(between).join([*map(item, range(most // 2)), "…"])
    return Markup('{} <span class="note">[{} in all]</span>').format(shown, whole(count))
