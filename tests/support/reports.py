"""What reports are made from, built from the simulated cases with no server."""

import re
from datetime import date
from functools import cache
from html import unescape
from pathlib import Path
from uuid import uuid5

from fluxledger_calculation import engine
from fluxledger_files import read_folder
from fluxledger_reporting.documents.pdf.evidence import Statement, pack
from fluxledger_reporting.documents.pdf.pages import EDITION, write_html
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import Exclusion, LedgerEntry, ProjectChange, entry_hash, genesis_hash
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.report_content import Issue, ReportContent

CASES = Path(__file__).parent.parent / "cases"


@cache
def case(name):
    return read_folder(CASES / name)


def with_project(dossier, **changes):
    project = PROJECT.validate_python(dossier.project.model_dump(mode="json") | changes)
    return dossier.model_copy(update={"project": project})


class Ledger:
    """A chain that holds a dossier, to which a test adds corrections and exclusions."""

    def __init__(self, dossier):
        self.project, self.entries, self.author = dossier.project, [], "manager@example.org"
        self.add("project", ProjectChange(project=dossier.project))
        for reading in dossier.readings:
            self.add("reading", reading, "Technician 1")

    def add(self, entry_type, body, author=None):
        author = author or self.author
        previous = self.entries[-1].hash if self.entries else genesis_hash(self.project.id)
        position, at, text = len(self.entries) + 1, "2026-01-05T09:00:00+00:00", body.model_dump_json()
        digest = entry_hash(previous, position, entry_type, author, at, None, text)
        self.entries.append(
            LedgerEntry(
                position=position, type=entry_type, author=author, received_at=at, body=text, hash=digest
            )
        )

    def correct(self, reading, reason, **values):
        marks = {"id": uuid5(reading.id, "corrected"), "corrects": reading.id, "reason": reason}
        self.add("reading", reading.model_copy(update=values | marks))

    def edit(self, reason, change):
        """`change` edits the project's JSON in place."""
        values = self.project.model_dump(mode="json")
        change(values)
        self.project = PROJECT.validate_python(values)
        self.add("project", ProjectChange(project=self.project, reason=reason))

    def exclude(self, reading, reason):
        self.add("exclusion", Exclusion(reading_id=reading.id, reason=reason))


def content_of(source, first_day=None, last_day=None, **issue):
    """`source` is a dossier or a `Ledger`. With no days, the estimate."""
    entries = source.entries if isinstance(source, Ledger) else []
    dossier = replay(entries) if entries else source
    issue = Issue(**{"made_on": date(2026, 3, 2), "draft": False} | issue)
    if first_day is None:
        return ReportContent(dossier=dossier, result=engine.estimate(dossier.project), issue=issue)
    period = Period(first_day=first_day, last_day=last_day)
    return ReportContent(
        dossier=dossier,
        result=engine.calculate(dossier, period, credited_before_tco2e=issue.credited_before_tco2e),
        issue=issue,
        ledger_entries=entries,
        **engine.change_effects(dossier, period).effects(),
    )


def html_of(content, workbook=None):
    statement = Statement(
        release="1.2.3",
        edition=EDITION,
        typesetter="",
        signed=False,
        issue=content.issue,
        **content.effects(),
    )
    return write_html(content, statement, pack(content, statement, workbook))


def text_of(html):
    """As it reads, with one space between blocks and cells."""
    body = re.sub(r"(?s)<head>.*?</head>|</?(?:b|i|sub|sup|code|span)\b[^>]*>", "", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())
