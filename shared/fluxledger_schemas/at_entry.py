"""What is asked about as a reading is entered, besides `plausible`'s ranges. No result depends on these."""

from datetime import date, timedelta

from fluxledger_schemas.field import Fall, Jump
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import RANGES
from fluxledger_schemas.readings import READING_MODELS
from fluxledger_schemas.readings.facts import Far, facts_of

#: By kind, the range of one load's net weight: no more than a whole truck's. The forms ask by it.
LOADS = {
    each.kind: each.model_copy(update={"field": "tonnes", "label": "the weight of one load"})
    for each in RANGES
    if each.field == "gross_t"
}
#: Files and programs often give a day's total as one weighing, even with a ticket, so they are held to this.
MOST_A_DAY_T = 2_000

_FAR = [(kind, *item) for kind, model in READING_MODELS.items() for item in facts_of(model, Far).items()]
JUMPS = [Jump(kind=kind, field=field, by=far.by, factor=far.factor) for kind, field, far in _FAR]
FALLS = [
    Fall(kind=kind, field=field, above=at[0], factor=at[1]) for kind, field, far in _FAR if (at := far.fall)
]


def expected_days(project: Project, kind: str) -> tuple[date, date]:
    """The project's own dates, and before them its baseline campaign and the year for cores."""
    first = project.start
    if kind == "core":
        first -= timedelta(days=365)
    if campaign := getattr(project, "baseline_campaign", None):
        first = min(first, campaign.first_day)
    periods = getattr(project, "crediting_periods", None)
    return first, periods[-1].last_day if periods else date.max
