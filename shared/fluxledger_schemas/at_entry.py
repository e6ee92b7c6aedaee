"""What is asked about as a reading is entered, besides `plausible`'s ranges. No result depends on these."""

from datetime import date, timedelta

from fluxledger_schemas.field import Fall
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import RANGES

#: By kind, the range of one load's net weight: no more than a whole truck's. The forms ask by it.
LOADS = {
    each.kind: each.model_copy(update={"field": "tonnes", "label": "the weight of one load"})
    for each in RANGES
    if each.field == "gross_t"
}
#: Files and programs often give a day's total as one weighing, even with a ticket, so they are held to this.
MOST_A_DAY_T = 2_000

FALLS = [
    Fall(kind="vent", field="ch4_pct", above=0.5, factor=30),
    Fall(kind="vent", field="velocity_m_s", above=0.25, factor=100),
    *(Fall(kind=kind, field="tonnes", above=1, factor=300) for kind in LOADS),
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
