"""A stop that was not measured, and a well that is not on the map, enter no equation."""

from uuid import UUID

import pytest

from fluxledger_calculation import engine
from fluxledger_schemas.readings import UnmappedWellReading, UnmeasuredReading
from tests.calculation.am0093 import site
from tests.calculation.shorthand import days
from tests.support.reports import case

FOUND = {"kind": "unmapped_well", "taken_at": "2025-06-01T09:00:00", "label": "X7", "diameter_m": 0.15}


@pytest.mark.parametrize(
    ("name", "period", "stop"),
    [
        ("aeration-small", ("2025-01-01", "2025-12-31"), {"instead_of": "vent", "well": "A001"}),
        (
            "aeration-small",
            ("2025-01-01", "2025-03-31"),
            {"instead_of": "surface", "point": "P1", "zone": "A"},
        ),
        ("compost-one-percent", ("2024-01-01", "2024-03-31"), {"instead_of": "oxygen", "point": "W1"}),
        ("methane-fraction", ("2009-08-01", "2010-07-31"), {"instead_of": "methane", "point": "S1"}),
    ],
)
def test_reports_change_nothing_in_a_result_though_repeated_or_dated_years_out(name, period, stop):
    plain = case(name)
    times = [f"{period[0]}T09:00:00"] * 8 + ["2001-01-01T09:00:00", "2099-01-01T09:00:00"]
    reports = [
        UnmeasuredReading(id=UUID(int=number), taken_at=time, cause="flooded", **stop)
        for number, time in enumerate(times)
    ]
    if well := stop.get("well"):
        reports.append(UnmappedWellReading(id=UUID(int=99), **FOUND, well=well))
    reported = plain.model_copy(update={"readings": [*plain.readings, *reports]})

    assert engine.calculate(reported, days(*period)) == engine.calculate(plain, days(*period))


def test_a_reported_well_is_a_warning_until_it_is_accepted_also_in_periods_before_the_report():
    plain, waiting = site.calculate(), site.calculate(more=[FOUND, FOUND | {"label": None}])

    (finding,) = [each for each in waiting.findings if each not in plain.findings]
    assert (finding.code, finding.severity, len(finding.readings)) == ("unmapped_well", "warning", 2)
    assert "2 wells that the project does not list (X7 on 2025-06-01 and no label on" in finding.message
    assert waiting.model_copy(update={"findings": plain.findings}) == plain
    assert site.calculate(more=[FOUND | {"well": "W1"}]) == plain
    earlier = engine.calculate(site.dossier(more=[FOUND]), days(*site.FIRST_QUARTER), engine_version=5)
    assert "unmapped_well" not in {each.code for each in earlier.findings}
