"""The traces of AM0025 and EB48-13, which share their statistics of landfill gas, beside the documents."""

from math import exp

import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0025 import plant
from tests.calculation.cases import traced_runs

CASES = {"AM0025": ("compost", "compost-gaps", "compost-one-percent"), "EB48-13": ("methane-fraction",)}


def traces_of(methodology):
    return [run.trace for name in CASES[methodology] for run in traced_runs(name) if run.type != "estimate"]


def values(result, key):
    return [figure.value for figure in result.trace.figures if figure.equation == key]


@pytest.mark.parametrize(("methodology", "last"), [("AM0025", 12), ("EB48-13", 4)])
def test_each_number_of_the_document_is_the_reference_of_a_figure(methodology, last):
    used = [trace.equations[each.equation] for trace in traces_of(methodology) for each in trace.figures]

    numbers = {each.reference for each in used if each.is_numbered and each.formula}

    assert numbers == {f"{methodology} eq. {number}" for number in range(1, last + 1)}


@pytest.mark.parametrize(
    ("methodology", "key", "printed"),
    [
        ("AM0025", "project_emissions", "PE_y = PE_elec,y + PE_fuel,on-site,y + PE_c,N₂O,y + PE_c,CH₄,y"),
        ("AM0025", "electricity_without_losses", "PE_elec,y = kWh_e,y · CEF_elec"),
        ("AM0025", "emission_reductions", "ER_y = BE_y − PE_y − L_y"),
        ("EB48-13", "methane_fraction_lower_end", r"w_CH₄,lb,y = μ_wCH₄,y − t · \fracσ_wCH₄,y\sqrtn_m"),
    ],
)
def test_a_shared_equation_reads_in_the_documents_symbols(methodology, key, printed):
    equation = traces_of(methodology)[0].equations[key]

    text = f"{equation.result.symbol} = {equation.formula}"
    for name, term in equation.variables.items():
        text = text.replace(f"[{name}]", term.symbol)

    assert text.replace("{", "").replace("}", "") == printed


def test_the_two_parts_of_eq_9_give_the_documents_whole_year():
    waste = [
        plant.delivery("2025-03-01"),
        plant.delivery("2026-02-01", 300),
        plant.delivery("2026-08-01", 200),
    ]

    result = plant.calculate([*waste, *plant.sortings(), *plant.sortings(2026)], plant.YEAR_TWO)

    (earlier,), own = values(result, "earlier_methane"), values(result, "own_methane")
    assert earlier == approx(1_000 * plant.FIRST_YEAR_TCH4_T * exp(-0.231))
    assert sum(own) == approx(500 * plant.FIRST_YEAR_TCH4_T)
    assert sum(values(result, "methane_avoided")) == approx(earlier + sum(own))
    assert sorted(filter(None, values(result, "waste_of_type"))) == approx([120, 180, 600])


def test_an_imprecise_share_is_not_passed_off_as_eq_10():
    result = plant.calculate([plant.delivery("2025-03-01"), *plant.sortings(food_kg=(30, 60, 60, 90))])

    (lower,) = filter(None, values(result, "counted_share"))
    assert lower == approx(0.6 - 3.182446 * 0.06**0.5 / 2)
    assert not any(values(result, "waste_of_type"))
    assert sum(values(result, "bounded_waste_of_type")) == approx(1_000 * lower)
