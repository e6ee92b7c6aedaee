"""Renaming a well, zone or instrument, and archiving a project."""

from pydantic import Field

from fluxledger_schemas.base import Input, Model, Note
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.summaries import ProjectSummary


class NameInUse(Model):
    name: str
    listed: bool = Field(description="False for an instrument that only readings name.")
    readings: int = Field(description="Those that count and bear it. A vent reading names no zone.")


class RenamingRequest(Renaming):
    reason: Note


class RenamingOutcome(Model):
    readings: int = Field(description="How many were given the new name.")
    project: ProjectSummary


class ArchivingRequest(Input):
    archived: bool = Field(description="False brings it back.")
    reason: Note
