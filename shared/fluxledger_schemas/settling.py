"""What looks like a slip, and how a manager settles it: by mending it, or by confirming it."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Annotated, Any, Literal, Self
from uuid import UUID, uuid5

from pydantic import FailFast, Field, ValidationError, model_validator

from fluxledger_schemas.base import NUMERIC, Input, Model, Name, Note
from fluxledger_schemas.plausible import Unit, other_units
from fluxledger_schemas.problems import BadInputError, field_errors
from fluxledger_schemas.readings import READING, AnyReading
from fluxledger_schemas.spans import add_months

MAX_SELECTED_READINGS = 100_000

Selection = Annotated[list[UUID], Field(max_length=MAX_SELECTED_READINGS), FailFast()]

#: These are read off one ticket, so they are in one unit.
_WEIGHTS = ("tonnes", "gross_t", "tare_t")


class Mend(Input):
    """One change to many readings."""

    readings: Selection
    action: Literal["exclude", "convert", "move"]
    field: Name | None = Field(
        default=None, description="To convert. A weighing's three weights go together."
    )
    unit: Name | None = Field(default=None, description='The one that it was entered in, such as "kg".')
    factor: Annotated[float, Field(ge=1e-9, le=1e9), NUMERIC] | None = Field(
        default=None, description="To multiply it by, in place of a unit."
    )
    years: int | None = Field(default=None, ge=-300, le=300, description="To move the dates by.")

    @model_validator(mode="after")
    def _has_what_its_action_needs(self) -> Self:
        given = {name for name in ("field", "unit", "factor", "years") if getattr(self, name) is not None}
        if self.action == "convert":
            if given not in ({"field", "unit"}, {"field", "factor"}):
                raise ValueError("to convert, give a field, and either its unit or a factor")
            if self._unit().converted(1) == 1:
                raise ValueError("a factor of 1 changes nothing")
        elif given != ({"years"} if self.action == "move" else set()) or self.years == 0:
            raise ValueError("to move, give only years, other than 0; to exclude, give only the readings")
        return self

    def _unit(self) -> Unit:
        if self.factor:
            return Unit(symbol="", name="", factor=self.factor)
        known = {each.symbol: each for each in other_units(self.field or "")}
        if self.unit not in known:
            others = f"it takes {', '.join(known)}" if known else "give a factor"
            raise ValueError(f"{self.field} can't be converted from '{self.unit}'; {others}")
        return known[self.unit]

    def changes_to(self, reading: AnyReading) -> dict[str, Any]:
        """By attribute, the new values. They are not checked."""
        values = reading.__dict__
        if self.years:
            return {
                name: add_months(day, 12 * self.years)
                for name, day in values.items()
                if isinstance(day, date)
            }
        unit, names = self._unit(), _WEIGHTS if self.field in _WEIGHTS else (self.field or "",)
        return {name: _converted(values[name], unit) for name in names if _is_measured(values.get(name))}

    def correction_of(self, reading: AnyReading, reason: str) -> AnyReading:
        """The reading's next version. The same mend gives the same id, so to send it twice is safe."""
        if not (changes := self.changes_to(reading)):
            raise BadInputError(f"{in_words(reading)} has no {self.field} to convert")
        entered = {name: text for name, text in (reading.entered or {}).items() if name not in changes}
        if self.unit:
            old = {name: getattr(reading, name) for name in changes}
            entered |= {
                name: f"{each:.12g} {self.unit}" for name, each in old.items() if not isinstance(each, list)
            }
        own = uuid5(reading.id, self.model_dump_json(exclude={"readings"}))
        changes |= {"id": own, "corrects": reading.id, "reason": reason, "entered": entered or None}
        try:
            return READING.validate_python(reading.__dict__ | changes)
        except ValidationError as error:
            cause = field_errors(error.errors(), skip=1)[0]
            raise BadInputError(f"{in_words(reading)} would be impossible: {cause}") from error


class Mending(Input):
    """One act of a manager's. A reading that several mends name gets one correction, or is excluded."""

    mends: Annotated[list[Mend], Field(min_length=1, max_length=1_000), FailFast()]
    reason: Note

    @model_validator(mode="after")
    def _names_a_selection(self) -> Self:
        if not 0 < len({each for mend in self.mends for each in mend.readings}) <= MAX_SELECTED_READINGS:
            raise ValueError(f"name from 1 to {MAX_SELECTED_READINGS:,} readings")
        return self


class Settled(Model):
    """What a request added to the ledger. All are 0 where it had been sent before."""

    corrected: int = 0
    excluded: int = 0
    confirmed: int = Field(default=0, description="Readings and findings.")


class Doubt(Model):
    """What an `implausible_reading` finding is about."""

    key: str = Field(description="Confirms it. Other readings, or another value, give another key.")
    kind: str | None = Field(description="Of reading. Null for a figure of the project.")
    field: str | None = Field(
        description='A column, or a path such as "zones.A.waste_t". Null for a whole reading.'
    )
    readings: list[UUID] = Field(default=[], description="All of them: the finding names only the first.")
    mend: Mend | None = Field(
        default=None, description="For the likely cause. Its own `readings` are left empty."
    )


def mends_by_reading(mends: Iterable[Mend]) -> dict[UUID, list[Mend]]:
    """Without their own `readings`. Two findings may propose one mend for a reading: it is applied once."""
    by_reading: dict[UUID, list[Mend]] = {}
    for mend in mends:
        bare = mend.model_copy(update={"readings": []})
        for reading_id in mend.readings:
            if bare not in (own := by_reading.setdefault(reading_id, [])):
                own.append(bare)
    return by_reading


def mended(reading: AnyReading, mends: Sequence[Mend], reason: str) -> AnyReading | None:
    """The one correction that all of a reading's mends make, or None if any excludes it.

    It is the reading itself where that has no value to convert, as a vent with no N₂O among others with it.
    """
    if any(mend.action == "exclude" for mend in mends):
        return None
    version = reading
    made: dict[str, Any] = {}
    for mend in mends:
        changes = mend.changes_to(reading)
        if changes.items() <= made.items():
            continue
        if twice := changes.keys() & made.keys():
            raise BadInputError(
                f"{in_words(reading)} would have its {min(twice)} changed in two ways; choose one"
            )
        version = mend.correction_of(version, reason)
        made |= changes
    return version.model_copy(update={"corrects": reading.id}) if made else reading


def in_words(reading: AnyReading) -> str:
    day = next(value for value in reading.__dict__.values() if isinstance(value, date))
    return f"the {reading.kind} reading of {day:%Y-%m-%d} ({reading.id})"


def _is_measured(value: object) -> bool:
    return isinstance(value, float) or (
        isinstance(value, list) and any(isinstance(each, float) for each in value)
    )


def _converted(value: Any, unit: Unit) -> Any:
    if isinstance(value, list):
        return [None if each is None else unit.converted(each) for each in value]
    return unit.converted(value)
