"""No change moves credits unseen, and a report states no source that nobody gave it."""

import re
from datetime import date

import pytest

from fluxledger_calculation import engine
from fluxledger_files import read_folder
from fluxledger_files.writing import write_folder
from tests.support import slips
from tests.support.reports import Ledger, case, content_of, html_of, text_of, with_project

QUARTER = ("2025-01-01", "2025-03-31")


def reductions(ledger):
    return content_of(ledger, *QUARTER).result.reductions_tco2e


def signed(tonnes):
    return f"{tonnes:+,.1f}".replace("-", "−")


def test_readings_that_are_excluded_and_brought_back_as_zeros_show_their_whole_gain():
    dossier = case("aeration-small")
    ledger = Ledger(dossier)
    at_first = reductions(ledger)
    vents = [each for each in dossier.readings if each.kind == "vent" and each.taken_at.year == 2025][:4]
    for vent in vents:
        ledger.exclude(vent, "The probe was wet.")
    without = reductions(ledger)
    for vent in vents:
        ledger.correct(vent, "Read again.", velocity_m_s=0.0)
    content = content_of(ledger, *QUARTER)
    gain = content.result.reductions_tco2e - at_first

    text = text_of(html_of(content))

    assert gain > abs(without - at_first) + 0.1
    assert content.all_amendments_tco2e == pytest.approx(gain)
    assert "0 corrections, 4 exclusions and 4 readings brought back." in text
    assert f"Together they change this period’s reductions by {signed(gain)} tCO₂e" in text
    assert f"Brought back. velocity_m_s {vents[0].velocity_m_s:g} → 0 Read again." in text


def test_edits_come_largest_first_with_values_effect_and_reason_however_many_texts_follow():
    ledger = Ledger(case("aeration-small"))
    ledger.edit(None, lambda project: project["zones"][0].update(waste_t=60_000))
    before = reductions(ledger)

    def narrow_the_wells_and_add_one(project):
        for well in project["wells"]:
            well["diameter_m"] = 0.1
        project["instruments"].append({"id": "SPARE", "max_error_pct": 1})

    ledger.edit("Measured inside the pipe.", narrow_the_wells_and_add_one)
    gain = reductions(ledger) - before
    for number in range(20):
        ledger.edit("Wording", lambda project, number=number: project["report"].update(status=f"{number}."))

    text = text_of(html_of(content_of(ledger, *QUARTER)))

    wells = re.search(
        r"wells\.diameter_m A001: 0\.15 → 0\.1 .*?Measured inside the pipe\. \S+ \S+ (\S+)", text
    )
    zone = re.search(r"zones\.waste_t A: 60,800 → 60,000 no reason given \S+ \S+ (\S+)", text)
    assert wells[1] == signed(gain)
    assert 0 < abs(float(zone[1].replace("−", "-"))) < gain
    assert wells.start() < zone.start() < text.index("SPARE: not given → id SPARE")
    assert "22 changes to the project" in text


def test_an_edit_that_only_lifts_a_block_is_shown_first():
    ledger = Ledger(case("aeration-small"))
    ledger.edit("Resurveyed", lambda project: project["zones"][0].update(waste_t=50_000))
    ledger.edit(None, lambda project: project["declarations"].update(closed=False))
    ledger.edit("It closed.", lambda project: project["declarations"].update(closed=True))

    text = text_of(html_of(content_of(ledger, *QUARTER)))

    lifted = text.index("declarations.closed no → yes Changes the findings that block. It closed.")
    assert lifted < text.index("zones.waste_t")


def test_an_edit_of_an_instrument_is_shown_to_move_the_methane_fraction():
    dossier = case("methane-fraction")
    ledger = Ledger(dossier)
    ledger.correct(dossier.readings[0], "It was this analyser.", instrument="GAS-9")
    ledger.edit(None, lambda project: project["instruments"].append({"id": "GAS-9", "max_error_pct": 9}))
    ledger.edit("Its data sheet.", lambda project: project["instruments"][-1].update(max_error_pct=1))

    text = text_of(html_of(content_of(ledger, "2009-08-01", "2010-07-31")))

    assert "instruments.max_error_pct GAS-9: 9 → 1 Changes the methane fraction. Its data sheet." in text


@pytest.mark.parametrize(
    ("name", "days"), [("aeration-small", QUARTER), ("compost", ("2022-04-01", "2023-03-31"))]
)
def test_no_source_or_frequency_is_stated_that_nobody_gave(name, days):
    text = text_of(html_of(content_of(case(name), *days)))
    assert not re.findall(
        r"(?i)site survey|surveyed|weighbridge|landfill nearby|is weighed|is measured", text
    )
    assert "A frequency is the one required." in text
    assert "Sources of the project’s own values: Not provided" in text


def test_a_source_that_the_project_gives_is_printed():
    dossier = with_project(case("aeration-small"), report={"sources": "A drone survey of 2024."})
    assert "own values: A drone survey of 2024." in text_of(html_of(content_of(dossier, *QUARTER)))


def test_an_exported_folder_gives_its_changes_with_their_effects(tmp_path):
    ledger = Ledger(case("aeration-small"))
    ledger.edit("Resurveyed", lambda project: project["zones"][0].update(waste_t=50_000))
    served = content_of(ledger, *QUARTER)
    write_folder(served.dossier, tmp_path / "site")

    assert content_of(read_folder(tmp_path / "site"), *QUARTER).edit_effects == served.edit_effects != []


def test_a_share_that_the_project_left_out_is_not_called_its_own():
    project = case("estimate-semi-aerobic").project
    project = project.model_copy(
        update={"parameters": project.parameters.model_copy(update={"adjustment_factor": 0.0})}
    )
    sources = {each.name: each.source for each in engine.estimate(project).trace.parameters}
    assert sources["destroyed_share"] == "The project gives none"


def test_many_changed_together_have_one_row_and_hide_no_large_one():
    plant = case("compost")
    june, july = (slips.chosen(plant, "delivery", month) for month in ("2022-06", "2022-07"))
    ledger = Ledger(slips.scaled(plant, july[:1], "tonnes", 100))
    for reading in june:
        ledger.exclude(reading, "Another plant's tickets.")
    for reading in july:
        ledger.correct(reading, "From the weighbridge's log.", tonnes=reading.tonnes + 0.01)

    content = content_of(ledger, date(2022, 4, 1), date(2022, 9, 30))

    excluded, corrected = (each.effect_tco2e for each in content.bulk_effects)
    assert excluded + corrected == pytest.approx(content.all_amendments_tco2e)
    text = text_of(html_of(content))
    assert "52 delivery readings, 2022-06-01 to 2022-06-30 Excluded: 52 Another plant's tickets." in text
    assert f"2026-01-05 −{-excluded:,.1f}" in text
    assert "tonnes corrected: 52" in text
    assert text.count("Of these:") == 1
    assert f"Of these: delivery {july[0].ticket}" in text
