"""A project's data as CSV, as GeoJSON and as a whole folder."""

from io import BytesIO
from typing import Annotated
from zipfile import ZIP_DEFLATED, ZipFile

from fastapi import APIRouter, HTTPException, Path, Response

from fluxledger_files import TABLE_NAMES, csv_bytes, folder_files, table_csv
from fluxledger_reporting.comparison.figures import figures_of
from fluxledger_reporting.context import Service
from fluxledger_reporting.downloads import answers_with, download
from fluxledger_reporting.exports.geojson import readings_geojson, site_geojson
from fluxledger_reporting.live.periods import is_monitored
from fluxledger_reporting.results.questions import Question, ReadableSnapshot
from fluxledger_schemas.paging import Page
from fluxledger_schemas.reports import Export

router = APIRouter(prefix="/projects/{project_id}/exports", tags=["exports"])


@router.get("")
def list_exports(at: ReadableSnapshot, service: Service) -> Page[Export]:
    """The files that this project has data for."""
    dossier = service.live.dossier(at)
    files = folder_files(dossier)
    titles = {"folder.zip": "The whole project, as a folder"}
    if dossier.project.zones:
        titles["site.geojson"] = "Zones and wells"
    if dossier.readings:
        titles["readings.geojson"] = "Readings that have a place"
    if is_monitored(dossier.project):
        titles["results.csv"] = "The result so far"
    titles |= {f"tables/{table}.csv": table.capitalize() for table in TABLE_NAMES if f"{table}.csv" in files}
    base = f"/reporting/v1/projects/{at.project_id}/exports"
    return Page(
        items=[Export(name=name, title=title, path=f"{base}/{name}") for name, title in titles.items()],
        next=None,
    )


@router.get("/folder.zip", **answers_with(".zip"))
def export_folder(at: ReadableSnapshot, service: Service) -> Response:
    """The project and its counting readings, which `import` and `calculate` read back to the same result."""
    archive = BytesIO()
    with ZipFile(archive, "w", ZIP_DEFLATED) as folder:
        for name, content in folder_files(service.live.dossier(at)).items():
            folder.writestr(f"{at.project_id}/{name}", content)
    return download(archive.getvalue(), f"{at.project_id}.zip")


@router.get("/tables/{table}.csv", **answers_with(".csv"))
def export_table(
    at: ReadableSnapshot,
    table: Annotated[str, Path(json_schema_extra={"enum": list(TABLE_NAMES)})],
    service: Service,
) -> Response:
    """One table of the project folder."""
    if table not in TABLE_NAMES:
        raise HTTPException(404, f"there is no such table; there are {', '.join(TABLE_NAMES)}")
    return download(table_csv(service.live.dossier(at), table), f"{at.project_id}-{table}.csv")


@router.get("/results.csv", **answers_with(".csv"))
def export_result(asked: Question, service: Service) -> Response:
    """A period's result, a figure a row."""
    period = asked.period
    figures = figures_of(service.live.outcome(asked.at, period, asked.credited_before_tco2e))
    return download(
        csv_bytes(["figure", "value"], figures.items()),
        f"{asked.at.project_id}-{period.first_day}-to-{period.last_day}.csv",
    )


@router.get("/site.geojson", **answers_with(".geojson"))
def export_site(at: ReadableSnapshot, service: Service) -> Response:
    """Zones as polygons and wells as points."""
    return download(site_geojson(service.live.project(at)), f"{at.project_id}-site.geojson")


@router.get("/readings.geojson", **answers_with(".geojson"))
def export_readings(at: ReadableSnapshot, service: Service) -> Response:
    """The counting readings, each at the phone's position or else at its well."""
    return download(readings_geojson(service.live.dossier(at)), f"{at.project_id}-readings.geojson")
