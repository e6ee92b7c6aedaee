"""One plan stands for a kind of round and its days, and it comes before its readings."""

from datetime import date
from uuid import UUID

import pytest

from fluxledger_calculation import engine
from fluxledger_calculation.accounting import revisions
from fluxledger_schemas.dossier import Amendment
from fluxledger_schemas.rounds import Opening, Round, planned_days
from tests.calculation.am0025 import plant
from tests.calculation.am0093 import site
from tests.calculation.shorthand import days, found
from tests.calculation.test_methane_fraction import dossier as gas_plant
from tests.calculation.test_methane_fraction import samples

Q1, Q2, YEAR = site.FIRST_QUARTER, ("2025-04-01", "2025-06-30"), site.FIRST_YEAR
LONG_BEFORE = "2023-01-01T00:00:00Z"
CODES = ("plan_redrawn", "plan_after_readings", "plan_undated", "unplanned_reading")

SAMPLED = site.dossier(wells=site.grid(60, columns=8), parameters={"vent_option": 2})
COMPOSTING = plant.dossier(
    [*plant.sortings(), *plant.oxygen(samples=52)], parameters={"windrows": ["W1", "W2", "W3", "W4"]}
)
#: For each kind of round, a project with readings of it and the days of a round that covers some.
KINDS = {
    "vent": (SAMPLED, Q1),
    "surface": (SAMPLED, Q1),
    "campaign": (SAMPLED, ("2024-09-01", "2024-09-30")),
    "cores": (SAMPLED, ("2024-12-01", "2024-12-31")),
    "oxygen": (COMPOSTING, Q1),
    "sorting": (COMPOSTING, Q1),
    "methane": (gas_plant(samples(50, 51, 52, 53)), YEAR),
}


def with_round(dossier, kind, period, seed, at=LONG_BEFORE, earlier=()):
    """With no `at`, the round is as engine version 1's dossiers have it."""
    position = len(dossier.rounds) + 1
    plan = engine.draw_plan(dossier.project, kind, days(*period), seed)
    opening = at and Opening(position=position, at=at, earlier_readings=earlier)
    round_ = Round(
        id=UUID(int=position), kind=kind, period=days(*period), seed=seed, plan=plan, opening=opening
    )
    return dossier.model_copy(update={"rounds": [*dossier.rounds, round_]})


def about_plans(dossier, period=Q1):
    result = engine.calculate(dossier, days(*period), trace=False)
    return {finding.code for finding in result.findings if finding.code in CODES}


@pytest.mark.parametrize("kind", KINDS)
def test_a_second_draw_and_a_late_one_are_findings_for_every_kind(kind):
    dossier, period = KINDS[kind]
    drawn = with_round(dossier, kind, period, 1)
    usual = about_plans(drawn)

    assert usual <= {"unplanned_reading"}
    assert about_plans(with_round(drawn, kind, period, 1, "2026-01-01T00:00:00Z")) == usual
    assert about_plans(with_round(drawn, kind, period, 4)) == usual | {"plan_redrawn"}
    late = with_round(dossier, kind, period, 1, "2026-01-01T00:00:00Z")
    assert about_plans(late) == usual | {"plan_after_readings"}
    assert about_plans(with_round(dossier, kind, period, 1, None)) == usual | {"plan_undated"}


def hand_picked(at=LONG_BEFORE):
    """Four wells are read, and thirteen one-day rounds are opened, which between them name all four."""
    dossier = SAMPLED
    for day in range(1, 14):
        dossier = with_round(dossier, "vent", [f"2025-03-{day:02}"] * 2, day, at)
    return dossier


def test_more_rounds_do_not_make_hand_picked_wells_planned():
    dossier = hand_picked()
    result = engine.calculate(dossier, days(*Q1))

    [strays], [redrawn] = found(result, "unplanned_reading"), found(result, "plan_redrawn")
    assert len(strays.readings) == 2 * 6
    assert "The vent plan was drawn again for 2025-Q1" in redrawn.message
    assert about_plans(dossier, Q2) == set()
    reordered = dossier.model_copy(update={"rounds": dossier.rounds[::-1]})
    assert found(engine.calculate(reordered, days(*Q1)), "unplanned_reading") == [strays]


def test_engine_version_1_lets_any_round_plan_a_reading_and_reads_no_openings():
    with revisions.rules_of(1):
        dated, undated = (
            engine.calculate(hand_picked(at), days(*Q1)) for at in ("2026-01-01T00:00:00Z", None)
        )
        [stray] = found(engine.calculate(with_round(SAMPLED, "vent", Q1, 1), days(*Q1)), "unplanned_reading")

    assert dated == undated
    assert not [finding for finding in dated.findings if finding.code in CODES]
    assert "one_plan_stands" not in [ruling.code for ruling in dated.trace.rulings]
    assert stray.message.startswith("In 2025-Q1, no plan has the well W")


@pytest.mark.parametrize(
    ("at", "is_late"), [("2025-02-10T04:59:00Z", False), ("2025-02-10T05:01:00Z", True)], ids=["59", "61"]
)
def test_a_reading_may_be_dated_an_hour_before_its_plan_on_the_sites_clocks(at, is_late):
    """The first is taken at 07:00 in Kampala, which is 04:00 UTC."""
    assert about_plans(with_round(site.dossier(), "vent", Q1, 1, at)) == (
        {"plan_after_readings"} if is_late else set()
    )


def test_a_reading_that_the_ledger_held_first_is_named_whatever_its_date_and_even_once_withdrawn():
    first, *others = site.dossier().readings
    dossier = with_round(site.dossier(), "vent", Q1, 1, earlier=[first.id])
    exclusion = Amendment(position=9, author="Manager 1", at=LONG_BEFORE, action="excluded", before=first)
    excluded = dossier.model_copy(update={"readings": others, "amendments": [exclusion]})

    for each in (dossier, excluded):
        assert found(engine.calculate(each, days(*Q1)), "plan_after_readings")[0].readings == [first.id]


def test_a_campaign_round_is_no_second_chance_for_a_quarters_wells():
    drawn = with_round(SAMPLED, "vent", Q1, 1)

    assert "plan_redrawn" in about_plans(with_round(drawn, "campaign", ("2025-02-01", "2025-02-28"), 4))


def test_a_round_to_2052_stands_only_for_its_first_quarter():
    dossier = with_round(with_round(SAMPLED, "vent", ("2025-01-01", "2052-03-31"), 1), "vent", Q2, 4)

    assert "plan_redrawn" not in about_plans(dossier, YEAR)


@pytest.mark.parametrize(
    ("kind", "period", "expected"),
    [
        ("vent", ("2026-02-10", "2026-02-10"), ("2026-01-01", "2026-03-31")),
        ("vent", ("2025-08-20", "2025-08-21"), ("2025-08-15", "2025-09-30")),
        ("surface", ("2025-07-10", "2025-07-11"), ("2025-07-01", "2025-07-31")),
        ("campaign", ("2025-05-10", "2052-05-11"), ("2025-05-01", "2025-05-31")),
        ("cores", ("2025-06-01", "2025-06-02"), ("2024-08-15", "2025-08-14")),
        ("methane", ("2025-08-15", "2026-08-14"), ("2025-08-15", "2026-08-14")),
        ("sorting", ("2026-08-20", "2026-10-02"), ("2026-08-15", "2026-10-31")),
    ],
)
def test_the_days_that_a_plan_stands_for_with_a_start_in_mid_month(kind, period, expected):
    assert planned_days(kind, days(*period), date(2025, 8, 15)) == days(*expected)
