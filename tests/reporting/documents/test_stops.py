"""The report's table of the stops that were not measured."""

from datetime import date
from functools import reduce
from uuid import UUID

from fluxledger_calculation import engine
from fluxledger_schemas.base import Period
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.readings import UnmappedWellReading, UnmeasuredReading
from fluxledger_schemas.renamings import renamed_plan
from fluxledger_schemas.rounds import Round
from tests.support.reports import case, content_of, html_of, text_of

QUARTER = Period(first_day=date(2025, 1, 1), last_day=date(2025, 3, 31))


def report(number, day, **values):
    given = {"instead_of": "vent", "cause": "flooded"} | values
    return UnmeasuredReading(id=UUID(int=number), taken_at=f"{day}T09:{number:02}:00", **given)


def said(dossier, readings, period=QUARTER, rounds=()):
    dossier = dossier.model_copy(update={"readings": [*dossier.readings, *readings], "rounds": [*rounds]})
    return text_of(html_of(content_of(dossier, period.first_day, period.last_day)))


def test_a_stop_is_listed_with_its_cause_photos_and_reserve_and_a_waiting_well_is_a_finding():
    dossier = case("aeration-small")
    plan = engine.draw_plan(dossier.project, "surface", QUARTER, seed=7)
    point, (first, second, *_) = plan.stops[0].name, (stop.name for stop in plan.reserves)
    at_surface = {"instead_of": "surface", "zone": "A"}
    flux = next(
        each
        for each in dossier.readings
        if each.kind == "surface" and QUARTER.covers(each.day(dossier.project))
    )
    readings = [
        report(
            1, "2025-02-03", well="A001", cause="no_access", note="<b>Gate</b>", photos=["a" * 64, "b" * 64]
        ),
        report(2, "2025-02-04", point=point, **at_surface),
        report(3, "2025-02-04", point=first, cause="unsafe", **at_surface),
        report(4, "2025-04-01", well="A002"),
        flux.model_copy(update={"id": UUID(int=5), "point": second}),
        UnmappedWellReading(id=UUID(int=6), taken_at="2025-02-04T10:00:00", label="X7"),
    ]
    text = said(
        dossier, readings, rounds=[Round(id=UUID(int=0), kind="surface", period=QUARTER, seed=7, plan=plan)]
    )

    assert (
        "Stop Day Why Photos Reserve "
        "Well A001 2025-02-03 No access <b>Gate</b> aaaaaaaaaaaa and 1 more None "
        f"Surface point {point} zone A 2025-02-04 Flooded None {first} has no reading "
        f"Surface point {first} zone A 2025-02-04 Unsafe None {second} D."
    ) in text
    assert "1 well that the project does not list (X7 on 2025-02-04)" in text


def test_a_gas_schedule_has_the_table_too_and_many_visits_do_not_lengthen_it():
    year = Period(first_day=date(2009, 8, 1), last_day=date(2010, 7, 31))
    visits = [report(n, "2009-09-01", instead_of="methane", point=f"S{n}") for n in range(45)]
    text = said(case("methane-fraction"), visits, year)
    assert text.count("Gas sample S") == 40
    assert "Not shown here: 5 more visits." in text


def test_a_renaming_takes_a_plans_reserves_along():
    plan = engine.draw_plan(case("aeration-sampled").project, "vent", QUARTER, seed=7)
    first = plan.reserves[0]
    renamings = [
        Renaming(what="well", old_name=first.name, new_name="N1"),
        Renaming(what="zone", old_name=first.zone, new_name="North"),
    ]
    renamed = reduce(renamed_plan, renamings, plan).reserves[0]
    assert renamed == first.model_copy(update={"name": "N1", "zone": "North"})
