"""AM0093: passive aeration of a closed landfill."""

from collections.abc import Iterable
from datetime import date
from math import fsum
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from fluxledger_schemas.base import Day, Fraction, Name, Note, Percent, Period, Section
from fluxledger_schemas.methodologies.ex_ante import EstimateInputs, LandfillParameters, LandfillProject
from fluxledger_schemas.methodologies.workings import EligibilityInputs
from fluxledger_schemas.project import ENERGY_KINDS, FIELD_WORK_KINDS, check_crediting_periods
from fluxledger_schemas.project import ProjectBase as ProjectBase  # A release had it here.
from fluxledger_schemas.quotas import Quota, Verdict, awaited, calendar_periods, wells_in
from fluxledger_schemas.rounds import Round, RoundKind
from fluxledger_schemas.sample_sizes import FEWEST_FOR_A_BOUND, cores_needed, points_needed, wells_needed
from fluxledger_schemas.spans import year_before

AM0093_SCENARIOS = {
    "LFG1": "Aeration without credits",
    "LFG2": "No collection of the gas, or partial collection",
    "LFG3": "Collection and combustion of the gas",
    "LFG4": "Landfill mining",
}

_SURVEY_KINDS = ("vent", "chamber", "surface", "core")

_Month = Annotated[int, Field(ge=1, le=12)]
_Count = Annotated[int, Field(ge=1, le=2_000)]


class Am0093Parameters(LandfillParameters):
    """A parameter left out has no default: the calculation that needs it refuses to run."""

    captured_fraction: Fraction | None = Field(
        default=None, description="f: the share of the methane that would have been captured, from 0 to 1."
    )
    vent_option: Literal[1, 2] | None = Field(
        default=None,
        description="1: every well is read. 2: a sample. A change after the start needs the registry's "
        "approval.",
    )
    n2o_option: Literal[1, 2, 3] = Field(
        default=3, title="N₂O option", description="1: measured at every well. 2: at a sample. 3: a default."
    )
    gas_basis: Literal["dry", "wet"] = Field(
        default="dry", description="Whether the vent analyser reports on dried gas or on wet."
    )
    coldest_months: list[_Month] | None = Field(
        default=None,
        min_length=3,
        max_length=3,
        description="The site's three coldest months, from 1 to 12. Each year needs a surface round in one.",
    )

    @field_validator("coldest_months")
    @classmethod
    def _differ(cls, months: list[int] | None) -> list[int] | None:
        if months and len(set(months)) < len(months):
            raise ValueError("names a month twice")
        return months


class Am0093CreditingPeriod(Period, Section):
    compliance_rate_pct: Percent = Field(
        title="Compliance with flaring rules (%)", description="Nationally; 0 where no rule demands flaring."
    )
    captured_fraction: Fraction | None = Field(default=None, description="In place of the project's.")


class BaselineCampaign(Section):
    first_day: Day = Field(
        validation_alias="from", serialization_alias="from", description="The first day of a month."
    )
    months: int = Field(ge=0, le=60, description="Whole calendar months; at least 3.")

    @model_validator(mode="after")
    def _begins_a_month(self) -> Self:
        if self.first_day.day != 1:
            raise ValueError(f"`from` is {self.first_day}, but a campaign begins on the first day of a month")
        return self


class Sampling(Section):
    """Larger samples for new plans, which narrow the bounds. A plan never has fewer than the method needs."""

    vent_wells: _Count | None = Field(default=None, description="Wells in a sample.")
    surface_points: dict[Name, _Count] = Field(default={}, max_length=200, description="By zone.")
    cores: dict[Name, _Count] = Field(default={}, max_length=200, description="By zone.")


class Am0093Declarations(Section):
    closed: bool | None = Field(
        default=None, description="The landfill is closed, or the project's cells are closed and sealed off."
    )
    gas_collection: bool | None = Field(
        default=None, description="Gas is collected during the baseline campaign or the project."
    )
    leachate_recirculation: bool | None = Field(
        default=None, description="Leachate was recirculated during the baseline campaign."
    )
    recirculation_practice: Note | None = Field(
        default=None, description="If it was: the evidence that this was the practice of the last five years."
    )
    baseline_scenario: Literal["LFG1", "LFG2", "LFG3", "LFG4"] | None = Field(
        default=None,
        description="What would happen without the project. It must be LFG2: little or no capture.",
    )
    additional: bool | None = Field(default=None, description="The project would not happen without credits.")


class Am0093Project(LandfillProject):
    reading_kinds = (*_SURVEY_KINDS, *FIELD_WORK_KINDS, "unmapped_well", *ENERGY_KINDS, "logger")
    registry_title = "Avoidance of landfill gas emissions by passive aeration of landfills"

    methodology: Literal["AM0093"]
    parameters: Am0093Parameters = Am0093Parameters()
    crediting_periods: list[Am0093CreditingPeriod] = Field(default=[], max_length=20)
    baseline_campaign: BaselineCampaign | None = None
    sampling: Sampling = Sampling()
    declarations: Am0093Declarations = Am0093Declarations()
    eligibility: EligibilityInputs = EligibilityInputs()
    estimate: EstimateInputs | None = None

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        check_crediting_periods(self.start, self.crediting_periods)
        self.eligibility.check_alternatives(AM0093_SCENARIOS)
        if self.estimate:
            self.estimate.check_fuels(self.fuel_names)
        named = {*self.sampling.surface_points, *self.sampling.cores}
        if unknown := sorted(named - {zone.zone for zone in self.zones}):
            raise ValueError(f"sampling: the project has no zone '{unknown[0]}'")
        return self

    def verdicts_due(
        self, kind: RoundKind, first_day: date, last_day: date, rounds: Iterable[Round]
    ) -> list[Verdict]:
        return _of_cores(self) if kind == "cores" else _of_survey(self, last_day)


def _of_survey(project: Am0093Project, day: date) -> list[Verdict]:
    """Vents and surface are judged together, whichever of them the round is for."""
    parameters, campaign = project.parameters, project.baseline_campaign
    if parameters.vent_option is None:
        return []
    options: dict[bool, int] = {False: parameters.vent_option}
    if day >= project.start:
        verdict = awaited("quarter_incomplete", next(calendar_periods(day, day, 3, project.start)), [])
        options |= {} if parameters.n2o_option == 3 else {True: parameters.n2o_option}
    elif campaign and 0 <= _months_between(campaign.first_day, day) < campaign.months:
        verdict = awaited("campaign_incomplete", next(calendar_periods(day, day, 1)), [])
    else:
        return []
    wells = len(wells_in(project.wells, verdict))
    sample = wells_needed(wells, fsum(zone.area_m2 for zone in project.zones))
    quotas = []
    for n2o, option in options.items():
        quotas += [Quota(of="wells", n2o=n2o, need=wells if option == 1 else sample)] if wells else []
        quotas += [
            Quota(of="points", zone=zone.zone, n2o=n2o, need=points_needed(zone.area_m2))
            for zone in project.zones
        ]
    return [verdict.model_copy(update={"quotas": quotas})]


def _of_cores(project: Am0093Project) -> list[Verdict]:
    days = Period.model_construct(**vars(year_before(project.start)))
    quotas = [
        Quota(of="cores", zone=zone.zone, need=max(cores_needed(zone.area_m2), FEWEST_FOR_A_BOUND))
        for zone in project.zones
    ]
    return [awaited("too_few_cores", days, quotas)]


def _months_between(first: date, later: date) -> int:
    return (later.year - first.year) * 12 + later.month - first.month
