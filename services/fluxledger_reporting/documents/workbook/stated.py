"""The figures of a result, by the names that they have in a workbook's sheet `Summary`."""

from math import fsum

from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.results import Reductions

#: How far a spreadsheet's figure may lie from the engine's, as a share of it or of 1, whichever is greater.
TOLERANCE = 1e-6

_BALANCE = ("baseline_tco2e", "project_tco2e", "leakage_tco2e", "reductions_tco2e")


def stated_figures(result: ReportedResult) -> dict[str, float]:
    if isinstance(result, Reductions):
        names = (*_BALANCE, "withheld_tco2e", "deficit_tco2e", "creditable_tco2e")
        return {
            **{name: getattr(result, name) for name in names},
            **{f"project_by_source.{name}": value for name, value in result.project_by_source.items()},
            **{f"vintages.{each.year}": each.reductions_tco2e for each in result.vintages},
        }
    if isinstance(result, Estimate):
        return {
            **{name: fsum(getattr(year, name) for year in result.years) for name in _BALANCE},
            "withheld_tco2e": 0.0,
            "average_reductions_tco2e": result.average_reductions_tco2e,
            "reported_reductions_tco2e": result.reported_reductions_tco2e,
        }
    return {
        f"years.{year.year}.{name}": value
        for year in result.years
        for name in ("samples", "mean", "lower_bound")
        if (value := getattr(year, name)) is not None
    }
