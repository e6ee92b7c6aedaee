"""`fluxledger estimate`: what a project may earn, before anything is measured."""

from typing import TYPE_CHECKING

from fluxledger_cli.options import AsJson, Folder, WithTrace
from fluxledger_cli.outcomes import print_findings
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.estimates import Estimate

_DRIVERS_SHOWN = 5


@reads_files
def estimate(folder: Folder, reader: Reader, as_json: AsJson = False, trace: WithTrace = False) -> None:
    """Estimate a project's reductions year by year, with their uncertainty. It earns no credits."""
    from fluxledger_calculation import engine

    project = reader.folder(folder).project
    result = engine.estimate(project)
    if as_json or trace:
        print_json(result if trace else result.model_copy(update={"trace": None}))
        return
    _print_years(project.name, result)
    _print_inputs(result)
    print_findings(result.findings)


def _print_years(name: str, result: "Estimate") -> None:
    rows = [
        (
            str(year.year),
            *map(
                _tonnes, (year.baseline_tco2e, year.project_tco2e, year.leakage_tco2e, year.reductions_tco2e)
            ),
            f"{_tonnes(year.low_tco2e)} to {_tonnes(year.high_tco2e)}",
        )
        for year in result.years
    ]
    heads = ("Year", "Baseline", "Project", "Leakage", "Reductions", "95% range")
    print_table(f"{name}: {result.methodology} estimate, tCO2e", heads, rows)
    spread = result.uncertainty
    console.print(
        f"Average: {_tonnes(result.average_reductions_tco2e)} tCO2e a year "
        f"(95% range {_tonnes(spread.low_tco2e)} to {_tonnes(spread.high_tco2e)}, seed {spread.seed})"
    )
    if result.representative_year:
        reported = _tonnes(result.reported_reductions_tco2e)
        console.print(f"Representative year {result.representative_year}: {reported} tCO2e")
    console.print(f"Total: {_tonnes(result.total_reductions_tco2e)} tCO2e\n")


def _print_inputs(result: "Estimate") -> None:
    if drivers := result.uncertainty.drivers[:_DRIVERS_SHOWN]:
        rows = [
            (
                driver.label,
                f"{driver.low:.3g} to {driver.high:.3g}",
                f"{_tonnes(driver.reductions_at_low_tco2e)} to {_tonnes(driver.reductions_at_high_tco2e)}",
            )
            for driver in drivers
        ]
        print_table("What moves the average most", ("Input", "Range", "Average"), rows)
    if result.departures:
        rows = [(own.label, f"{own.value:g}", f"{own.default:g}") for own in result.departures]
        print_table("Departures from the defaults", ("Input", "The project's", "Default"), rows)


def _tonnes(value: float) -> str:
    return f"{round(value):,}"
