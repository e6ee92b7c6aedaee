"""The dossier that a ledger would give, if changes were made."""

from uuid import UUID

from fluxledger_reporting.tables import now
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.references import KnownNames
from fluxledger_schemas.reports import ProposedChanges
from fluxledger_schemas.settling import Mend, mended, mends_by_reading

_AUTHOR = "what-if"


def supposing(dossier: Dossier, changes: ProposedChanges) -> Dossier:
    project = changes.project or dossier.project
    if project.id != dossier.project.id:
        raise BadInputError(f"project.id: this is '{dossier.project.id}', and not '{project.id}'")
    readings, known = _Readings(dossier), KnownNames(project)
    for index, reading_id in enumerate(changes.exclusions):
        readings.remove(f"exclusions[{index}]", reading_id)
    for index, sent in enumerate(changes.corrections):
        reading = readings.as_named_today(sent, known)
        if errors := known.errors(reading):
            raise BadInputError(f"corrections[{index}].{errors[0]}")
        readings.add(f"corrections[{index}]", reading)
    for reading_id, mends in mends_by_reading(changes.mends).items():
        readings.mend(reading_id, mends)
    return dossier.model_copy(
        update={
            "project": project,
            "readings": list(readings.counting.values()),
            "amendments": readings.amendments,
            "ledger": None,
        }
    )


class _Readings:
    """With their amendments, since under EB48-13 an excluded sample may count."""

    def __init__(self, dossier: Dossier) -> None:
        self.counting = {reading.id: reading for reading in dossier.readings}
        self.amendments = list(dossier.amendments)
        self._excluded = {
            each.before.id: each.before for each in dossier.amendments if each.action == "excluded"
        }
        #: What these changes have made of a reading: its correction, or None where they exclude it.
        self._became: dict[UUID, UUID | None] = {}
        self._at = now()

    def as_named_today(self, reading: AnyReading, known: KnownNames) -> AnyReading:
        """One that is brought back may bear the name that its well or zone had when it was excluded."""
        if not (reading.corrects and (before := self._excluded.get(reading.corrects))):
            return reading
        fields = {error.field for error in known.errors(reading, hints=False)} & {"well", "zone"}
        return reading.model_copy(update={field: getattr(before, field, None) for field in fields})

    def add(self, place: str, reading: AnyReading) -> None:
        # Correcting an excluded reading brings it back.
        if reading.corrects and reading.corrects not in self._excluded:
            self.remove(f"{place}.corrects", reading.corrects, replaced_by=reading.id)
        if reading.id in self.counting or reading.id in self._became:
            raise BadInputError(f"{place}.id: another reading has the id {reading.id}")
        self.counting[reading.id] = reading

    def remove(self, place: str, reading_id: UUID, replaced_by: UUID | None = None) -> None:
        self.amendments.append(
            Amendment(
                position=self.amendments[-1].position + 1 if self.amendments else 1,
                author=_AUTHOR,
                at=self._at,
                action="corrected" if replaced_by else "excluded",
                before=self._counted(place, reading_id),
                replaced_by=replaced_by,
            )
        )
        del self.counting[reading_id]
        self._became[reading_id] = replaced_by

    def mend(self, reading_id: UUID, mends: list[Mend]) -> None:
        reading = self._counted("mends", reading_id)
        if (version := mended(reading, mends, _AUTHOR)) is None:
            self.remove("mends", reading_id)
        elif version is not reading:
            self.add("mends", version)

    def _counted(self, place: str, reading_id: UUID) -> AnyReading:
        if reading_id not in self.counting:
            raise BadInputError(f"{place}: no reading that counts has the id {reading_id}")
        return self.counting[reading_id]
