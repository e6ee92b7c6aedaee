"""`fluxledger layout`: wells for the zones' outlines."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fluxledger_cli.options import AsJson, Folder
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.calculations import Layout
    from fluxledger_schemas.site import Zone

_COLUMNS = ("well", "zone", "diameter_m", "lat", "lon")


@reads_files
def layout(
    folder: Folder,
    reader: Reader,
    diameter_m: Annotated[
        float, typer.Option("--diameter-m", min=0.005, max=5, help="The wells' inner diameter.")
    ] = 0.15,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", dir_okay=False, help="Write the wells to a new CSV file.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Propose wells that meet AM0093's spacing and density, for each zone that has an outline."""
    from fluxledger_schemas.problems import BadInputError

    zones = reader.folder(folder).project.zones
    layouts = {zone.zone: proposed for zone in zones if (proposed := _propose(zone, diameter_m))}
    if not layouts:
        raise BadInputError(f"{folder}: no zone has an outline; give them in zones.geojson")
    if output:
        _write(output, list(layouts.values()))
    if as_json:
        print_json({"zones": layouts})
        return
    print_table(
        "Proposed wells",
        ("Zone", "Area, m²", "Spacing, m", "Wells"),
        (
            (name, f"{one.area_m2:,.0f}", f"{one.spacing_m:.1f}", f"{len(one.wells):,}")
            for name, one in layouts.items()
        ),
    )
    for zone in zones:
        if zone.zone not in layouts:
            console.print(f"Zone {zone.zone} has no outline, and was left out.")
    console.print(f"Wrote {output}." if output else "Add -o wells.csv to write their positions.")


def _propose(zone: "Zone", diameter_m: float) -> "Layout | None":
    from fluxledger_calculation import engine
    from fluxledger_schemas.calculations import LayoutRequest
    from fluxledger_schemas.problems import BadInputError

    if zone.outline is None:
        return None
    survey = {"area_m2": zone.area_m2, "volume_m3": zone.volume_m3}
    request = LayoutRequest(outline=zone.outline, zone=zone.zone, diameter_m=diameter_m, **survey)
    try:
        return engine.propose_layout(request)
    except BadInputError as error:
        raise BadInputError(f"zone {zone.zone}, {error}") from error


def _write(path: Path, layouts: "list[Layout]") -> None:
    from fluxledger_files import csv_bytes
    from fluxledger_schemas.problems import BadInputError

    rows = [[getattr(well, column) for column in _COLUMNS] for one in layouts for well in one.wells]
    try:
        with path.open("xb") as file:
            file.write(csv_bytes(_COLUMNS, rows))
    except FileExistsError as error:
        raise BadInputError(
            f"{path}: exists already, and may hold the real wells; name a new file"
        ) from error
