"""The rules that we have changed, so that a report is recomputed by those that it was made with.

Each revision makes one engine version. Where its rule applies, the code asks `in_force`, and keeps the
earlier form beside today's. Add one whenever a dossier that had a result gets another figure or finding.
The trace's names, grouping and prose need none.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

from fluxledger_schemas import calculations
from fluxledger_schemas.problems import BadInputError


class Revision(calculations.Revision):
    @property
    def in_force(self) -> bool:
        return engine_version() >= self.engine_version


DISPOSAL_SITE_TOOL = Revision(
    engine_version=2,
    since=date(2026, 12, 24),
    text="AM0093's ex ante estimate takes φ = 0.75 and OX = 0.1 from the CDM tool for solid waste disposal "
    "sites. It took φ = 0.9, and OX = 0 without an oxidising cover, which overstated the baseline.",
)
ONE_PLAN_STANDS = Revision(
    engine_version=3,
    since=date(2026, 12, 24),
    text="One sampling plan stands for a kind of round and a quarter or month. A second draw, and a plan "
    "drawn after its readings, are findings. Readings passed if any plan of those days named their place.",
)
EVERY_CHANGE_SHOWN = Revision(
    engine_version=4,
    since=date(2026, 12, 24),
    text="A report gives the effect of a reading that was brought back, and of each edit of the project. Of "
    "too many changes to work out, it takes the largest. It left those out, and took the latest.",
)
IMPLAUSIBLE_DATA = Revision(
    engine_version=5,
    since=date(2026, 12, 24),
    text="Readings and site figures that look like slips are findings, and block the credits where they may "
    "raise the reductions materially. They were not checked. Readings changed together have one effect. "
    "Under EB48-13, an excluded sample gives way to one that counts for the same moment.",
)
FIELD_DAYS = Revision(
    engine_version=6,
    since=date(2026, 12, 24),
    text="A flat chamber series has no detectable flux. It was called a weak fit, and counts as it did. A "
    "reading at a reserve is within the plan once a stop could not be measured. A well reported from the "
    "field, and neither accepted nor rejected, is a warning. Field checks and instruments' types begin here: "
    "a failed check moves its instrument's values by the error found, and an instrument of the wrong type "
    "counts as not named.",
)

REVISIONS = (DISPOSAL_SITE_TOOL, ONE_PLAN_STANDS, EVERY_CHANGE_SHOWN, IMPLAUSIBLE_DATA, FIELD_DAYS)
LATEST_VERSION = REVISIONS[-1].engine_version

_version = ContextVar("engine_version", default=LATEST_VERSION)


def engine_version() -> int:
    return _version.get()


@contextmanager
def rules_of(version: int | None) -> Iterator[None]:
    """Within it, this thread calculates as that version did. None leaves it as it is: at first, today's."""
    if version is not None and not 1 <= version <= LATEST_VERSION:
        raise BadInputError(
            f"engine_version: this release has versions 1 to {LATEST_VERSION} of the calculation, and not "
            f"{version}. Install a later release of Fluxledger"
        )
    token = _version.set(version or engine_version())
    try:
        yield
    finally:
        _version.reset(token)
