"""Works a printed formula out as its reader would, with none of the code that computed or printed it."""

import math
import re
import statistics
from functools import cache

import numpy as np
from scipy import stats

_TOKEN = re.compile(r"\[\w+\]|\d+(?:,\d{3})*(?:\.\d+)?|\\\w+\{|\^\{|, else|, as|[a-z]+²?|\S")
#: From the loosest to the tightest.
_SIGNS = [
    {"or": np.logical_or},
    {"and": np.logical_and},
    {
        "<": np.less,
        "≤": np.less_equal,
        ">": np.greater,
        "≥": np.greater_equal,
        "=": np.equal,
        "≠": np.not_equal,
    },
    {"+": np.add, "−": np.subtract},
    {"·": np.multiply, "/": np.divide},
]
_FUNCTIONS = {
    "max": lambda a, b=None: max(a, default=0) if b is None else np.maximum(a, b),
    "min": lambda a, b=None: min(a, default=0) if b is None else np.minimum(a, b),
    "abs": np.abs,
    "floor": np.floor,
    "count": len,
    "mean": np.mean,
    "t": cache(lambda samples: stats.t.ppf(0.975, samples - 1)),
    "slope": lambda xs, ys: statistics.linear_regression(xs, ys).slope,
    "r²": lambda xs, ys: np.corrcoef(xs, ys)[0, 1] ** 2 if np.ptp(ys) else 0,
}


def worked_out(formula, inputs):
    reader = _Reader(_TOKEN.findall(formula)[::-1], inputs)
    with np.errstate(all="ignore"):
        value = reader.choice()
        assert not reader.takes(", as") or reader.choice(), f"{formula} does not apply to {inputs}"
    assert not reader.rest, f"{formula} goes on with {reader.rest[-1]}"
    return float(value)


class _Reader:
    def __init__(self, rest, inputs):
        self.rest, self.inputs = rest, inputs

    def takes(self, *tokens):
        return self.rest.pop() if self.rest and self.rest[-1] in tokens else None

    def until(self, end):
        value = self.choice()
        assert self.takes(end)
        return value

    def choice(self):
        value = self.chain(0)
        return np.where(self.until(", else"), value, self.choice()) if self.takes("if") else value

    def chain(self, level):
        if level == len(_SIGNS):
            return self.factor()
        value = self.chain(level + 1)
        while sign := self.takes(*_SIGNS[level]):
            value = _SIGNS[level][sign](value, self.chain(level + 1))
        return value

    def factor(self):
        if sign := self.takes("−", "Σ"):
            return -self.factor() if sign == "−" else np.sum(self.factor())
        value = self.atom(self.rest.pop())
        return np.float_power(value, self.until("}")) if self.takes("^{") else value

    def atom(self, token):
        if token in _FUNCTIONS:
            arguments = []
            while self.takes("," if arguments else "("):
                arguments.append(self.choice())
            assert self.takes(")")
            return _FUNCTIONS[token](*arguments)
        if token == "\\frac{":
            return np.divide(self.until("}"), self.takes("{") and self.until("}"))
        if token in ("(", "\\sqrt{"):
            return self.until(")") if token == "(" else np.sqrt(self.until("}"))
        if token.startswith("["):
            return np.float64(self.inputs[token[1:-1]])
        return {"π": math.pi, "e": math.e}.get(token) or float(token.replace(",", ""))
