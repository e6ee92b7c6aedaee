"""Sampling plans, and the rounds of field work that follow them."""

from typing import Literal
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Model, Period, SiteTime

RoundKind = Literal["vent", "surface", "campaign", "cores", "oxygen", "sorting", "methane"]

#: Seeds stay below this, so that JavaScript and spreadsheets hold them exactly.
SEED_LIMIT = 10**15


class Need(Model):
    """How many readings a stop needs within some hours of the site's day."""

    code: Literal["any", "morning", "evening"] = "any"
    count: int
    from_hour: int = 0
    before_hour: int = 24


class Stop(Model):
    """One place or time to measure at."""

    name: str = Field(description="The well, point, sample or windrow that its readings name.")
    reading_kinds: list[str] = Field(description="A reading of any of these kinds counts for it.")
    needs: list[Need]
    zone: str | None = None
    lat: float | None = None
    lon: float | None = None
    due_at: SiteTime | None = Field(default=None, description="Site-local time, for a scheduled sample.")
    due_within_hours: float | None = None
    needs_n2o: bool = False


class Step(Model):
    """A step or condition of the field protocol. The code lets an app translate it."""

    code: str
    text: str
    reading_kinds: list[str] = []


class Plan(Model):
    """A pure function of the project, the kind of round, its days and the seed."""

    stops: list[Stop]
    steps: list[Step] = []
    single_day_kinds: list[str] = Field(default=[], description="Kinds to be measured within one day.")
    explanation: str = Field(description="How the stops were drawn, for the verifier.")


class Round(Model):
    """A round as the ledger recorded it when it was opened."""

    id: UUID
    kind: RoundKind
    period: Period
    seed: int = Field(ge=0, lt=SEED_LIMIT)
    plan: Plan
