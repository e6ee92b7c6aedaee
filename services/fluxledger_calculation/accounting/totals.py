"""From slices to a period's totals, vintages and whole credits."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import floor, fsum

from fluxledger_calculation.accounting.periods import Slice
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Symbols
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_schemas.base import Period
from fluxledger_schemas.results import Balance, SliceBalance, Vintage
from fluxledger_schemas.trace import Ruling

SYMBOLS = Symbols(
    COMMON,
    source_tco2e=("PE_{i}", "tCO₂e", "Project emissions from one source"),
    credited_tco2e=("CR_{before}", "tCO₂e", "Credits of the earlier reports"),
    earlier_tco2e=("ER_{before}", "tCO₂e", "Reductions from the start to this period, as the data now stand"),
    deficit_tco2e=("D", "tCO₂e", "Deficit carried in"),
    blocking=("b", "", "Number of blocking findings"),
    creditable_tco2e=("CR", "tCO₂e", "Creditable reductions"),
)
_SOURCES = ("ch4", "n2o", "electricity", "fuel", "fixed")
_OVER_SLICES = {
    name: SYMBOLS.total(f"total_{name}", f"{name}_tco2e", f"{name}_tco2e", "Over the slices of the period")
    for name in ("baseline", "leakage", "withheld", *_SOURCES)
}
_OVER_SOURCES = SYMBOLS.total("total_project", "project_tco2e", "source_tco2e", "Over the sources")

DEFICIT = Ruling(
    code="deficit",
    text="Where earlier reports were credited with more than the data now support, the difference is taken "
    "from this period before anything is credited.",
)


@dataclass(frozen=True)
class SliceTerms:
    """What a methodology works out for a slice, in tCO2e. Each value comes straight from the recorder."""

    part: Slice
    baseline: float
    #: By source: ch4, n2o, electricity, fuel or fixed.
    sources: dict[str, float]
    leakage: float = 0.0
    withheld: float = 0.0

    @property
    def reductions(self) -> float:
        return reductions(self.baseline, fsum(self.sources.values()), self.leakage, self.withheld)


@SYMBOLS.equation(
    "reductions_tco2e",
    "The period's balance",
)
def reductions(
    baseline_tco2e: float, project_tco2e: float, leakage_tco2e: float, withheld_tco2e: float
) -> float:
    """tCO2e, which may be negative. AM0093 eq. 13 and AM0025 eq. 12, less what is withheld."""
    return baseline_tco2e - project_tco2e - leakage_tco2e - withheld_tco2e


@SYMBOLS.equation("deficit_tco2e", "Ruling: deficit")
def deficit(credited_tco2e: float, earlier_tco2e: float) -> float:
    """tCO2e to be repaid."""
    return max(0.0, credited_tco2e - earlier_tco2e)


@SYMBOLS.equation(
    "creditable_tco2e",
    "Whole tonnes, rounded down",
)
def creditable(reductions_tco2e: float, deficit_tco2e: float, blocking: int) -> float:
    """Whole tCO2e."""
    return 0 if blocking else floor(max(0.0, reductions_tco2e - deficit_tco2e))


def reductions_of(slices: Iterable[SliceTerms]) -> float:
    return fsum(terms.reductions for terms in slices)


def add_up(record: Recorder, slices: Sequence[SliceTerms]) -> dict[str, float]:
    """By result key, such as "baseline_tco2e" or "project_by_source.ch4", the total over these slices."""
    by_source = {
        f"project_by_source.{name}": record(_OVER_SLICES[name], values)
        for name in _SOURCES
        if (values := [terms.sources[name] for terms in slices if name in terms.sources]) or name != "fixed"
    }
    totals = {
        "baseline_tco2e": record(_OVER_SLICES["baseline"], [terms.baseline for terms in slices]),
        "project_tco2e": record(_OVER_SOURCES, list(by_source.values())),
        "leakage_tco2e": record(_OVER_SLICES["leakage"], [terms.leakage for terms in slices]),
        "withheld_tco2e": record(_OVER_SLICES["withheld"], [terms.withheld for terms in slices]),
    }
    return totals | {"reductions_tco2e": record(reductions, **totals)} | by_source


def balance_of(totals: dict[str, float]) -> Balance:
    by_source = {key.partition(".")[2]: value for key, value in totals.items() if "." in key}
    return Balance.model_validate(totals | {"project_by_source": by_source})


def slice_balance(terms: SliceTerms) -> SliceBalance:
    part = terms.part
    return SliceBalance(
        **dict(balance_of(add_up(Recorder(enabled=False), [terms]))),
        period=Period(first_day=part.first_day, last_day=part.last_day),
        quarter=part.quarter,
        project_year=part.project_year,
    )


def vintages(slices: Sequence[SliceTerms], credits: int) -> list[Vintage]:
    by_year: dict[int, list[SliceTerms]] = defaultdict(list)
    for terms in slices:
        by_year[terms.part.first_day.year].append(terms)
    tonnes = [reductions_of(of_year) for of_year in by_year.values()]
    return [
        Vintage(year=year, reductions_tco2e=value, creditable_tco2e=whole)
        for year, value, whole in zip(by_year, tonnes, _shared_out(credits, tonnes), strict=True)
    ]


def _shared_out(credits: int, tonnes: Values) -> list[int]:
    """Among the years that gained, by their reductions. Odd tonnes go to those with the most uncredited."""
    gains = [max(0.0, value) for value in tonnes]
    whole = [floor(credits * (gain / fsum(gains))) if credits else 0 for gain in gains]
    by_room = sorted(range(len(gains)), key=lambda year: whole[year] - gains[year])
    for year in by_room[: credits - sum(whole)]:
        whole[year] += 1
    return whole
