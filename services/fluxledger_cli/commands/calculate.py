"""`fluxledger calculate`: the result of a period, from a project folder."""

from typing import TYPE_CHECKING

from fluxledger_cli.options import AsJson, FirstDay, Folder, LastDay, WithTrace, period_of
from fluxledger_cli.outcomes import print_findings, tonnes
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.results import MethaneFraction, Reductions

_SOURCES = {"ch4": "methane", "n2o": "nitrous oxide", "fixed": "fixed at 1% of the baseline"}


@reads_files
def calculate(
    folder: Folder,
    first_day: FirstDay,
    last_day: LastDay,
    reader: Reader,
    as_json: AsJson = False,
    trace: WithTrace = False,
) -> None:
    """Work out a period's emission reductions, with the findings that bear on them."""
    from fluxledger_calculation import engine

    period = period_of(first_day, last_day)
    dossier = reader.folder(folder)
    result = engine.calculate(dossier, period, trace=trace)
    if as_json or trace:
        print_json(result)
        return
    console.print(f"{dossier.project.name}: {result.methodology}, {period.first_day} to {period.last_day}\n")
    if result.type == "reductions":
        _print_reductions(result)
    else:
        _print_fractions(result)
    print_findings(result.findings)


def _print_reductions(result: "Reductions") -> None:
    rows = [
        ("Baseline", tonnes(result.baseline_tco2e)),
        ("Project", tonnes(result.project_tco2e)),
        *((f"  {_SOURCES.get(name, name)}", tonnes(part)) for name, part in result.project_by_source.items()),
        ("Leakage", tonnes(result.leakage_tco2e)),
        ("Withheld", tonnes(result.withheld_tco2e)),
        ("Reductions", tonnes(result.reductions_tco2e)),
        ("Creditable", f"{result.creditable_tco2e:,}  "),
    ]
    if result.estimated_reductions_tco2e is not None:
        rows.append(("Estimated ex ante", tonnes(result.estimated_reductions_tco2e)))
    print_table("Result", ("", "tCO2e"), rows)
    if any(finding.severity == "blocking" for finding in result.findings):
        console.print("Nothing is creditable while a blocking finding stands.\n", style="bold")

    quarters: dict[str, list[tuple[float, ...]]] = {}
    for part in result.slices:
        quarters.setdefault(part.quarter, []).append(
            (
                part.baseline_tco2e,
                part.project_tco2e,
                part.leakage_tco2e,
                part.withheld_tco2e,
                part.reductions_tco2e,
            )
        )
    print_table(
        "By quarter, tCO2e",
        ("Quarter", "Baseline", "Project", "Leakage", "Withheld", "Reductions"),
        (
            (name, *(tonnes(sum(column)) for column in zip(*parts, strict=True)))
            for name, parts in quarters.items()
        ),
    )
    print_table(
        "By vintage, tCO2e",
        ("Year", "Reductions", "Creditable"),
        (
            (str(one.year), tonnes(one.reductions_tco2e), f"{one.creditable_tco2e:,}")
            for one in result.vintages
        ),
    )


def _print_fractions(result: "MethaneFraction") -> None:
    def percent(fraction: float | None) -> str:
        return "none" if fraction is None else f"{fraction:.2%}"

    print_table(
        "Methane fraction",
        ("Project year", "Samples", "Mean", "Lower bound"),
        (
            (str(one.year), str(one.samples), percent(one.mean), percent(one.lower_bound))
            for one in result.years
        ),
    )
