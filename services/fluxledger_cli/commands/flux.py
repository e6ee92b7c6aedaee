"""`fluxledger flux`: closed-chamber series to fluxes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fluxledger_cli.options import AsJson
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Closures, Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.calculations import SeriesFlux


@reads_files
def flux(
    file: Annotated[
        Path, typer.Argument(help="A table like chambers.csv, or an analyser's own file.", show_default=False)
    ],
    reader: Reader,
    closures: Closures = None,
    as_json: AsJson = False,
) -> None:
    """Fit a line to each closed-chamber series, and print its flux and r²."""
    from fluxledger_calculation import engine

    fluxes = engine.chamber_fluxes(reader.chamber_series(file, closures))
    if as_json:
        print_json(fluxes)
        return
    rows = [_row(series) for series in fluxes.series]
    heads = ("Zone", "Point", "Taken at", "Values", "CH4", "r²", "N2O", "r²", "Fit")
    print_table("Fluxes, mg/m²/s", heads, rows, text_columns=3, omit_empty=True)
    if any(series.weak_fit for series in fluxes.series):
        console.print("A weak fit has fewer than 6 values, or r² of 0.8 or less.")
    if any(series.no_detectable_flux for series in fluxes.series):
        console.print("A flat series has no detectable flux. It is no sign of a leak.")


def _row(series: "SeriesFlux") -> list[str]:
    def shown(value: object, form: str) -> str:
        return "" if value is None else format(value, form)

    flat = ", ".join(series.no_detectable_flux).upper()
    return [
        series.zone or "",
        series.point,
        shown(series.taken_at, "%Y-%m-%d %H:%M"),
        str(series.points),
        shown(series.ch4_flux_mg_m2_s, ".5g"),
        shown(series.ch4_r2, ".3f"),
        shown(series.n2o_flux_mg_m2_s, ".5g"),
        shown(series.n2o_r2, ".3f"),
        "weak" if series.weak_fit else flat and f"{flat} flat",
    ]
