"""From the expression of an equation to the formula of a cell."""

import pytest

from fluxledger_reporting.documents.workbook.grid.formulas import Formula, Formulary
from fluxledger_schemas.trace import Equation, Variable

_TERM = Variable(symbol="F_{k}", unit="", label="Flux")


def equation(expression, *terms, number=1):
    variables = dict.fromkeys(terms, _TERM)
    return Equation(
        result=_TERM, formula="", expression=expression, variables=variables, reference=f"X eq. {number}"
    )


FORMULARY = Formulary(
    {
        "outward": equation("max(0, speed) * factor", "speed", "factor"),
        "average": equation("mean(outward(speed=speeds, factor=factors))", "speeds", "factors"),
        "total": equation("sum(values)", "values", number=2),
        "bell": equation("exp(-x ** 2) if x != 0 and x < 9 else 1", "x"),
    }
)


@pytest.mark.parametrize(
    ("formula", "cell"),
    [
        ("outward(factor=1 - error)", "MAX(0, speed) * (1 - error)"),
        ("average(outward=readings.outward)", "AVERAGE(readings.outward)"),
        ("total(values=(a, rows.b))", "SUM(a, rows.b)"),
        ("total(values=rows.a * rows.from)", "SUMPRODUCT(rows.a * rows.from)"),
        ("bell()", "IF(AND(x <> 0, x < 9), EXP(0 - x ^ 2), 1)"),
        ("'' if n == 0 else student_t(n)", 'IF(n = 0, "", TINV(0.05, n - 1))'),
    ],
)
def test_a_formula_is_spelled_as_a_spreadsheet_reads_it(formula, cell):
    assert FORMULARY.spelled(Formula(formula)).text == cell


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("average()", "needs a column"),
        ("total(values=outward())", "needs a column"),
        ("outward(sped=a)", "its terms are speed, factor"),
    ],
)
def test_what_a_spreadsheet_would_work_out_otherwise_is_refused(formula, cause):
    with pytest.raises(TypeError, match=cause):
        FORMULARY.spelled(Formula(formula))


def test_a_column_means_what_its_equation_does():
    assert FORMULARY.meaning(Formula("2 * total() if bell() else 0")) == "F_k: Flux (X eq. 2)"
