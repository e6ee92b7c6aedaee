"""Plans for oxygen and sorting rounds: how many samples, and where and when to take them."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from math import ceil

from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.accounting.periods import quarter_name
from fluxledger_calculation.methodologies.am0025.oxygen import samples_needed
from fluxledger_calculation.tools.draws import Draws
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.rounds import Need, Plan, Step, Stop
from fluxledger_schemas.spans import Span

LONGEST_ROUND_DAYS = 366

_WEEKS_A_YEAR = 52
_NOON = time(12)
#: The anaerobic share that a plan is sized for, where the project expects none of its own.
_EXPECTED_SHARE = 0.1
#: Below this, the samples that the precision takes grow past what a plant would collect.
_LOWEST_SHARE = 0.02
_ONE_WINDROW = "W1"

_OXYGEN_STEPS = {
    "spread_over_depths": "Spread a windrow's samples along it and over its depths: top, core and base.",
    "every_stage": "Sample each windrow as you find it, whatever its stage; don't wait for it to be turned.",
    "keep_every_value": "Record every value. Those below 10% are what the method needs to know.",
}
_SORTING_STEPS = {
    "mixed_load": "Take the sample from the day's deliveries, well mixed, before anything is picked out.",
    "five_types": "Sort it into paper and textiles, garden waste, food, wood and straw, and inert.",
    "weigh_wet": "Weigh each type wet, as it came.",
}


def oxygen_plan(project: Am0025Project, period: Period, seed: int) -> Plan:
    expected = max(project.estimate.anaerobic_share if project.estimate else _EXPECTED_SHARE, _LOWEST_SHARE)
    yearly = samples_needed(expected)
    weekly = max(1, ceil(yearly / _WEEKS_A_YEAR))
    windrows = list(dict.fromkeys(project.parameters.windrows)) or [_ONE_WINDROW]
    first = Draws(seed, "oxygen").below(len(windrows))
    total = weekly * ceil(_checked(period).days / 7)
    counts = Counter(windrows[(first + number) % len(windrows)] for number in range(total))
    listed = "" if project.parameters.windrows else " List `windrows` in the parameters to spread them."
    return Plan(
        stops=[
            Stop(name=name, reading_kinds=["oxygen"], needs=[Need(count=counts[name])])
            for name in windrows
            if name in counts
        ],
        steps=_steps(
            "oxygen",
            {"weekly": f"Take {counted(weekly, 'sample')} every week."} | _OXYGEN_STEPS,
            weekly={"count": weekly},
            keep_every_value={"percent": 10},
        ),
        explanation=f"If {expected:.0%} of the samples are below 10% oxygen, {yearly:,} a year give that "
        f"share to a fifth of itself: {weekly} a week, and {total:,} in this round. They are dealt to the "
        f"windrows in turn, from {windrows[first]}, which seed {seed} drew.{listed}",
    )


def sorting_plan(project: Am0025Project, period: Period, seed: int) -> Plan:
    per_quarter = project.parameters.sorting_samples_per_quarter
    by_quarter: dict[str, list[date]] = {}
    for offset in range(_checked(period).days):
        day = period.first_day + timedelta(days=offset)
        by_quarter.setdefault(quarter_name(day), []).append(day)
    draws = Draws(seed, "sorting")
    stops = []
    for days in by_quarter.values():
        count = min(len(days), ceil(per_quarter * len(days) / 92))
        first = draws.below(len(days))
        stops += [_sorting_stop(days[(first + number * len(days)) // count]) for number in range(count)]
    return Plan(
        stops=stops,
        steps=_steps("composition", _SORTING_STEPS),
        explanation=f"{counted(per_quarter, 'sample')} for each whole quarter, and at least one for a part "
        f"of one. Seed {seed} drew each quarter's first day, and the others follow at even steps.",
    )


def _sorting_stop(day: date) -> Stop:
    return Stop(
        name=f"S-{day}",
        reading_kinds=["composition"],
        needs=[Need(count=1)],
        due_at=datetime.combine(day, _NOON),
        # Three days on either side, so that a day on which the plant is shut can be made up.
        due_within_hours=84,
    )


def _steps(kind: str, texts: dict[str, str], **slots: dict[str, int]) -> list[Step]:
    return [
        Step(code=code, text=text, reading_kinds=[kind], slots=slots.get(code))
        for code, text in texts.items()
    ]


def _checked(period: Period) -> Period:
    if period.days > LONGEST_ROUND_DAYS:
        span = Span(period.first_day, period.last_day)
        raise BadInputError(f"the round runs from {span}; it may last {LONGEST_ROUND_DAYS} days at most")
    return period
