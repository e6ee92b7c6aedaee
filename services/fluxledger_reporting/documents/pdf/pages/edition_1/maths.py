"""Formulas as edition 1 printed them, from the hand-written ones that its traces hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from fluxledger_reporting.documents.pdf.pages.formats import quantity, whole
from fluxledger_reporting.documents.pdf.pages.marks import Node, bracketed, is_tall, nodes_of, shape, symbol
from fluxledger_schemas.trace import Equation, Figure

_CLAUSE = re.compile(r", (?:as|and|or) .*")
#: About how many numbers a list may put on the page.
_MOST_NUMBERS = 16


def in_symbols(equation: Equation) -> Markup:
    def write(nodes: Sequence[Node]) -> Markup:
        return Markup().join(
            term(n.name) if n.kind == "term" else shape(n, write) if n.parts else n.name for n in nodes
        )

    def term(name: str) -> Markup:
        text = equation.variables[name].symbol
        return symbol(f"({text})" if "−" in text else text)

    return write(nodes_of(equation.formula))


def in_numbers(equation: Equation, figure: Figure) -> Markup:
    """Up to any clause in words, which `proviso` gives."""
    return _Filler(equation, figure).write(nodes_of(_CLAUSE.split(equation.formula)[0]))


def proviso(equation: Equation, figure: Figure) -> Markup:
    """A formula's clause in words, such as ", as n < 2", with its numbers. It belongs after the answer."""
    clause = _CLAUSE.search(equation.formula)
    return _Filler(equation, figure).write(nodes_of(clause[0])) if clause else Markup()


@dataclass(frozen=True)
class _Filler:
    equation: Equation
    figure: Figure
    #: Inside a sum that is being written out, which of its terms this is.
    index: int | None = None

    def write(self, nodes: Sequence[Node]) -> Markup:
        written, at = [], 0
        while at < len(nodes):
            node, end = nodes[at], self._end_of_sum(nodes, at)
            if end:
                written.append(self._sum(nodes[at + 1 : end], alone=at == 0 and end == len(nodes)))
            elif node.kind == "term":
                is_base = at + 1 < len(nodes) and nodes[at + 1].name == "^{"
                written.append(self._value(node.name, alone=len(nodes) == 1, is_base=is_base))
            elif at and nodes[at - 1].name.isalpha() and self._is_over_a_list(node):
                written.append(shape(node, lambda part: self._each(part, ", ")))
            else:
                written.append(shape(node, self.write) if node.parts else escape(node.name))
            at = end or at + 1
        return Markup().join(written)

    def _is_over_a_list(self, node: Node) -> bool:
        """Whether these are the brackets of a function, such as a mean, whose argument runs over lists."""
        if node.name != "(" or self.index is not None or node.holds("Σ"):
            return False
        return all(each.name != "," for each in node.parts[0]) and self._length(node.parts[0]) is not None

    def _length(self, nodes: Sequence[Node]) -> int | None:
        """That of the lists among their terms, if they have some and all are alike."""
        values = (self.figure.inputs[name] for node in nodes for name in node.terms())
        lengths = {len(value) for value in values if isinstance(value, list)}
        return lengths.pop() if len(lengths) == 1 else None

    def _each(self, nodes: Sequence[Node], between: str) -> Markup:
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

    def _end_of_sum(self, nodes: Sequence[Node], at: int) -> int | None:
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

    def _sum(self, nodes: Sequence[Node], *, alone: bool) -> Markup:
        while nodes[0].name in (" ", "_{"):
            nodes = nodes[1:]
        if len(nodes) == 1 and nodes[0].name == "(":
            nodes = nodes[0].parts[0]
        terms = Markup(self._each(nodes, " + ").replace("+ −", "− "))
        return terms if alone or (self._length(nodes) or 0) < 2 else bracketed(terms, is_tall(nodes))

    def _value(self, name: str, *, alone: bool, is_base: bool) -> Markup:
        value = self.figure.inputs[name]
        if isinstance(value, list):
            if self.index is None:
                items = self._each([Node("term", name)], ", ")
                return items if alone else Markup("{{{}}}").format(items)
            value = value[self.index]
        text = escape(quantity(value, self.equation.variables[name].unit))
        return bracketed(text, False) if (value < 0 and not alone) or (is_base and "×" in text) else text
