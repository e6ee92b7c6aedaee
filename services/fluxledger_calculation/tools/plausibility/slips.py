"""What a check suspects, and the dossier as it would be if the check is right."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import reduce
from hashlib import blake2b
from typing import Any
from uuid import UUID

from fluxledger_calculation.accounting.readings import Taken
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.edits import as_tree, from_tree
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import Unit
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.settling import Mend
from fluxledger_schemas.spans import Span, add_months

#: Odd readings that are further apart than a quarter's rounds are separate slips.
_APART = timedelta(days=125)
_RENAMABLE = ("wells", "zones", "instruments")


@dataclass(frozen=True, kw_only=True, eq=False)
class _Slip:
    #: What is odd, and then its likely cause as a question: "about 1,000 times the usual 58 t: kilograms?"
    sign: str
    #: The reason, if the project has confirmed it.
    confirmed: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ReadingSlip(_Slip):
    taken: Sequence[Taken[Any]]
    field: str | None = None
    mend: Mend | None = None
    #: Whether its days lie outside the project's, so that no period would show it.
    is_outside: bool = False
    #: For a slip with no mend: a reading as it likely was, or None to leave it out.
    guess: Callable[[AnyReading], AnyReading | None] = lambda _: None

    @property
    def kind(self) -> str:
        return str(self.taken[0].reading.kind)

    @property
    def ids(self) -> list[UUID]:
        return [each.reading.id for each in self.taken]

    @property
    def spans(self) -> list[Span]:
        """The days that its readings have, and any others that they likely should have."""
        moves = [0, self.mend.years] if self.mend and self.mend.years else [0]
        return [Span(*(add_months(self.taken[at].day, 12 * years) for at in (0, -1))) for years in moves]

    @property
    def key(self) -> str:
        # A renaming changes only the second half of an id, so a confirmation outlasts it.
        own = (
            f"{each.reading.id.hex[:16]} {getattr(each.reading, self.field or '', '')}" for each in self.taken
        )
        return f"{self.kind}-{self.taken[0].day}-{_digest(self.field, *sorted(own))}"

    def likely(self, reading: AnyReading) -> AnyReading | None:
        if self.mend and self.mend.action != "exclude":
            return reading.model_copy(update=self.mend.changes_to(reading))
        return self.guess(reading)


@dataclass(frozen=True, kw_only=True, eq=False)
class FigureSlip(_Slip):
    #: Of one or more of the project's values: its path, what it is, and what it likely was.
    values: Sequence[tuple[tuple[str, ...], float, float]]

    @property
    def field(self) -> str:
        return ".".join(self.values[0][0])

    @property
    def key(self) -> str:
        # Without the names of wells, zones and instruments, so a confirmation outlasts a renaming.
        own = ((path[::2] if path[0] in _RENAMABLE else path, value) for path, value, _ in self.values)
        return f"{self.values[0][0][-1][:50]}-{_digest(*own)}"


Slip = ReadingSlip | FigureSlip


def _digest(*parts: object) -> str:
    return blake2b("\n".join(map(str, parts)).encode(), digest_size=5).hexdigest()


def mended(dossier: Dossier, slips: Iterable[Slip]) -> Dossier:
    """With each slip put right as it likely was. Only ever to learn what the slips are worth."""
    likely: dict[UUID, AnyReading | None] = {}
    values = []
    for slip in slips:
        if isinstance(slip, FigureSlip):
            values += [(path, value) for path, _, value in slip.values]
        else:
            for *_, reading in slip.taken:
                so_far = likely.get(reading.id, reading)
                likely[reading.id] = so_far and slip.likely(so_far)
    readings = [each for one in dossier.readings if (each := likely.get(one.id, one))]
    project = _with_values(dossier.project, values) if values else dossier.project
    return dossier.model_copy(update={"readings": readings, "project": project})


def _with_values(project: Project, values: Iterable[tuple[tuple[str, ...], float]]) -> Project:
    tree = as_tree(project)
    for (*path, name), value in values:
        table = reduce(lambda part, step: part[int(step) if isinstance(part, list) else step], path, tree)
        table[name] = value
    return from_tree(tree)


def runs_of(taken: Iterable[Taken[Any]]) -> Iterator[list[Taken[Any]]]:
    """They are in order of time."""
    run: list[Taken[Any]] = []
    for each in taken:
        if run and each.day - run[-1].day > _APART:
            yield run
            run = []
        run.append(each)
    if run:
        yield run


def amount(value: float, unit: str = "") -> str:
    """To three digits, or to the unit if that is more: "58,100 t", "0.024%"."""
    number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return number + (unit if unit in ("", "%") else f" {unit}")


def times(ratio: float) -> str:
    """For a message: "about 1,000 times", "about 1/100 of"."""
    size = float(f"{min(max(ratio, 1 / max(ratio, 1e-30)), 1e30):.2g}")
    return f"about {size:,.10g} times" if ratio >= 1 else f"about 1/{size:,.10g} of"


def cause_of(unit: Unit | None) -> str:
    """How a sign ends."""
    return f": {unit.name if unit else 'a slip'}?"
