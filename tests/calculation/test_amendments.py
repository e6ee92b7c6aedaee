from datetime import datetime
from uuid import UUID

from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.results.changes import amendments
from fluxledger_calculation.results.changes.budget import affordable_runs
from fluxledger_schemas.dossier import Amendment, replay
from tests.calculation.am0093.site import DAY, FIRST_QUARTER, dossier, fuel
from tests.calculation.shorthand import days
from tests.support.reports import Ledger, case

DIESEL_TCO2_L = 0.84 * 43.3 * 74.8e-6
FIRST, SECOND, THIRD = (UUID(int=number) for number in (1_001, 1_002, 1_003))


def effects(counting, *withdrawn):
    """Each of `withdrawn` is a reading, and the id of the one that replaced it."""
    listed = [
        Amendment(
            position=position,
            author="manager",
            at=datetime(2025, 4, 1),
            action="corrected" if replaced_by else "excluded",
            before=before,
            replaced_by=replaced_by,
        )
        for position, (before, replaced_by) in enumerate(withdrawn)
    ]
    site = dossier(more=counting).model_copy(update={"amendments": listed})
    return [one.effect_tco2e for one in engine.amendment_effects(site, days(*FIRST_QUARTER))]


def diesel(litres, reading_id, day=DAY):
    return fuel(day, litres) | {"id": reading_id}


def test_each_correction_of_a_reading_has_its_own_step():
    steps = effects([diesel(300, THIRD)], (diesel(1_000, FIRST), SECOND), (diesel(100, SECOND), THIRD))

    assert steps == approx([900 * DIESEL_TCO2_L, -200 * DIESEL_TCO2_L])


def test_an_exclusion_has_an_effect_only_where_its_reading_bore_on_the_period():
    excluded = effects([], (diesel(500, FIRST), None), (diesel(500, SECOND, "2025-04-01"), None))

    assert excluded == approx([500 * DIESEL_TCO2_L, 0])


def test_a_reading_that_cannot_be_put_back_has_no_known_effect():
    of_a_fuel_since_removed = diesel(100, FIRST) | {"fuel": "peat"}

    assert effects([], (of_a_fuel_since_removed, None)) == [None]


def test_excluding_a_reading_and_bringing_it_back_are_a_step_each():
    ledger = Ledger(dossier(more=[diesel(1_000, FIRST)]))
    reading = next(each for each in replay(ledger.entries).readings if each.id == FIRST)
    ledger.exclude(reading, "Another site's.")
    ledger.correct(reading, "Ours, but less.", litres=300.0)

    found = engine.change_effects(replay(ledger.entries), days(*FIRST_QUARTER))

    assert [each.effect_tco2e for each in found.amendment_effects] == approx(
        [1_000 * DIESEL_TCO2_L, -300 * DIESEL_TCO2_L]
    )
    assert found.all_amendments_tco2e == approx(700 * DIESEL_TCO2_L)


def test_of_more_changes_than_can_be_afforded_the_largest_is_found_within_the_budget(monkeypatch):
    ledger = Ledger(dossier(more=[diesel(100, UUID(int=2_000 + number)) for number in range(64)]))
    for number, reading in enumerate(each for each in replay(ledger.entries).readings if each.kind == "fuel"):
        ledger.correct(reading, "Misread.", litres=0.0 if number == 5 else 100.01)
    site, period, runs = replay(ledger.entries), days(*FIRST_QUARTER), []
    monkeypatch.setattr(amendments, "affordable_runs", lambda *_: 16)
    monkeypatch.setattr(amendments, "Run", lambda *given, **options: runs.append(1) or Run(*given, **options))

    found = engine.change_effects(site, period)

    assert found.amendment_effects[5].effect_tco2e == approx(100 * DIESEL_TCO2_L)
    assert found.all_amendments_tco2e == approx((100 - 63 * 0.01) * DIESEL_TCO2_L)
    assert len(runs) == 16 + 2


def test_long_chamber_series_cost_more_of_the_budget_than_their_count():
    site, year = case("aeration-gaps"), days("2023-07-01", "2024-06-30")
    at_1_hz = [
        each.model_copy(update={"ch4_ppm": [2.0] * 600}) if each.kind == "chamber" else each
        for each in site.readings
    ]

    fewer = affordable_runs(site.model_copy(update={"readings": at_1_hz}), year, 100_000)

    assert 0 < fewer < affordable_runs(site, year, 100_000) / 3
