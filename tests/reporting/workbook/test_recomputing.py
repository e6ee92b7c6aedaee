"""LibreOffice works each workbook out from its raw cells, as it stands and with one of them changed."""

from datetime import date, datetime
from typing import NamedTuple

import pytest

from fluxledger_reporting.documents.workbook import build_workbook
from fluxledger_reporting.documents.workbook.stated import stated_figures
from fluxledger_schemas.report_content import ReportContent
from tests.calculation.am0025 import plant
from tests.reporting.workbook import variants
from tests.reporting.workbook.spreadsheets import (
    assert_summary_gives,
    differences,
    recomputed,
    values_of,
    with_cells,
)
from tests.support.reports import Ledger, case, content_of, with_project

#: A year or so of each, from the middle of a quarter where the case allows it.
CASES = {
    "aeration-small": ("2025-01-01", "2025-12-31"),
    "aeration-blocked": ("2025-01-01", "2025-12-31"),
    "aeration-gaps": ("2023-07-01", "2024-06-30"),
    "aeration-long": ("2020-10-01", "2022-09-30"),
    "aeration-sampled": ("2024-02-15", "2024-06-11"),
    "compost": ("2023-02-10", "2023-11-20"),
    "compost-gaps": ("2019-09-10", "2021-01-30"),
    "compost-one-percent": ("2024-01-01", "2024-12-31"),
    "methane-fraction": ("2009-08-01", "2012-07-31"),
    "estimate-aeration": (),
    "estimate-semi-aerobic": (),
}
SHEETS = {
    "vent": "vents",
    "surface": "surface",
    "core": "cores",
    "electricity": "electricity",
    "meter": "meters",
    "fuel": "fuel",
    "delivery": "deliveries",
    "composition": "composition",
    "oxygen": "oxygen",
    "methane": "methane",
    "check": "field_checks",
}
SMALL, GAPS = ("2025-01-01", "2025-01-31"), ("2023-07-01", "2023-07-31")


class Change(NamedTuple):
    before: ReportContent
    #: What the engine gives with the change.
    after: ReportContent
    sheet: str
    row: dict
    values: dict
    #: A finding that the change raises or clears, which shows that a rule was crossed.
    flips: str | None = None


def planned_plant():
    plan = {"years": 5, "region": "Southern Asia", "anaerobic_share": 0.05, "compost_yield": 0.3}
    plan |= {
        "electricity_kwh_year": 9e4,
        "fuel_litres_year": {"diesel": 800},
        "transport_km_year": {"tipper": 9e3},
    }
    dossier = plant.dossier(
        [],
        estimate=plan,
        electricity={"source": "diesel"},
        waste=[{"year": year, "tonnes": 9_000 + year} for year in range(2024, 2029)],
        crediting_periods=[{"from": plant.START, "to": "2027-06-30", "md_reg_tch4_year": 4}],
    )
    return content_of(dossier)


def of_reading(dossier, days, kind, wanted=lambda _: True, flips=None, **values):
    one = next(each for each in dossier.readings if each.kind == kind and wanted(each))
    changed = [each.model_copy(update=values) if each is one else each for each in dossier.readings]
    after = content_of(variants.with_readings(dossier, changed), *days)
    return Change(content_of(dossier, *days), after, SHEETS[kind], {"id": str(one.id)}, values, flips)


def on_or_after(day):
    return lambda one: one.taken_at.date() >= date.fromisoformat(day)


def a_campaign_fit_turns_weak():
    dossier = case("aeration-gaps")
    readings = [each for each in dossier.readings if each.kind == "chamber"]
    one = next(each for each in readings if each.zone == "A" and len(each.elapsed_s) >= 6)
    assert one.taken_at.date() < dossier.project.start
    ppm = [*one.ch4_ppm[:3], 20 * max(one.ch4_ppm), *one.ch4_ppm[4:]]
    changed = [each.model_copy(update={"ch4_ppm": ppm}) if each is one else each for each in dossier.readings]
    before, after = content_of(dossier, *GAPS), content_of(variants.with_readings(dossier, changed), *GAPS)
    weak = [
        {r for f in it.result.findings if f.code == "weak_chamber_fit" for r in f.readings}
        for it in (before, after)
    ]
    assert weak[1] - weak[0] == {one.id}
    return Change(
        before, after, "chambers", {"id": str(one.id), "elapsed_s": one.elapsed_s[3]}, {"ch4_ppm": ppm[3]}
    )


def a_certificate_ends_early():
    dossier = case("aeration-small")
    first, *others = (each.model_dump(mode="json") for each in dossier.project.instruments)
    first["calibrations"][0]["to"] = "2024-12-31"
    after = content_of(with_project(dossier, instruments=[first, *others]), *SMALL)
    row = {"instrument": first["id"]}
    return Change(
        content_of(dossier, *SMALL),
        after,
        "certificates",
        row,
        {"to": datetime(2024, 12, 31)},
        "calibration_lapsed",
    )


def a_year_of_waste_doubles():
    dossier = case("estimate-aeration")
    first, *others = (each.model_dump() for each in dossier.project.waste)
    doubled = {"tonnes": 2 * first["tonnes"]}
    after = content_of(with_project(dossier, waste=[first | doubled, *others]))
    return Change(content_of(dossier), after, "waste", {"year": first["year"]}, doubled)


