"""An expression as a document would print it, in the marks that `fluxledger_schemas.trace` describes."""

import ast
from math import log10

from fluxledger_calculation.equations.expressions import Expression

# How tightly each form holds together. One that holds less tightly than its place needs gets brackets.
_CHOICE, _EITHER, _BOTH, _TEST, _SUM, _PRODUCT, _POWER, _WHOLE = range(8)

_TESTS = {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}
_WORDS = {"len": "count", "student_t": "t", "r_squared": "r²"}
#: Rounding to so many places only drops a float's last bits, and is no part of a formula.
_NOISE_PLACES = 9


def printed(expression: Expression) -> str:
    formula = _text(expression.tree)
    return f"{formula}, as {_text(expression.proviso)}" if expression.proviso else formula


def _text(node: ast.expr, needs: int = _CHOICE, *, inline: bool = False) -> str:
    """`inline` is for an exponent, where a fraction would be too tall."""
    text, holds = _form(node, inline)
    return text if holds >= needs else f"({text})"


def _form(node: ast.expr, inline: bool) -> tuple[str, int]:  # noqa: C901 (a table, with a case for each form)
    def text(part: ast.expr, needs: int = _CHOICE) -> str:
        return _text(part, needs, inline=inline)

    match node:
        case ast.Name(name):
            return f"[{name}]", _WHOLE
        case ast.Constant(int() | float() as value):
            power = round(log10(value or 1))
            is_power = abs(power) > 3 and value == float(f"1e{power}")
            return (f"10^{{{power}}}".replace("-", "−"), _POWER) if is_power else (f"{value:,}", _WHOLE)
        case ast.UnaryOp(ast.USub(), operand):
            return f"−{text(operand, _POWER)}", _PRODUCT
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            return f"{text(left, _SUM)} {'+' if type(sign) is ast.Add else '−'} {text(right, _PRODUCT)}", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            return f"{text(left, _PRODUCT)} · {text(right, _PRODUCT)}", _PRODUCT
        case ast.BinOp(left, ast.Div(), right) if inline:
            return f"{text(left, _PRODUCT)} / {text(right, _POWER)}", _PRODUCT
        case ast.BinOp(ast.BinOp(factors, ast.Mult(), last), ast.Div(), right):
            # Only the last factor goes over the line, so that a long product stays one line high.
            return f"{text(factors, _PRODUCT)} · \\frac{{{text(last)}}}{{{text(right)}}}", _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return f"\\frac{{{text(left)}}}{{{text(right)}}}", _PRODUCT
        case ast.BinOp(base, ast.Pow(), exponent):
            return f"{text(base, _WHOLE)}^{{{_text(exponent, inline=True)}}}", _POWER
        case ast.Compare(left, [sign], [right]):
            return f"{text(left, _SUM)} {_TESTS[type(sign)]} {text(right, _SUM)}", _TEST
        case ast.BoolOp(sign, tests):
            word, holds = (" and ", _BOTH) if type(sign) is ast.And else (" or ", _EITHER)
            return word.join(text(test, _TEST) for test in tests), holds
        case ast.IfExp(test, then, otherwise):
            return f"{text(then, _SUM)} if {text(test, _EITHER)}, else {text(otherwise)}", _CHOICE
        case ast.Call(ast.Name("pi")):
            return "π", _WHOLE
        case ast.Call(ast.Name("exp"), [exponent]):
            return f"e^{{{_text(exponent, inline=True)}}}", _POWER
        case ast.Call(ast.Name("sqrt"), [radicand]):
            return f"\\sqrt{{{text(radicand)}}}", _POWER
        case ast.Call(ast.Name("sum"), [item]):
            return f"Σ {text(item)}" if type(item) is ast.Name else f"Σ({text(item)})", _POWER
        case ast.Call(ast.Name("round"), [value, ast.Constant(int(places))]) if places >= _NOISE_PLACES:
            return _form(value, inline)
        case ast.Call(ast.Name(name), arguments) if name != "expm1":
            listed = ", ".join(text(each, _SUM if len(arguments) > 1 else _CHOICE) for each in arguments)
            return f"{_WORDS.get(name, name)}({listed})", _WHOLE
    raise TypeError(f"a formula can't hold {ast.unparse(node)}")
