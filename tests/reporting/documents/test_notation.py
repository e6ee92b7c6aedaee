import pytest

from fluxledger_reporting.documents.pdf.pages import formats, maths
from fluxledger_reporting.documents.pdf.pages.edition_1 import maths as maths_1
from fluxledger_reporting.documents.pdf.pages.marks import symbol
from fluxledger_schemas.trace import Equation, Figure, Place, Variable
from tests.support.reports import text_of


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1_234.54, "1,234.5"),
        (1_209_500, "1,209,500"),
        (0.9, "0.9"),
        (3.934_01, "3.9340"),
        (-12.345_67, "−12.346"),
        (0.001_234_56, "0.0012346"),
        (0.000_02, "2\xa0×\xa010<sup>−5</sup>"),
        (9.999_999e-7, "1.0000\xa0×\xa010<sup>−6</sup>"),
        (0, "0"),
        (None, "–"),
    ],
)
def test_a_number_keeps_five_digits_unless_it_is_exact_in_fewer(value, text):
    assert formats.number(value) == text


def test_what_rounds_to_zero_has_no_sign():
    assert [formats.signed(value) for value in (-0.04, 0.04, -1_000.06, 7)] == [
        "0.0",
        "0.0",
        "−1,000.1",
        "+7.0",
    ]


def test_gases_are_lowered_but_not_the_names_that_hold_them():
    assert formats.units("5 tCO2e of CH4 a m2, by O2-1") == "5 tCO₂e of CH₄ a m², by O2-1"


def test_the_engines_prose_is_typeset():
    assert formats.prose("Give `k` for DOC_f <b>, from 3.3e-07 on.") == (
        "Give <code>k</code> for DOC<sub>f</sub> &lt;b&gt;, from 3.3\xa0×\xa010<sup>−7</sup> on."
    )


def filled(formula, write=maths.in_numbers, **inputs):
    variables = {name: Variable(symbol=name, unit="", label=name) for name in inputs}
    equation = Equation(
        result=Variable(symbol="y", unit="", label="y"), formula=formula, variables=variables, reference=""
    )
    return write(equation, Figure("y", "y", 0, inputs, parents={}, readings=[], place=Place()))


@pytest.mark.parametrize(
    ("formula", "inputs", "text"),
    [
        ("[a] − [b]", {"a": 1, "b": -2}, "1 − (−2)"),
        ("Σ [a]", {"a": [1, -2, 3]}, "1 − 2 + 3"),
        ("Σ [a]", {"a": []}, "0"),
        ("Σ [a] · [k]", {"a": [1, 2], "k": 5}, "(1 + 2) · 5"),
        ("[s] · Σ([f] · [a]) + 1", {"s": 9, "f": [1, 2], "a": [3, 4]}, "9 · (1 · 3 + 2 · 4) + 1"),
        ("Σ([a] − [m])^{2}", {"a": [1, 2], "m": 5}, "(1 − 5)2 + (2 − 5)2"),
        ("cov([a], [b])", {"a": [1, 2], "b": [3, 4]}, "cov({1, 2}, {3, 4})"),
        ("2 · [a], and 0 if [n] > 10", {"a": 3, "n": 1}, "2 · 3"),
        ("mean([a])", {"a": list(range(1, 54))}, "mean(1, 2, 3, 4, … [53 in all])"),
    ],
)
def test_edition_1_fills_in_its_formulas_as_it_did(formula, inputs, text):
    assert text_of(filled(formula, maths_1.in_numbers, **inputs)) == text


@pytest.mark.parametrize(
    ("formula", "inputs", "text"),
    [
        ("[a] − [b]", {"a": 1, "b": -2}, "1 − (−2)"),
        ("Σ [a]", {"a": [1, -2, 3]}, "1 − 2 + 3"),
        ("Σ [a]", {"a": []}, "0"),
        ("Σ [a] · [k]", {"a": [1, 2], "k": 5}, "(1 + 2) · 5"),
        ("floor([a])", {"a": 18_430.96}, "floor(18,430.960)"),
        ("Σ [a] · count([a])", {"a": [1, 2]}, "(1 + 2) · 2"),
        ("[s] · Σ([f] · [a]) + 1", {"s": 9, "f": [1, 2], "a": [3, 4]}, "9 · (1 · 3 + 2 · 4) + 1"),
        ("Σ(([a] − [m])^{2})", {"a": [1, 2], "m": 5}, "(1 − 5)2 + (2 − 5)2"),
        ("Σ(1 if [a] < 2, else 0)", {"a": [1, 3]}, "(1 if 1 < 2, else 0) + (1 if 3 < 2, else 0)"),
        ("mean(max(0, [a]) · [c])", {"a": [1, 3], "c": 2}, "mean(max(0, 1) · 2; max(0, 3) · 2)"),
        ("max(0, [b] − Σ [a])", {"a": [1, 3], "b": 9}, "max(0, 9 − (1 + 3))"),
        ("slope([a], [b])", {"a": [1, 2], "b": [3, 4]}, "slope({1; 2}, {3; 4})"),
        ("[a] if [n] ≤ 10, else 0, as [n] > 0", {"a": 3, "n": 1}, "(3 if 1 ≤ 10, else 0)"),
        ("mean([a])", {"a": list(range(1, 54))}, "mean(1; 2; 3; 4; … [53 in all])"),
    ],
)
def test_a_formula_is_filled_in_so_that_it_still_gives_its_value(formula, inputs, text):
    assert text_of(filled(formula, **inputs)) == text


def test_a_clause_in_words_is_kept_for_after_the_answer():
    assert text_of(filled("0, as [n] < 2", maths.proviso, n=1)) == ", as 1 < 2"


def test_a_symbol_that_is_a_difference_is_bracketed_in_a_product():
    age = Variable(symbol="y−x", unit="", label="Age")
    equation = Equation(result=age, formula="2 · [age]", variables={"age": age}, reference="")
    assert text_of(maths.in_symbols(equation)) == "2 · (y−x)"


def test_fractions_roots_and_powers_are_typeset_inside_each_other():
    assert filled(r"\frac{[s]^{2}}{\sqrt{[n]}}", s=3, n=4) == (
        '<span class="fraction"><span>3<sup>2</sup></span>'
        '<span>√<span class="radicand">4</span></span></span>'
    )


def test_a_symbol_is_italic_but_for_its_subscript_and_markup_in_it_stays_text():
    assert symbol("upper(W_{T})") == "upper(<i>W</i><sub>T</sub>)"
    assert "<script" not in symbol("<script>") + formats.prose("<script>DOC_f")
