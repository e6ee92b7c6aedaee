"""Which plan stands for some days, and whether the ledger shows that it came before the readings."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import quarter_name
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.accounting.revisions import FIELD_DAYS, ONE_PLAN_STANDS
from fluxledger_calculation.accounting.run import Run
from fluxledger_schemas.readings import READING_MODELS, TimedReading, UnmeasuredReading
from fluxledger_schemas.reserves import called_reserves
from fluxledger_schemas.rounds import PLANNED_KINDS, Opening, Round, RoundKind, Stop
from fluxledger_schemas.spans import DAY, Span, add_months, project_year_span, quarter_span
from fluxledger_schemas.trace import Ruling

#: For a phone's clock that is slow, or that has just left summer time.
_LEEWAY = timedelta(hours=1)
_RULING = Ruling(
    code="one_plan_stands",
    text="The first plan that the ledger recorded for a quarter or month stands. A later one with another "
    "seed or other stops is a second draw. A plan came after a reading if the ledger held that reading "
    "already, or if the reading is dated over an hour before the plan. Neither changes a figure.",
)


class Plans:
    """The rounds that plan what a round of one kind does. A campaign round plans vents and surface too."""

    def __init__(self, run: Run[Any], kind: RoundKind) -> None:
        self._run, self._kind = run, kind
        rounds = [one for one in run.dossier.rounds if PLANNED_KINDS[kind][0] in PLANNED_KINDS[one.kind]]
        if ONE_PLAN_STANDS.in_force:
            rounds.sort(key=lambda one: one.opening.position if one.opening else 0)
        self._rounds = [(one, self._span_of(one)) for one in rounds]

    def stops_for(self, span: Span) -> list[Stop] | None:
        """Where a quarter's or month's readings were due, called reserves too. None where it has no plan."""
        rounds = self._touching(span)
        counting = rounds[:1] if ONE_PLAN_STANDS.in_force else rounds
        stops = [stop for one in counting for stop in self._stops(one)]
        return stops + self._called(rounds, span) if rounds else None

    def check(self, spans: Sequence[Span]) -> None:
        """Reports second draws and late plans, among those whose readings the result uses."""
        if not ONE_PLAN_STANDS.in_force:
            return
        bearing = {one.id: one for span in spans for one in self._touching(span)}
        redrawn, undated = [], []
        late: list[tuple[Round, list[UUID]]] = []
        for round_ in bearing.values():
            self._run.record.rule(_RULING)
            span = self._span_of(round_)
            first = self._touching(span)[0]
            if self._draw_of(round_) != self._draw_of(first):
                redrawn.append(round_)
            elif round_ is not first:
                continue
            if round_.opening is None:
                undated.append(round_)
            elif earlier := self._earlier(round_.opening, span):
                late.append((round_, earlier))
        self._report(redrawn, late, undated)

    def _span_of(self, round_: Round) -> Span:
        days = round_.stands_for(self._run.project.start) if ONE_PLAN_STANDS.in_force else round_.period
        return Span(days.first_day, days.last_day)

    def _touching(self, span: Span) -> list[Round]:
        return [one for one, its in self._rounds if span.shared_days(its.first_day, its.last_day)]

    def _stops(self, round_: Round) -> list[Stop]:
        return [stop for stop in round_.plan.stops if PLANNED_KINDS[self._kind][0] in stop.reading_kinds]

    def _called(self, rounds: list[Round], span: Span) -> list[Stop]:
        """A plan from before there were reserves gets those of a later round with the same draw."""
        taken = self._run.readings.taken(UnmeasuredReading, span.first_day, span.last_day)
        if not (taken and FIELD_DAYS.in_force):
            return []
        same = (one.plan for one in rounds if self._draw_of(one) == self._draw_of(rounds[0]))
        plan = next((plan for plan in same if plan.reserves), rounds[0].plan)
        called = called_reserves(plan, [one.reading for one in taken])
        return [stop for stop in called if PLANNED_KINDS[self._kind][0] in stop.reading_kinds]

    def _draw_of(self, round_: Round) -> object:
        return round_.seed, [(one.name, one.lat, one.lon, one.due_at) for one in self._stops(round_)]

    def _earlier(self, opening: Opening, span: Span) -> list[UUID]:
        """By the ledger's order, which holds whatever dates they bear, or else by those dates."""
        run, kinds = self._run, PLANNED_KINDS[self._kind]
        held, opened_at = set(opening.earlier_readings), run.project.local_time(opening.at)
        dated = [
            taken.reading.id
            for kind in kinds
            for taken in run.readings.taken(READING_MODELS[kind], span.first_day, span.last_day)
            if taken.reading.id in held or _is_before(taken, opened_at)
        ]
        return dated + self._withdrawn(held, counting=set(dated))

    def _withdrawn(self, held: Collection[UUID], counting: Collection[UUID]) -> list[UUID]:
        """Correcting or excluding a reading does not undo that it came first."""
        return [
            change.before.id
            for change in self._run.dossier.amendments
            if change.before.id in held
            and change.before.kind in PLANNED_KINDS[self._kind]
            and change.replaced_by not in counting
        ]

    def _report(
        self, redrawn: list[Round], late: list[tuple[Round, list[UUID]]], undated: list[Round]
    ) -> None:
        findings, kind = self._run.findings, self._kind
        if redrawn:
            findings.add(
                "plan_redrawn",
                "warning",
                f"The {kind} plan was drawn again for {self._named(redrawn)}, by "
                f"{counted(len(redrawn), 'later round')}. The first plan stands, and the readings count. "
                "Tell the verifier why it was drawn again.",
                item=kind,
            )
        if late:
            readings = list(dict.fromkeys(reading for _, earlier in late for reading in earlier))
            findings.add(
                "plan_after_readings",
                "warning",
                f"The {kind} plan for {self._named([one for one, _ in late])} was recorded after "
                f"{counted(len(readings), 'reading')} had been taken or stored, so the ledger does not show "
                "that they followed it. They count. Open each round before the visit.",
                readings=readings,
                item=kind,
            )
        if undated:
            findings.add(
                "plan_undated",
                "info",
                f"It is not known when the {kind} plan for {self._named(undated)} was drawn, so whether it "
                "came before its readings was not checked. A new export from the server has the dates.",
                item=kind,
            )

    def _named(self, rounds: list[Round]) -> str:
        return some_of(map(_name_of, sorted({self._span_of(one) for one in rounds})), 4)


def whole_years(run: Run[Any], years: Iterable[int]) -> list[Span]:
    """For readings whose statistics are of a project year, whatever part of it the period has."""
    return [project_year_span(run.project.start, year) for year in sorted(years)]


def _name_of(span: Span) -> str:
    first_day = span.first_day
    if span == quarter_span(first_day):
        return quarter_name(first_day)
    is_a_month = first_day.day == 1 and span.last_day == add_months(first_day, 1) - DAY
    return f"{first_day:%Y-%m}" if is_a_month else str(span)


def _is_before(taken: Taken[Any], moment: datetime) -> bool:
    if isinstance(taken.reading, TimedReading):
        return taken.at < moment - _LEEWAY
    return taken.day < moment.date()
