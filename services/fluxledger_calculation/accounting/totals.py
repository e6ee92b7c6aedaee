"""From slices to a period's totals, vintages and whole credits."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import floor, fsum

from fluxledger_calculation.accounting.periods import Slice
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Equation, Symbols, Term, ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_schemas.base import Period
from fluxledger_schemas.results import Balance, SliceBalance, Vintage
from fluxledger_schemas.trace import Ruling

SYMBOLS = Symbols(
    COMMON,
    source_tco2e=("PE_{i}", "tCO₂e", "Project emissions that are measured, or fixed"),
    balance_tco2e=("ER", "tCO₂e", "Emission reductions, before any are withheld"),
    reductions_tco2e=("ER_{net}", "tCO₂e", "Emission reductions"),
    credited_tco2e=("CR_{before}", "tCO₂e", "Credits of the earlier reports"),
    earlier_tco2e=("ER_{before}", "tCO₂e", "Reductions from the start to this period, as the data now stand"),
    deficit_tco2e=("D", "tCO₂e", "Deficit carried in"),
    blocking=("b", "", "Number of blocking findings"),
    creditable_tco2e=("CR", "tCO₂e", "Creditable reductions"),
)
#: Apart, so that a methodology may either adopt one of these equations or declare its own with the same key.
_USUAL = Symbols(SYMBOLS)
_SOURCES = ("ch4", "n2o", "electricity", "fuel", "fixed")


def _in_a_slice(name: str) -> Term:
    whole = SYMBOLS[name]
    symbol = f"{whole.symbol[:-1]},slice}}" if "_" in whole.symbol else f"{whole.symbol}_{{slice}}"
    return symbol, whole.unit, f"{whole.label}, in one slice"


_OVER_SLICES = {
    name: SYMBOLS.total(f"total_{name}", term, _in_a_slice(term), ours("the sum over the period's slices"))
    for name in ("baseline", "leakage", "withheld", *_SOURCES)
    for term in [f"{name}_tco2e"]
}
_WITH_FIXED = SYMBOLS.total(
    "total_project", "project_tco2e", "source_tco2e", ours("measured and fixed emissions together")
)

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
        balance = emission_reductions(self.baseline, fsum(self.sources.values()), self.leakage)
        return reductions(balance, self.withheld)


@_USUAL.equation("project_tco2e", ours("the sum of the sources"))
def project_emissions(
    electricity_tco2e: float, fuel_tco2e: float, n2o_tco2e: float, ch4_tco2e: float
) -> float:
    """What the project emits: through the energy that it uses, and as the gases that its waste gives off."""
    return electricity_tco2e + fuel_tco2e + n2o_tco2e + ch4_tco2e


@_USUAL.equation("balance_tco2e", ours("the period's balance"))
def emission_reductions(baseline_tco2e: float, project_tco2e: float, leakage_tco2e: float) -> float:
    """What would have been emitted, less what the project emits on site and elsewhere. It may be a loss."""
    return baseline_tco2e - project_tco2e - leakage_tco2e


@SYMBOLS.equation("reductions_tco2e", ours("less what is withheld"))
def reductions(balance_tco2e: float, withheld_tco2e: float) -> float:
    """The reductions that are claimed. Those of a slice that may earn nothing are left out."""
    return balance_tco2e - withheld_tco2e


@SYMBOLS.equation("deficit_tco2e", ours("earlier credits that the data no longer support"))
def deficit(credited_tco2e: float, earlier_tco2e: float) -> float:
    """What earlier reports were credited with beyond their reductions. This period repays it first."""
    return max(0.0, credited_tco2e - earlier_tco2e)


@SYMBOLS.equation("creditable_tco2e", ours("whole tonnes, rounded down"))
def creditable(reductions_tco2e: float, deficit_tco2e: float, blocking: int) -> float:
    """The whole tonnes that remain once any deficit is repaid. There are none while a finding blocks them."""
    return floor(max(0.0, reductions_tco2e - deficit_tco2e)) if blocking == 0 else 0


def reductions_of(slices: Iterable[SliceTerms]) -> float:
    return fsum(terms.reductions for terms in slices)


@cache
def balance_equations(symbols: Symbols) -> list[Equation[...]]:
    """`project_emissions` and `emission_reductions`: a methodology's own, where its symbols hold them."""
    own = {each.key: each for each in symbols.equations()}
    usuals: list[Equation[...]] = [project_emissions, emission_reductions]
    return [own.get(usual.key, usual) for usual in usuals]


def worked_out(record: Recorder, equation: Equation[...], known: Mapping[str, float]) -> float:
    """From those of the known values that the equation names."""
    return record(equation, *(known[name] for name in equation.terms))


def add_up(record: Recorder, slices: Sequence[SliceTerms], symbols: Symbols = SYMBOLS) -> dict[str, float]:
    """By result key, such as "baseline_tco2e" or "project_by_source.ch4", the total over these slices."""
    of_sources, of_totals = balance_equations(symbols)
    sources = {
        name: record(_OVER_SLICES[name], values)
        for name in _SOURCES
        if (values := [terms.sources[name] for terms in slices if name in terms.sources]) or name != "fixed"
    }
    measured = worked_out(record, of_sources, {f"{name}_tco2e": value for name, value in sources.items()})
    fixed = [sources["fixed"]] if "fixed" in sources else []
    with_fixed = record(_WITH_FIXED, [measured, *fixed])
    totals = {
        "baseline_tco2e": record(_OVER_SLICES["baseline"], [terms.baseline for terms in slices]),
        "project_tco2e": with_fixed if fixed else measured,
        "leakage_tco2e": record(_OVER_SLICES["leakage"], [terms.leakage for terms in slices]),
        "withheld_tco2e": record(_OVER_SLICES["withheld"], [terms.withheld for terms in slices]),
    }
    balance = worked_out(record, of_totals, totals)
    totals["reductions_tco2e"] = record(reductions, balance, totals["withheld_tco2e"])
    return totals | {f"project_by_source.{name}": value for name, value in sources.items()}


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
