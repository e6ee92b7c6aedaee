"""When a slip blocks, which periods list it, what confirming it does, and what all that costs."""

from datetime import timedelta
from random import Random

import pytest

from fluxledger_calculation import engine
from fluxledger_calculation.tools import plausibility
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import ProjectChange
from fluxledger_schemas.project import Confirmation
from tests.support import slips
from tests.support.reports import Ledger, case, content_of, html_of, text_of, with_project
from tests.support.slips import chosen, doubts_of, found

YEAR = Period(first_day="2022-04-01", last_day="2023-03-31")
CHECKED = "Checked against the weighbridge's own log."


def with_trucks(factor, *months, plant=None):
    plant = plant or case("compost")
    return slips.scaled(plant, [chosen(plant, "delivery", month)[5] for month in months], "tonnes", factor)


def test_small_slips_block_only_once_they_add_up():
    assert [each.severity for each in found(with_trucks(10, "2022-04"), YEAR)] == ["warning"]
    both = found(with_trucks(10, "2022-04", "2022-12"), YEAR)
    assert [each.severity for each in both] == ["blocking", "warning"]


def test_a_slip_that_takes_all_credits_does_not_hide_one_that_adds():
    plant = with_trucks(100, "2022-06")
    plant = slips.scaled(plant, chosen(plant, "compost"), "tonnes", 1_000)
    assert {each.doubt.kind: each.severity for each in found(plant, YEAR)} == {
        "delivery": "blocking",
        "compost": "warning",
    }


def test_an_earlier_years_waste_bears_on_later_periods_and_not_the_other_way():
    second_year = Period(first_day="2023-04-01", last_day="2024-03-31")
    assert [each.severity for each in found(with_trucks(1_000, "2022-06"), second_year)] == ["blocking"]
    assert found(with_trucks(1_000, "2023-06"), YEAR) == []


def test_a_slip_in_an_earlier_period_that_hides_a_deficit_blocks():
    site = case("aeration-small")
    first, second = (
        Period(first_day=a, last_day=b)
        for a, b in (("2025-01-01", "2025-06-30"), ("2025-07-01", "2025-12-31"))
    )
    credited = engine.calculate(site, first).reductions_tco2e + 20
    slipped = slips.scaled(site, chosen(site, "vent", "2025-04"), "ch4_pct", 0.01)

    result = engine.calculate(slipped, second, credited_before_tco2e=credited)

    assert [(each.severity, each.effect_tco2e) for each in doubts_of(result)] == [
        ("blocking", pytest.approx(-20))
    ]
    assert found(slipped, second) == []


def test_no_value_is_changed_and_the_released_rules_have_no_such_finding():
    plant = with_trucks(1_000, "2022-06")
    today, released = (engine.calculate(plant, YEAR, engine_version=version) for version in (None, 1))
    assert today.reductions_tco2e == released.reductions_tco2e
    assert (today.creditable_tco2e, released.creditable_tco2e > 0, doubts_of(released)) == (0, True, [])


def test_the_order_of_a_dossier_changes_no_finding():
    plant = with_trucks(1_000, "2022-06")
    plant = slips.repeated(plant, chosen(plant, "delivery", "2022-08"), after=timedelta(days=31))
    shuffled = Random(1).sample(plant.readings, len(plant.readings))
    assert found(plant.model_copy(update={"readings": shuffled}), YEAR) == found(plant, YEAR)


def test_a_key_confirms_those_values_and_no_others():
    site, year = case("aeration-small"), Period(first_day="2025-01-01", last_day="2025-12-31")
    narrow = slips.with_figure(site, "wells", "diameter_m", 0.1)
    (finding,) = found(narrow, year)
    confirmed = with_project(narrow, confirmations=[{"findings": [finding.doubt.key], "reason": CHECKED}])

    result = engine.calculate(confirmed, year)

    assert [(each.severity, each.reason) for each in doubts_of(result)] == [("info", CHECKED)]
    assert doubts_of(result)[0].effect_tco2e == pytest.approx(finding.effect_tco2e)
    assert result.creditable_tco2e == int(result.reductions_tco2e)
    assert [
        each.severity for each in found(slips.with_figure(confirmed, "wells", "diameter_m", 0.5), year)
    ] == ["blocking"]


def test_confirming_some_readings_leaves_the_rest_open_and_the_report_lists_them():
    plant = with_trucks(100, "2022-06", "2022-07")
    first, second = found(plant, YEAR)[0].readings
    flagged = chosen(plant, "fuel")[0].id
    ledger = Ledger(plant)
    confirmation = Confirmation(reason=CHECKED, readings=[first, flagged])
    ledger.add("project", ProjectChange(project=plant.project, reason=CHECKED, confirmed=confirmation))

    findings = found(replay(ledger.entries), YEAR)

    assert {each.severity: each.readings for each in findings} == {"info": [first], "blocking": [second]}
    text = text_of(html_of(content_of(ledger, YEAR.first_day, YEAR.last_day)))
    added_tco2e = -next(each.effect_tco2e for each in findings if each.reason)
    assert f"{CHECKED} manager@example.org, 2026-01-05 +{added_tco2e:,.1f}" in text
    assert f"Fuel diesel, 2022-04-10 {CHECKED}" in text


def test_any_number_of_slips_takes_a_bounded_number_of_runs_and_all_are_listed(monkeypatch):
    site = case("aeration-long")
    for year in range(2012, 2022):
        for kind, field in (("electricity", "kwh"), ("fuel", "litres"), ("vent", "velocity_m_s")):
            site = slips.scaled(site, chosen(site, kind, str(year))[:1], field, 150)
    runs, mended = [], plausibility.pricing.mended
    monkeypatch.setattr(plausibility.pricing, "mended", lambda *given: runs.append(1) or mended(*given))

    findings = found(site, Period(first_day="2011-10-01", last_day="2022-09-30"))

    assert (len(findings), len(runs)) == (30, 22)
