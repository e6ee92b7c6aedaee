"""`fluxledger plan`: a round's sampling plan, from its seed."""

from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from fluxledger_cli.options import AsJson, FirstDay, Folder, LastDay, period_of
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.rounds import Stop

_KINDS = "vent, surface, campaign or cores at a landfill; oxygen or sorting at a composting plant; methane."


@reads_files
def plan(
    folder: Folder,
    kind: Annotated[str, typer.Argument(help=_KINDS, show_default=False)],
    first_day: FirstDay,
    last_day: LastDay,
    seed: Annotated[
        int, typer.Option("--seed", help="The seed that was recorded when the round was opened.")
    ],
    reader: Reader,
    as_json: AsJson = False,
) -> None:
    """Draw a round's sampling plan. The same project and seed always give the same plan."""
    from fluxledger_calculation import engine
    from fluxledger_calculation.accounting.findings import counted

    period = period_of(first_day, last_day)
    drawn = engine.draw_plan(reader.folder(folder).project, cast(Any, kind), period, seed)
    if as_json:
        print_json(drawn)
        return
    rows = [_row(stop) for stop in drawn.stops]
    heads = ("Stop", "Zone", "Due", "Readings", "Latitude", "Longitude")
    print_table(counted(len(rows), "stop"), heads, rows, text_columns=4, omit_empty=True)
    if drawn.reserves:
        rows = [_row(stop) for stop in drawn.reserves]
        print_table(
            f"{counted(len(rows), 'reserve')}, in order", heads, rows, text_columns=4, omit_empty=True
        )
    console.print(drawn.explanation + "\n")
    for number, step in enumerate(drawn.steps, start=1):
        console.print(f"{number}. {step.text}")


def _row(stop: "Stop") -> list[str]:
    needs = ", ".join(f"{need.count} {need.code}".removesuffix(" any") for need in stop.needs)
    return [
        stop.name,
        stop.zone or "",
        f"{stop.due_at:%Y-%m-%d %H:%M}" if stop.due_at else "",
        needs + ", with N2O" * stop.needs_n2o,
        *("" if degrees is None else f"{degrees:.6f}" for degrees in (stop.lat, stop.lon)),
    ]
