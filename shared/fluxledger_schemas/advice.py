"""Where a period's tonnes were lost, and what would win them back."""

from pydantic import Field

from fluxledger_schemas.base import Model, Period
from fluxledger_schemas.trace import Place


class Loss(Model):
    """The reductions without one cause, less the real ones. Causes interact, so losses do not add up."""

    code: str
    title: str
    lost_tco2e: float
    is_ceiling: bool = Field(description="The true value is unknown, and this is the most it can be.")
    place: Place = Place()


class Action(Model):
    code: str = Field(description="That of the loss which it reduces.")
    title: str
    gain_tco2e: float = Field(description="Expected, over the period.")
    gain_tco2e_year: float | None = Field(description="Null for an action that wins only once.")
    is_ceiling: bool
    message: str = Field(description="The title and the gain, as a sentence.")
    place: Place = Place()


class Advice(Model):
    project_id: str
    period: Period
    reductions_tco2e: float
    blocking: list[str] = Field(
        description="The codes of the findings that stop all credits; mend them first."
    )
    losses: list[Loss] = Field(description="The largest first.")
    actions: list[Action] = Field(description="The largest gain first; then those that have only a ceiling.")
    caveat: str
