import csv
import json
from io import BytesIO
from uuid import uuid4
from zipfile import ZipFile

import pytest
from shapely.geometry import shape

from fluxledger_calculation import engine
from fluxledger_files import read_folder
from fluxledger_reporting.comparison.figures import difference, figures_of
from fluxledger_schemas.site import Outline
from tests.reporting.projects import Q1, days, diesel, load, refusal, send
from tests.support.reports import case


def rows_of(content):
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))


def test_an_exported_folder_calculates_and_imports_to_the_same_result(cluster, tmp_path):
    period = days("2023-07-01", "2025-06-30")
    project = load(cluster.capture, "aeration-gaps")
    vent = next(reading for reading in reversed(case("aeration-gaps").readings) if reading.kind == "vent")
    corrected = vent.model_copy(update={"id": uuid4(), "corrects": vent.id, "reason": "Typo", "ch4_pct": 40})
    send(cluster.capture, project, corrected)
    expected = figures_of(cluster.reporting.result(project, period))

    ZipFile(BytesIO(cluster.reporting.export(project, "folder.zip"))).extractall(tmp_path)
    dossier = read_folder(tmp_path / project)
    cluster.capture.put_project(dossier.project.model_copy(update={"id": f"{project}-copy"}))
    send(cluster.capture, f"{project}-copy", *dossier.readings)

    for result in (engine.calculate(dossier, period), cluster.reporting.result(f"{project}-copy", period)):
        assert difference(expected, figures_of(result)).figures == []


def test_every_listed_export_downloads_and_text_stays_text(cluster):
    project = load(cluster.capture)
    send(cluster.capture, project, diesel("2025-02-01", 10).model_copy(update={"note": "=1+1"}))
    http = cluster.http("reporting", cluster.admin_token)

    files = {
        each.name: http.get(each.path).raise_for_status().content
        for each in cluster.reporting.exports(project)
    }
    quarter = http.get(
        f"/reporting/v1/projects/{project}/exports/results.csv", params=Q1.model_dump()
    ).content

    assert len(rows_of(files["tables/vents.csv"])) == 192
    assert "tables/deliveries.csv" not in files
    assert rows_of(files["tables/fuel.csv"])[-1]["note"] == "'=1+1"
    assert float(
        {row["figure"]: row["value"] for row in rows_of(quarter)}["reductions_tco2e"]
    ) == pytest.approx(cluster.reporting.result(project, Q1).reductions_tco2e)
    assert "no such table" in refusal(404, cluster.reporting.export, project, "tables/vent.csv")


def test_geojson_puts_longitude_first_and_winds_outlines_anticlockwise(cluster):
    site = case("aeration-small").project
    clockwise = Outline(coordinates=[[(101, 3), (101, 3.01), (101.01, 3.01), (101, 3)]])
    project = load(cluster.capture, zones=[site.zones[0].model_copy(update={"outline": clockwise})])

    zone, *wells = json.loads(cluster.reporting.export(project, "site.geojson"))["features"]
    readings = json.loads(cluster.reporting.export(project, "readings.geojson"))["features"]

    places = {well.well: [well.lon, well.lat] for well in site.wells}
    assert shape(zone["geometry"]).exterior.is_ccw
    assert {well["properties"]["well"]: well["geometry"]["coordinates"] for well in wells} == places
    assert len(readings) == 192
    assert all(each["geometry"]["coordinates"] == places[each["properties"]["well"]] for each in readings)
