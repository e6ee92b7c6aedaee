"""Typesets the trace's formulas as HTML, in symbols or with a figure's numbers filled in.

They stay text, where a maths renderer would give outlines, so they can be searched, copied and verified.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup, escape

from fluxledger_reporting.documents.pdf.pages.formats import quantity, whole
from fluxledger_schemas.trace import Equation, Figure

_TOKEN = re.compile(r"\[\w+\]|\\frac\{|\\sqrt\{|[_^]\{|\}\{?|[()Σ]| [+−] |.", re.DOTALL)
_LETTERS = re.compile(r"[A-Za-zα-ω]+")
_CLAUSE = re.compile(r", (?:as|and|or) .*")
#: About how many numbers a list may put on the page.
_MOST_NUMBERS = 16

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
class _Node:
    kind: Literal["text", "term", "shape"]
    #: The text itself, the term's name or the shape's opening mark.
    name: str
    parts: tuple[list["_Node"], ...] = ()

    def terms(self) -> set[str]:
        below = {name for part in self.parts for node in part for name in node.terms()}
        return {self.name} if self.kind == "term" else below

    def weight(self) -> int:
        """About how many numbers wide it is."""
        own = {"term": 1, "shape": 2 * (self.name == "\\frac{"), "text": 0}[self.kind]
        return own + sum(node.weight() for part in self.parts for node in part)

    def holds(self, name: str) -> bool:
        return self.name == name or any(node.holds(name) for part in self.parts for node in part)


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
    parts, is_tall = [*map(write, node.parts), ""], _is_tall(node.parts[0])
    if node.name == "(":
        return _bracketed(parts[0], is_tall)
    return (_TALL_ROOT if is_tall and node.name == "\\sqrt{" else _SHAPES[node.name]).format(*parts)


def _is_tall(nodes: Sequence[_Node]) -> bool:
    return any(node.holds("\\frac{") for node in nodes)


def _bracketed(text: str, is_tall: bool) -> Markup:
    return (_TALL_BRACKETS if is_tall else _SHAPES["("]).format(text)


def symbol(text: str) -> Markup:
    """Its letters are italic, as variables are; what is raised or lowered, and names like "mean", are not."""
    text = re.sub(r"(?<=CH)[4₄]_\{", "_{4,", text)
    italic = _LETTERS.sub(
        lambda word: word[0] if re.fullmatch("[a-z]{3,}", word[0]) else f"\0{word[0]}\1", text
    )
    upright_below = re.sub(r"[_^]\{[^}]*", lambda mark: re.sub("[\0\1]", "", mark[0]), italic)
    return Markup(str(_plain(_nodes(upright_below))).replace("\0", "<i>").replace("\1", "</i>"))


def _plain(nodes: Sequence[_Node]) -> Markup:
    return Markup().join(
        _shape(n, _plain) if n.parts else n.name if n.kind == "text" else f"[{n.name}]" for n in nodes
    )


def in_symbols(equation: Equation) -> Markup:
    def write(nodes: Sequence[_Node]) -> Markup:
        return Markup().join(
            term(n.name) if n.kind == "term" else _shape(n, write) if n.parts else n.name for n in nodes
        )

    def term(name: str) -> Markup:
        text = equation.variables[name].symbol
        return symbol(f"({text})" if "−" in text else text)

    return write(_nodes(equation.formula))


def in_numbers(equation: Equation, figure: Figure) -> Markup:
    """Up to any clause in words, which `proviso` gives."""
    return _Filler(equation, figure).write(_nodes(_CLAUSE.split(equation.formula)[0]))


def proviso(equation: Equation, figure: Figure) -> Markup:
    """A formula's clause in words, such as ", as n < 2", with its numbers. It belongs after the answer."""
    clause = _CLAUSE.search(equation.formula)
    return _Filler(equation, figure).write(_nodes(clause[0])) if clause else Markup()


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
            elif at and nodes[at - 1].name.isalpha() and self._is_over_a_list(node):
                written.append(_shape(node, lambda part: self._each(part, ", ")))
            else:
                written.append(_shape(node, self.write) if node.parts else escape(node.name))
            at = end or at + 1
        return Markup().join(written)

    def _is_over_a_list(self, node: _Node) -> bool:
        """Whether these are the brackets of a function, such as a mean, whose argument runs over lists."""
        if node.name != "(" or self.index is not None or node.holds("Σ"):
            return False
        return all(each.name != "," for each in node.parts[0]) and self._length(node.parts[0]) is not None

    def _length(self, nodes: Sequence[_Node]) -> int | None:
        """That of the lists among their terms, if they have some and all are alike."""
        values = (self.figure.inputs[name] for node in nodes for name in node.terms())
        lengths = {len(value) for value in values if isinstance(value, list)}
        return lengths.pop() if len(lengths) == 1 else None

    def _each(self, nodes: Sequence[_Node], between: str) -> Markup:
        """The expression once for each item of its lists, or for the first few if that would run long."""
        count = self._length(nodes) or 0
        most = max(_MOST_NUMBERS // sum(node.weight() for node in nodes), 1)
        shown = range(count if count <= most else max(most // 4, min(most, 2)))
        text = Markup(between).join(
            _Filler(self.equation, self.figure, index).write(nodes) for index in shown
        )
        if len(shown) < count:
            return Markup('{}{}… <span class="count">[{} in all]</span>').format(text, between, whole(count))
        return text or Markup("0")

    def _end_of_sum(self, nodes: Sequence[_Node], at: int) -> int | None:
        """A Σ reaches over the factors after it, up to the last that holds a list."""
        if nodes[at].name != "Σ" or self.index is not None:
            return None
        end = None
        for place in range(at + 1, len(nodes)):
            if nodes[place].name in (" + ", " − ", ",", "Σ"):
                break
            if self._length([nodes[place]]) is not None or (end == place and nodes[place].name == "^{"):
                end = place + 1
        return end if self._length(nodes[at:end]) is not None else None

    def _sum(self, nodes: Sequence[_Node], *, alone: bool) -> Markup:
        while nodes[0].name in (" ", "_{"):
            nodes = nodes[1:]
        if len(nodes) == 1 and nodes[0].name == "(":
            nodes = nodes[0].parts[0]
        terms = Markup(self._each(nodes, " + ").replace("+ −", "− "))
        return terms if alone or (self._length(nodes) or 0) < 2 else _bracketed(terms, _is_tall(nodes))

    def _value(self, name: str, *, alone: bool, is_base: bool) -> Markup:
        value = self.figure.inputs[name]
        if isinstance(value, list):
            if self.index is None:
                items = self._each([_Node("term", name)], ", ")
                return items if alone else Markup("{{{}}}").format(items)
            value = value[self.index]
        text = escape(quantity(value, self.equation.variables[name].unit))
        return _bracketed(text, False) if (value < 0 and not alone) or (is_base and "×" in text) else text
