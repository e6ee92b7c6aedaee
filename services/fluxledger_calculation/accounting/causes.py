"""Causes of lost tonnes. What one costs is found by running the real calculation again without it."""

from dataclasses import dataclass

from fluxledger_schemas.trace import Place


@dataclass(frozen=True)
class Cause:
    """A place where the calculation takes the side that earns less. Equal causes are one cause.

    One with a `remedy` is also an action. That action removes the cause, or, with `more_samples`, takes that
    many more samples each time.
    """

    code: str
    title: str
    remedy: str | None = None
    more_samples: int = 0
    #: Whether the remedy wins again in every period, or only would have in this one.
    recurs: bool = True
    #: How many of the period's days it bears on, if not all. A gain is made yearly over these.
    days: int | None = None
    #: Whether the run without it shows the most that could be won, since the true value is unknown.
    is_ceiling: bool = False
    #: Whether it moves only the slices of its place's quarter or project year. Then one run prices all those
    #: that have its code.
    is_local: bool = False
    place: Place = Place()  # noqa: RUF009  (it is frozen)


@dataclass(frozen=True)
class WhatIf:
    """A run without these causes or, with `more_samples`, with the larger sample that each asks for."""

    causes: frozenset[Cause]
    more_samples: bool = False


class Causes:
    """Those that one run meets. Apart from the run, so that its parts can ask with no reference cycle."""

    def __init__(self, what_if: WhatIf | None) -> None:
        self._what_if = what_if
        #: In order.
        self.met: dict[Cause, None] = {}

    def bears(self, cause: Cause) -> bool:
        """Ask before taking the side that earns less. False only in a run that supposes the cause away."""
        self.met[cause] = None
        what_if = self._what_if
        return what_if is None or what_if.more_samples or cause not in what_if.causes

    def more_samples(self, cause: Cause) -> int:
        """How many samples this run supposes beyond the real ones: 0 in a real run."""
        self.met[cause] = None
        what_if = self._what_if
        return cause.more_samples if what_if and what_if.more_samples and cause in what_if.causes else 0
