"""Typesets the trace's formulas, in symbols or with a figure's numbers filled in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from fluxledger_reporting.documents.pdf.pages.formats import fixed, quantity, whole
from fluxledger_reporting.documents.pdf.pages.marks import Node, bracketed, is_tall, nodes_of, shape, symbol
from fluxledger_schemas.trace import Equation, Figure

#: About how many numbers a list may put in a formula.
_MOST_NUMBERS = 16
#: A list of no more items is written out whole, however long that makes the formula.
_FEW = 4
#: A fraction can't go on in the next line, so a list in one is cut short at so many characters.
_WIDEST_FRACTION = 62

_CUT_SHORT = Markup('{}{}… <span class="count">[{} in all]</span>')
_PROVISO = ", as "
_WORDS = re.compile(r"(?<= )(?:if|else|and|or|as)(?= )")
_PLAIN_SUM = re.compile(r"Σ \[\w+\]|Σ\(\[\w+\](?: · \[\w+\])*\)")
#: Those that make one number of a list, where it is their only argument.
_STATISTICS = ("mean", "max", "min")


def terms_of(formula: str) -> list[str]:
    return re.findall(r"\[(\w+)\]", formula)


def plain_sums(formula: str) -> tuple[list[str], list[str]]:
    """The formula's sums of one term or of a product of terms, and the terms that stand outside them."""
    return _PLAIN_SUM.findall(formula), terms_of(_PLAIN_SUM.sub("", formula))


def in_symbols(equation: Equation, formula: str | None = None) -> Markup:
    """Its formula, or the piece of it that is given."""
    return _Writer(equation).write(_pieces(formula or equation.formula))


def in_numbers(equation: Equation, figure: Figure) -> Markup:
    """Up to any proviso, which belongs after the answer. A choice has brackets, to end before it."""
    pieces = _pieces(equation.formula.partition(_PROVISO)[0])
    numbers = _Writer(equation, figure).write(pieces)
    return bracketed(numbers, is_tall(pieces)) if _is_choice(pieces) else numbers


def is_cut_short(equation: Equation, figure: Figure) -> bool:
    return "…" in in_numbers(equation, figure)


def proviso(equation: Equation, figure: Figure) -> Markup:
    """Such as ", as 1 < 2"."""
    return _Writer(equation, figure).write(_pieces("".join(equation.formula.partition(_PROVISO)[1:])))


def _pieces(formula: str) -> list[Node]:
    return _joined(nodes_of(formula))


def _joined(nodes: Sequence[Node]) -> list[Node]:
    """With each run of text as one piece, so that its words can be read."""
    joined: list[Node] = []
    for node in nodes:
        if joined and node.kind == joined[-1].kind == "text":
            joined[-1] = Node("text", joined[-1].name + node.name)
        else:
            joined.append(replace(node, parts=tuple(map(_joined, node.parts))))
    return joined


def _is_choice(nodes: Sequence[Node]) -> bool:
    return any(" if " in node.name for node in nodes)


def _words(text: str) -> Markup:
    return Markup(_WORDS.sub(r'<span class="word">\g<0></span>', str(escape(text))))


def _function_before(node: Node, before: Node | None) -> str:
    """The name of the function, or the Σ, that this is the argument of."""
    name = (
        re.search(r"(?:Σ ?|(?<![a-z])[a-z]+²?)$", before.name) if before and before.kind == "text" else None
    )
    return name[0] if name and node.kind != "text" else ""


@dataclass(frozen=True)
class _Writer:
    equation: Equation
    #: None for symbols.
    figure: Figure | None = None
    #: Inside a sum or a mean that is being written out, which of its items this is.
    index: int | None = None
    in_fraction: bool = False

    def write(self, nodes: Sequence[Node]) -> Markup:
        written: list[Markup] = []
        for at, node in enumerate(nodes):
            function = _function_before(node, nodes[at - 1] if at else None)
            is_base = at + 1 < len(nodes) and nodes[at + 1].name == "^{"
            if whole_call := self._call(function, node, alone=len(nodes) == 2 and nodes[0].name == function):
                written[-1] = _words(nodes[at - 1].name.removesuffix(function)) + whole_call
            elif node.kind == "term":
                written.append(self._term(node.name, alone=len(nodes) == 1, is_base=is_base))
            else:
                inner = replace(self, in_fraction=True) if node.name == "\\frac{" else self
                written.append(shape(node, inner.write) if node.parts else _words(node.name))
        return Markup().join(written)

    def _call(self, function: str, argument: Node, *, alone: bool) -> Markup | None:
        """A sum, a count or a statistic, written out over its lists. None for anything else."""
        nodes = argument.parts[0] if argument.name == "(" and argument.parts else [argument]
        count = self._length(nodes) if function else None
        if count is None:
            return None
        if function == "count":
            return escape(whole(count))
        if function.startswith("Σ"):
            items = Markup(str(self._each(nodes, " + ")).replace("+ −", "− "))
            return items if alone or (count < 2 and len(nodes) == 1) else bracketed(items, is_tall(nodes))
        has_several = any(each.kind == "text" and re.search(", (?!else)", each.name) for each in nodes)
        if function not in _STATISTICS or has_several:
            return None
        if self.index is not None:
            # It is the same for each item, and writing it out for each would never end.
            return function + bracketed(_Writer(self.equation).write(nodes), is_tall(nodes))
        return function + bracketed(self._each(nodes, "; "), is_tall(nodes))

    def _length(self, nodes: Sequence[Node]) -> int | None:
        """That of the shortest list among their terms, if they have any."""
        inputs = self.figure.inputs if self.figure else {}
        given = (inputs.get(name) for node in nodes for name in node.terms())
        return min((len(each) for each in given if isinstance(each, list)), default=None)

    def _each(self, nodes: Sequence[Node], between: str) -> Markup:
        """The expression once for each item of its lists, or for the first few if that would run long."""
        count = self._length(nodes) or 0
        most = 1 if self.index is not None else max(_MOST_NUMBERS // sum(node.weight() for node in nodes), 1)
        shown = range(
            count if count <= most or (count <= _FEW and self.index is None) else max(most // 4, min(most, 2))
        )
        is_choice = between == " + " and _is_choice(nodes)
        items = [replace(self, index=index).write(nodes) for index in shown]
        while (
            self.in_fraction
            and len(items) > 1
            and len(Markup(between).join(items).striptags()) > _WIDEST_FRACTION
        ):
            items.pop()
        text = Markup(between).join(bracketed(each, is_tall(nodes)) if is_choice else each for each in items)
        if len(items) < count:
            return _CUT_SHORT.format(text, between, whole(count))
        return text or Markup("0")

    def _term(self, name: str, *, alone: bool, is_base: bool) -> Markup:
        variable = self.equation.variables.get(name)
        value = self.figure.inputs.get(name) if self.figure else None
        if isinstance(value, list):
            if self.index is None or self.index >= len(value):
                return Markup("{{{}}}").format(replace(self, index=None)._each([Node("term", name)], "; "))
            value = value[self.index]
        if value is None or variable is None:
            text = variable.symbol if variable else name
            is_difference = re.match(r"[^({]*−", text) and not alone
            return symbol(f"({text})" if is_difference else text)
        # Rounded as usual, 30.96 would print as 31.0, and seem to be rounded down to 30.
        is_floored = "floor(" in self.equation.formula and value != round(value)
        number = escape(fixed(value, 3) if is_floored else quantity(value, variable.unit))
        return (
            bracketed(number, False) if (value < 0 and not alone) or (is_base and "×" in number) else number
        )
