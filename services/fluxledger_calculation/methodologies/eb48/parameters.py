"""The data that EB48-13's equations take, and the value that they give, for each project year."""

from collections import defaultdict

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.eb48.equations import SYMBOLS
from fluxledger_calculation.tools.parameters import Row, figures_by_key, mean_of, tabulate, value
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.trace import NOT_PROVIDED


def list_parameters(run: Run[Eb48Project]) -> None:
    """Each year has recorded its `methane_fraction`, with the analysers that it used."""
    by_year = defaultdict(list)
    for figure in figures_by_key(run)["methane_sample"]:
        by_year[figure.place.project_year].append(figure.value)
    measured, counts, source = [], [], "The whole project year's measurements, as used"
    for bound in run.record.parameters:
        year = bound.place.project_year
        found = mean_of(by_year[year], "sample", source, bound.equipment, project_year=year)
        measured += found or [value(NOT_PROVIDED, source, project_year=year)]
        counts.append(value(len(by_year[year]), "Counted", project_year=year))
    rows = [
        Row("sample_fraction", "At least four times a year", measured),
        Row("measurements", "Yearly", counts),
        Row("methane_fraction", "Yearly"),
    ]
    tabulate(run, SYMBOLS, monitored=rows)
