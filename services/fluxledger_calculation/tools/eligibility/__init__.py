"""The baseline scenario and additionality: what the project declares, beside what its workings give."""

from collections.abc import Collection, Mapping
from typing import NamedTuple, Protocol

from fluxledger_calculation.accounting.findings import Findings, counted
from fluxledger_calculation.accounting.methodology import Assessment
from fluxledger_calculation.tools.eligibility.investment import analyse_investment
from fluxledger_schemas.eligibility import InvestmentAnalysis, ScreenedAlternative, Workings
from fluxledger_schemas.methodologies.workings import Alternative, Barrier, EligibilityInputs
from fluxledger_schemas.results import Condition


class Declarations(Protocol):
    @property
    def baseline_scenario(self) -> str | None: ...
    @property
    def additional(self) -> bool | None: ...


class _Answer(NamedTuple):
    outcome: str | bool
    passes: bool
    evidence: str


def assess_workings(
    inputs: EligibilityInputs,
    declared: Declarations,
    findings: Findings,
    *,
    scenarios: Mapping[str, str],
    passing: Collection[str],
) -> Assessment:
    """`scenarios` gives the titles of the methodology's alternatives, and `passing` those that it admits."""
    screened = _screen(inputs.alternatives, scenarios, passing)
    investment = analyse_investment(inputs.investment) if inputs.investment else None
    baseline = next((row.scenario for row in screened if row.is_baseline), None)
    additional = _additionality(investment, inputs.barriers)

    def scenario(name: str | None, evidence: str) -> _Answer | None:
        return None if name is None else _Answer(name, name in passing, evidence.format(name))

    conditions = [
        _condition(
            findings,
            key="baseline_scenario",
            code="baseline_scenario",
            title=f"The baseline scenario is {' or '.join(passing)}",
            declared=scenario(declared.baseline_scenario, "Declared as {}."),
            derived=scenario(baseline, "Of the alternatives that are left, {} emits least."),
        ),
        _condition(
            findings,
            key="additional",
            code="not_additional",
            title="The project would not happen without credits",
            declared=_declared_additional(declared.additional),
            derived=additional,
        ),
    ]
    if not (screened or additional):
        return Assessment(conditions)
    workings = Workings(
        alternatives=screened,
        baseline_scenario=baseline,
        investment=investment,
        barriers=inputs.barriers,
        additional=additional.passes if additional else None,
    )
    return Assessment(conditions, workings)


def _screen(
    alternatives: list[Alternative], titles: Mapping[str, str], passing: Collection[str]
) -> list[ScreenedAlternative]:
    """The lowest emitter of those not excluded is the baseline. A tie goes to one that fails."""
    baseline = min(
        (row for row in alternatives if row.excluded is None),
        key=lambda row: (row.emissions_tco2e_year or 0.0, row.scenario in passing, row.scenario),
        default=None,
    )
    return [
        ScreenedAlternative(**dict(row), title=titles[row.scenario], is_baseline=row is baseline)
        for row in alternatives
    ]


def _additionality(investment: InvestmentAnalysis | None, barriers: list[Barrier]) -> _Answer | None:
    if investment and investment.after_use:
        loses = investment.npv < 0
        return _Answer(
            loses,
            loses,
            f"With the land's best after-use ({investment.after_use.name}), the after-tax NPV without "
            f"credits is {investment.npv:,.0f} {investment.currency}, which is "
            f"{'' if loses else 'not '}negative.",
        )
    if barriers:
        recorded = counted(len(barriers), "barrier")
        return _Answer(True, True, f"The land has no after-use of value, and the project records {recorded}.")
    if investment:
        return _Answer(
            False, False, "With no after-use of value, a barrier analysis is needed; there is none."
        )
    return None


def _declared_additional(declared: bool | None) -> _Answer | None:
    if declared is None:
        return None
    return _Answer(declared, declared, "Declared additional." if declared else "Declared not additional.")


def _condition(
    findings: Findings, *, key: str, code: str, title: str, declared: _Answer | None, derived: _Answer | None
) -> Condition:
    """Workings never stand in for a declaration: where there are both, both must pass, and agree."""
    if declared is None:
        undeclared = findings.undeclared(key, code, title)
        if derived is None:
            return undeclared
    answers = [answer for answer in (declared, derived) if answer]
    evidence = " ".join(answer.evidence for answer in answers)
    if declared and derived and declared.outcome != derived.outcome:
        message = f"`{key}` disagrees with the workings. {evidence} Correct one or the other."
        findings.add("declaration_disagrees", "blocking", message)
    remedy = "The methodology does not apply unless that changes."
    return findings.condition(code, title, all(answer.passes for answer in answers), evidence, remedy)
