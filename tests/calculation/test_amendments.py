from datetime import datetime
from uuid import UUID

from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_schemas.dossier import Amendment
from tests.calculation.am0093.site import DAY, FIRST_QUARTER, dossier, electricity, fuel
from tests.calculation.shorthand import days

DIESEL_TCO2_L = 0.84 * 43.3 * 74.8e-6
FIRST, SECOND, THIRD = (UUID(int=number) for number in (1_001, 1_002, 1_003))


def effects(counting, *withdrawn):
    """Each of `withdrawn` is a reading, and the id of the one that replaced it."""
    amendments = [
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
    site = dossier(more=counting).model_copy(update={"amendments": amendments})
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
    record = electricity(*FIRST_QUARTER, 100)

    assert effects([record], (record | {"id": FIRST}, None)) == [None]