def an_excluded_sample_no_longer_lowers_the_bound():
    dossier, days = case("methane-fraction"), ("2009-08-01", "2010-07-31")

    def content(ch4_pct):
        odd = dossier.readings[0].model_copy(update={"ch4_pct": ch4_pct})
        ledger = Ledger(variants.with_readings(dossier, [odd, *dossier.readings[1:]]))
        ledger.exclude(odd, "It looked wrong.")
        return content_of(ledger, *days)

    before, after = content(20.0), content(56.0)
    assert before.result.years[0].samples == after.result.years[0].samples + 1
    return Change(before, after, "methane", {"id": str(dossier.readings[0].id)}, {"ch4_pct": 56.0})


def composting(*, low=0, samples=104, **project):
    readings = [
        plant.delivery("2025-03-01", 50_000),
        *plant.sortings(),
        *plant.oxygen(samples=samples, low=low),
    ]
    fuel = [
        {"kind": "fuel", "date": f"{year}-05-01", "fuel": "diesel", "litres": 10} for year in (2025, 2026)
    ]
    return plant.dossier([*readings, *fuel, plant.delivery("2026-03-01"), *plant.sortings(2026)], **project)


def one_percent(litres):
    dossier = composting(samples=520, parameters={"fixed_one_percent": True})
    readings = [
        each.model_copy(update={"litres": litres}) if each.kind == "fuel" else each
        for each in dossier.readings
    ]
    return variants.with_readings(dossier, readings)


def changes():
    small, gaps, year = case("aeration-small"), case("aeration-gaps"), plant.YEAR_ONE
    metered, in_project = variants.with_meters(small), on_or_after(SMALL[0])
    check = {"kind": "check", "taken_at": "2025-01-20T07:00", "unit": "%", "true_value": 50, "shown": 60}
    failed = variants.reading(1, **check, instrument=small.project.instruments[0].id)
    checked = variants.with_readings(small, [*small.readings, failed])
    unmeasured = variants.with_readings(
        small, [it.model_copy(update={"rh_pct": None}) if it.kind == "vent" else it for it in small.readings]
    )
    return {
        "a velocity rises": of_reading(small, SMALL, "vent", in_project, velocity_m_s=2.5),
        "a velocity turns to inflow": of_reading(small, SMALL, "vent", in_project, velocity_m_s=-2.5),
        "a humidity is measured": of_reading(unmeasured, SMALL, "vent", in_project, rh_pct=40.0),
        "a core widens the bound to zero": of_reading(small, SMALL, "core", l0_tch4_t=1.0),
        "a surface point widens its zone's bound": of_reading(
            small, SMALL, "surface", in_project, ch4_flux_mg_m2_s=9.0
        ),
        "a mixed zone takes its other way": of_reading(
            gaps,
            GAPS,
            "surface",
            lambda it: on_or_after(GAPS[0])(it) and it.gas_flux_m3_m2_s is not None,
            gas_flux_m3_m2_s=1e-4,
        ),
        "a campaign's fit turns weak": a_campaign_fit_turns_weak(),
        "another interval has the highest daily use": of_reading(
            metered, ("2025-06-01", "2025-06-30"), "meter", register_kwh=10.0
        ),
        "a certificate ends early": a_certificate_ends_early(),
        "a failed check is further off": of_reading(checked, SMALL, "check", shown=160.0),
        "a delivery is lighter": of_reading(composting(), year, "delivery", tonnes=123.0),
        "a sorting turns imprecise": of_reading(
            composting(), year, "composition", flips="composition_precision", food_kg=5.0
        ),
        "one more low oxygen sample ends Wilson's bound": of_reading(
            composting(low=49), year, "oxygen", lambda it: it.o2_pct > 10, "oxygen_precision", o2_pct=9.9
        ),
        "the 1% test comes to fail": of_reading(
            one_percent(10.0), plant.YEAR_TWO, "fuel", flips="one_percent_applied", litres=1e5
        ),
        "the 1% test comes to pass": of_reading(
            one_percent(1e5), plant.YEAR_TWO, "fuel", flips="one_percent_applied", litres=10.0
        ),
        "an excluded sample no longer lowers the bound": an_excluded_sample_no_longer_lowers_the_bound(),
        "a year of waste doubles": a_year_of_waste_doubles(),
    }


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """Starting LibreOffice is slow, so it is started once."""
    contents = {name: content_of(case(name), *days) for name, days in CASES.items()}
    contents["estimate-composting"] = planned_plant()
    files = {name: build_workbook(content) for name, content in contents.items()}
    changed = changes()
    edited = {
        name: with_cells(build_workbook(each.before), each.sheet, [(each.row, each.values)])
        for name, each in changed.items()
    }
    return contents, files, changed, recomputed(files | edited, tmp_path_factory.mktemp("workbooks"))


@pytest.mark.parametrize("name", [*CASES, "estimate-composting"])
def test_libreoffice_gives_the_engines_figures_and_every_cached_value(worked, name):
    contents, files, _, fresh = worked
    assert_summary_gives(fresh[name], contents[name].result, rel=1e-6)
    assert list(differences(values_of(files[name]), fresh[name])) == []


def test_a_changed_cell_gives_the_engines_result_for_that_change(worked, subtests):
    _, _, changed, fresh = worked
    for name, change in changed.items():
        with subtests.test(name):
            before, after = stated_figures(change.before.result), stated_figures(change.after.result)
            assert after != pytest.approx(before, rel=1e-5)
            if change.flips:
                codes = [{each.code for each in it.result.findings} for it in (change.before, change.after)]
                assert change.flips in codes[0] ^ codes[1]
            assert_summary_gives(fresh[name], change.after.result, rel=1e-6)
            assert "NO" in [row[3] for row in fresh[name]["Summary"]]
