"""`calculate`, `advise`, `plan` and `layout`, through the program's own entry point."""

import json
import re
import shutil
import sys
from typing import NamedTuple

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_cli.main import main
from tests.calculation.cases import expected_runs
from tests.support.processes import CASES

YEAR = ("--from", "2025-01-01", "--to", "2025-12-31")
SMALL = CASES / "aeration-small"
#: About 6,000 m², round the small site's wells.
CORNERS = [[101.5999, 3.1999], [101.6006, 3.1999], [101.6006, 3.2006], [101.5999, 3.2006], [101.5999, 3.1999]]


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def words(self):
        """Whatever the terminal's width."""
        return " ".join(self.out.split())


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fluxledger", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return Done(exit_.value.code, *capsys.readouterr())

    return run


def outlined(folder, corners=CORNERS):
    shutil.copytree(SMALL, folder)
    polygon = {"type": "Polygon", "coordinates": [corners]}
    features = [{"type": "Feature", "properties": {"zone": "A"}, "geometry": polygon}]
    (folder / "zones.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return folder


def test_calculate_prints_the_totals_for_people_and_for_programs(run):
    expected = expected_runs("aeration-small")[0]["expect"]

    table, result = run("calculate", SMALL, *YEAR), json.loads(run("calculate", SMALL, *YEAR, "--json").out)

    assert (table.status, table.err) == (0, "")
    assert f"Baseline {expected['baseline_tco2e']:,.1f}" in table.words
    assert f"Creditable {expected['creditable_tco2e']:,}" in table.words
    assert all(f"2025-Q{quarter}" in table.out for quarter in range(1, 5))
    assert (result["reductions_tco2e"], result["trace"]) == (approx(expected["reductions_tco2e"]), None)


def test_calculate_prints_the_trace_on_request(run):
    result = json.loads(run("calculate", SMALL, *YEAR, "--trace").out)

    values = {figure["id"]: figure["value"] for figure in result["trace"]["figures"]}
    assert values[result["trace"]["roots"]["reductions_tco2e"]] == result["reductions_tco2e"]


def test_a_blocked_result_is_still_a_result(run):
    blocked = expected_runs("aeration-blocked")[0]

    done = run("calculate", CASES / "aeration-blocked", "--from", blocked["from"], "--to", blocked["to"])

    assert done.status == 0
    assert "Nothing is creditable while a blocking finding stands." in done.words
    assert all(f"blocking {code}" in done.words for code in blocked["expect"]["blocking_codes"])


def test_calculate_shows_the_estimate_beside_the_result(run, tmp_path):
    folder = shutil.copytree(SMALL, tmp_path / "site")
    (folder / "waste.csv").write_text("year,tonnes\n2021,60800\n")
    with (folder / "project.toml").open("a") as file:
        file.write('\n[estimate]\nyears = 3\nregion = "South-Eastern Asia"\n')

    estimated = json.loads(run("estimate", folder, "--json").out)["years"][0]["reductions_tco2e"]

    assert f"Estimated ex ante {estimated:,.1f}" in run("calculate", folder, *YEAR).words


def test_calculate_prints_methane_fractions(run):
    asked = expected_runs("methane-fraction")[0]

    done = run("calculate", CASES / "methane-fraction", "--from", asked["from"], "--to", asked["to"])

    year = asked["expect"]["years"][0]
    assert f"{year['samples']} {year['mean']:.2%} {year['lower_bound']:.2%}" in done.words


@pytest.mark.parametrize(
    ("name", "file", "old", "new", "cause"),
    [
        ("estimate-semi-aerobic", "project.toml", "food = 41.9", "food = 81.9", "composition_pct.*100"),
        ("estimate-semi-aerobic", "project.toml", "garden", "gardn", "composition_pct.*gardn.*garden"),
        ("estimate-semi-aerobic", "waste.csv", "69100.0", "-69100", "waste.csv.* 3.*tonnes.*0"),
        ("compost", "deliveries.csv", "63.77", "-63.77", "deliveries.csv.* 2.*tonnes.*0"),
        ("aeration-small", "vents.csv", ",0.15,", ",NaN,", "vents.csv.* 2.*velocity_m_s.*no value"),
        ("aeration-small", "project.toml", "fraction = 0.0", "fraction = nan", "captured_fraction.*number"),
        ("aeration-small", "project.toml", "vent_option", "vent_opton", "vent_opton.*vent_option"),
        ("aeration-small", "project.toml", "2024-09-01", "2024-09-02", "baseline_campaign.*first day"),
        (
            "aeration-small",
            "project.toml",
            "rate_pct = 12",
            "rate_pct = 12\n[[crediting_periods]]\n"
            "from = 2034-12-31\nto = 2040-12-31\ncompliance_rate_pct = 0",
            "crediting_periods.*number 2 begins on 2034-12-31.*overlap",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(run, tmp_path, name, file, old, new, cause):
    path = shutil.copytree(CASES / name, tmp_path / "site") / file
    path.write_text(path.read_text().replace(old, new, 1))

    done = run("estimate", path.parent) if "estimate" in name else run("calculate", path.parent, *YEAR)

    assert (done.status, done.out) == (2, "")
    assert re.search(cause, done.err), done.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("calculate", SMALL, "--from", "2025-03-01", "--to", "2025-01-01"), "before it begins"),
        (("advise", SMALL, "--from", "2024-03-01", "--to", "2025-01-01"), "before the project's start"),
        (("plan", SMALL, "wells", *YEAR, "--seed", 1), "it has vent, surface, campaign, cores"),
        (("layout", SMALL), "no zone has an outline"),
    ],
)
def test_a_request_that_cannot_be_met_is_bad_input(run, arguments, cause):
    done = run(*arguments)

    assert (done.status, done.out) == (2, "")
    assert cause in done.err


def test_advise_prints_each_loss_and_action(run):
    table, advice = run("advise", SMALL, *YEAR), json.loads(run("advise", SMALL, *YEAR, "--json").out)

    assert table.status == 0
    assert f"1. {advice['actions'][0]['message']}" in table.words
    assert all(loss["title"] in table.words for loss in advice["losses"])
    assert advice["caveat"] in table.words


def test_plan_prints_the_stops_that_its_seed_draws(run, tmp_path):
    asked = ("plan", outlined(tmp_path / "site"), "surface", *YEAR, "--seed")

    table, plan = run(*asked, 4), json.loads(run(*asked, 4, "--json").out)

    assert table.words.startswith("18 stops")
    assert all(f"{one['name']} A 1 {one['lat']:.6f} {one['lon']:.6f}" in table.words for one in plan["stops"])
    assert run(*asked, 4) == table != run(*asked, 5)


def test_layout_writes_wells_that_the_project_can_use_and_overwrites_none(run, tmp_path):
    folder = outlined(tmp_path / "site")
    wells, before = folder / "wells.csv", (folder / "wells.csv").read_bytes()

    assert (run("layout", folder, "-o", wells).status, wells.read_bytes()) == (2, before)

    for name in ("wells.csv", "vents.csv"):
        (folder / name).unlink()
    assert "A 6,000 27.7 9" in run("layout", folder, "-o", wells).words
    conditions = json.loads(run("calculate", folder, *YEAR, "--json").out)["conditions"]
    assert [one["met"] for one in conditions if one["code"].startswith("well_")] == [True, True]
    assert len(json.loads(run("layout", folder, "--json").out)["zones"]["A"]["wells"]) == 9


def test_layout_names_the_zone_that_it_cannot_lay_out(run, tmp_path):
    done = run("layout", outlined(tmp_path / "site", [*CORNERS[:3], CORNERS[0]]))

    assert done.status == 2
    assert "zone A, area_m2: is 6,000, but the outline holds only 3,0" in done.err


def test_a_folder_confirms_a_slip_with_the_lines_that_are_printed(run, tmp_path):
    folder = shutil.copytree(SMALL, tmp_path / "site")
    wells = folder / "wells.csv"
    wells.write_text(wells.read_text().replace(",0.15,", ",0.015,"))

    printed = run("calculate", folder, *YEAR)
    assert "blocking implausible_reading (adds 185.5 tCO2e)" in printed.words
    with (folder / "project.toml").open("a") as project:
        project.write(re.search(r"\[\[confirmations\]\].*?against\"", printed.out, re.DOTALL)[0])

    result = json.loads(run("calculate", folder, *YEAR, "--json").out)
    assert result["creditable_tco2e"] == int(result["reductions_tco2e"]) > 0
    assert [each["reason"] for each in result["findings"] if "doubt" in each] == [
        "what you checked it against"
    ]
