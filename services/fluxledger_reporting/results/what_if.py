"""What a correction or an exclusion would do, before anyone makes it."""

from uuid import UUID

from fluxledger_reporting.results.figures import difference, figures_of, findings_only_in
from fluxledger_reporting.tables import now
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.references import KnownNames
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import WhatIf, WhatIfRequest


def amended(dossier: Dossier, request: WhatIfRequest) -> Dossier:
    """With the amendments too, as a ledger would give it: under EB48-13 an excluded sample may count."""
    counting = {reading.id: reading for reading in dossier.readings}
    amendments = list(dossier.amendments)
    # Correcting an excluded reading brings it back.
    excluded = {change.before.id for change in dossier.amendments if change.action == "excluded"}
    known = KnownNames(dossier.project)

    def withdraw(place: str, reading_id: UUID, replaced_by: UUID | None = None) -> None:
        if (before := counting.pop(reading_id, None)) is None:
            raise BadInputError(f"{place}: no reading that counts has the id {reading_id}")
        amendments.append(
            Amendment(
                position=amendments[-1].position + 1 if amendments else 1,
                author="what-if",
                at=now(),
                action="corrected" if replaced_by else "excluded",
                before=before,
                replaced_by=replaced_by,
            )
        )

    for index, reading_id in enumerate(request.exclusions):
        withdraw(f"exclusions[{index}]", reading_id)
    for index, reading in enumerate(request.corrections):
        place = f"corrections[{index}]"
        if errors := known.errors(reading):
            raise BadInputError(f"{place}.{errors[0]}")
        if reading.corrects and reading.corrects not in excluded:
            withdraw(f"{place}.corrects", reading.corrects, replaced_by=reading.id)
        if reading.id in counting:
            raise BadInputError(f"{place}.id: another reading has the id {reading.id}")
        counting[reading.id] = reading
    return dossier.model_copy(
        update={"readings": list(counting.values()), "amendments": amendments, "ledger": None}
    )


def compare(before: ReportedResult, after: ReportedResult) -> WhatIf:
    return WhatIf(
        before=figures_of(before),
        after=figures_of(after),
        difference=difference(figures_of(before), figures_of(after)),
        new_findings=findings_only_in(after, before),
        cleared_findings=findings_only_in(before, after),
    )
