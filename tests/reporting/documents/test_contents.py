"""What each kind of report says. These read its HTML, as laying out pages is slow."""

import re
from datetime import date
from uuid import uuid5

import pytest

from fluxledger_reporting.documents.pdf.pages import maths
from fluxledger_reporting.documents.pdf.pages.findings import Materiality
from fluxledger_reporting.documents.pdf.pages.formats import quantity
from fluxledger_reporting.documents.pdf.pages.marks import symbol
from fluxledger_reporting.documents.pdf.pages.working import Working
from fluxledger_schemas.dossier import replay
from fluxledger_schemas.report_content import Superseded
from tests.support.reports import Ledger, case, content_of, html_of, text_of, with_project

YEAR = ("2025-01-01", "2025-12-31")
KINDS = {
    "aeration-small": YEAR,
    "aeration-blocked": YEAR,
    "aeration-gaps": ("2023-07-01", "2024-06-30"),
    "compost-gaps": ("2019-09-10", "2021-01-30"),
    "compost-one-percent": ("2024-01-01", "2024-12-31"),
    "methane-fraction": ("2009-08-01", "2012-07-31"),
    "estimate-aeration": (),
    "estimate-semi-aerobic": (),
}


def said(source, *days, **issue):
    return text_of(html_of(content_of(source, *days, **issue)))


@pytest.mark.parametrize("name", KINDS)
def test_every_equation_ruling_and_kind_of_finding_is_printed_and_no_markup_shows(name):
    content = content_of(case(name), *KINDS[name])
    html, trace = html_of(content), content.result.trace
    text = text_of(html)
    # A sentence takes the place of a total of nothing.
    sums = {key for key, each in trace.equations.items() if re.fullmatch(r"Σ \[\w+\]", each.formula)}
    zeros = sums - {each.equation for each in trace.figures if each.value}
    steps = Working(trace, []).steps.all
    for step in (each for each in steps if not each.grain and each.key not in zeros):
        assert all(
            f"<b>{quantity(each.value, step.equation.result.unit)}</b>" in html for each in step.figures
        )
    lines = [(s.key, f"{symbol(s.equation.result.symbol)} = {maths.in_symbols(s.equation)}") for s in steps]
    numbered = {each.equation for each in trace.figures if trace.equations[each.equation].is_numbered}
    assert {key for key, line in lines if line in html} >= ({step.key for step in steps} | numbered) - zeros
    assert all(each.code in text for each in content.result.findings)
    rulings = re.search(r"(?s)Rulings applied</h2>(.*?)<h2", html)[1]
    assert rulings.count("<tr class") == len(trace.rulings)
    assert not re.search(r"</?\w+>|\\frac|[_^]\{|`|\bnan\b|\bUndefined\b|\de-\d\d\b(?![0-9a-f])", text)


def test_a_monitoring_report_has_the_parts_of_the_form_in_order_and_marks_a_missing_text():
    html = html_of(content_of(case("aeration-small"), *YEAR))
    assert [text_of(heading) for heading in re.findall(r"(?s)<h1.*?</h1>", html)] == [
        "Contents",
        "Summary",
        "A Project",
        "B Implementation",
        "C Monitoring system",
        "D Data and parameters",
        "E Calculation",
        "Annex",
    ]
    text = text_of(html)
    assert "A.1 Description Not provided" in text
    assert "Does not apply: AM0093 counts no leakage." in text
    assert "follows the structure of the CDM’s" in text
    assert "DRAFT" not in text


def test_a_blocked_report_says_why_it_earns_nothing():
    text = said(case("aeration-blocked"), *YEAR, draft=True)
    assert "credits: the report is blocked" in text
    assert "Quarter incomplete. 2025-Q4 is incomplete" in text
    assert "None is recorded, so this blocks all credits." in text
    assert "DRAFT" in text


def test_a_superseding_report_gives_each_change_with_its_reason_and_its_tonnes():
    dossier = case("aeration-small")
    ledger = Ledger(dossier)
    first = content_of(ledger, *YEAR)
    fuel = next(each for each in dossier.readings if each.kind == "fuel" and each.fuel == "diesel")
    ledger.correct(fuel, "The invoice says more.", litres=fuel.litres + 10_000)
    earlier = Superseded(
        version=1,
        made_on=date(2026, 1, 9),
        ledger=first.dossier.ledger,
        reductions_tco2e=first.result.reductions_tco2e,
        creditable_tco2e=first.result.creditable_tco2e,
    )
    text = said(ledger, *YEAR, version=2, supersedes=earlier)
    change = f"−{10_000 * 0.84 * 43.3 * 74.8e-6:.1f}"
    assert f"supersedes version 1, and changes its reductions by {change} tCO₂e" in text
    assert f"The invoice says more. manager@example.org, 2026-01-05 {change}" in text


def test_a_deficit_beyond_the_reductions_is_repaid_only_as_far_as_they_go():
    content = content_of(case("aeration-small"), *YEAR, credited_before_tco2e=1_000)
    reductions = content.result.reductions_tco2e
    text = text_of(html_of(content))
    assert f"Deficit repaid −{reductions:.1f}" in text
    assert f"{1_000 - reductions:.1f} tCO₂e is still to be repaid" in text


@pytest.mark.parametrize(
    ("yearly_tco2e", "pct"), [(500_001, 0.5), (500_000, 1), (300_000, 1), (299_999, 2), (-50, 2)]
)
def test_the_materiality_threshold_falls_as_the_project_grows(yearly_tco2e, pct):
    result = content_of(case("aeration-small"), *YEAR).result
    materiality = Materiality.of(result.model_copy(update={"reductions_tco2e": yearly_tco2e}))
    assert materiality.threshold_tco2e == pytest.approx(abs(yearly_tco2e) * pct / 100)


def test_three_times_the_readings_and_corrections_make_a_report_no_longer():
    dossier = case("aeration-small")

    def blocks(times):
        copies = [
            each.model_copy(
                update={"id": uuid5(each.id, str(n))}
                | ({"point": f"{each.point}/{n}"} if each.kind == "surface" else {})
            )
            for each in dossier.readings
            for n in range(times if each.kind in ("vent", "surface", "fuel") else 1)
        ]
        ledger = Ledger(dossier.model_copy(update={"readings": copies}))
        for reading in [each for each in copies if each.kind == "fuel"]:
            ledger.correct(reading, "Misread.", litres=1.0)
        # The corrections are put in afterwards, as working out the effect of each is slow.
        content = content_of(replay(ledger.entries).model_copy(update={"amendments": []}), *YEAR)
        html = html_of(content.model_copy(update={"dossier": replay(ledger.entries)}))
        return len(re.findall(r"<(?:tr|p|br)\b", html)), len(text_of(html))

    (few_blocks, few_letters), (many_blocks, many_letters) = blocks(4), blocks(12)
    assert many_blocks <= few_blocks + 2
    assert many_letters <= 1.02 * few_letters


def test_a_users_text_stays_text():
    hostile = '<img src="x.png"> & {{ 7 * 7 }}'
    html = html_of(
        content_of(with_project(case("estimate-aeration"), name=hostile, report={"description": hostile}))
    )
    assert "<img" not in html
    assert text_of(html).count(hostile) >= 2
