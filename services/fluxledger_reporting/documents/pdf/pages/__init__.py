"""A report's pages, as one HTML document that holds its own styles and pictures.

`fluxledger verify` makes a report's pages again, years later, so a released edition must never change.
To change it, raise `EDITION`, and copy each template that you edit to `templates/editions/N/`, N being the
edition that it served. Python that only an earlier edition needs goes to its package, such as `edition_1`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fluxledger_reporting.documents.pdf import evidence, fonts
from fluxledger_reporting.documents.pdf.pages import (
    amendments,
    charts,
    edits,
    findings,
    formats,
    marks,
    maths,
    parameters,
    records,
    site_map,
    steps,
    stops,
    working,
)
from fluxledger_reporting.documents.pdf.pages.edition_1 import maths as maths_1
from fluxledger_reporting.documents.pdf.pages.edition_1 import parameters as parameters_1
from fluxledger_reporting.documents.pdf.pages.edition_1 import steps as steps_1
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import ReportContent

EDITION = 2
TEMPLATES = Path(__file__).parent.parent / "templates"

#: The running head and foot lie within this distance of a page's edge, and nothing else does.
MARGIN_PT = 56
CONTENTS = "Contents"
WATERMARK = "DRAFT"

#: What the templates of edition 1 know by these names.
_EDITION_1 = {"maths": maths_1, "parameters": parameters_1, "steps": steps_1}


class Heading(NamedTuple):
    anchor: str
    number: str
    title: str
    is_part: bool


@dataclass
class _Outline:
    """Numbers the headings as the templates write them, and keeps them for the contents."""

    headings: list[Heading] = field(default_factory=list)
    _part: str = ""
    _sections: int = 0

    def part(self, number: str, title: str) -> Heading:
        self._part, self._sections = number, 0
        return self._add(number, title, is_part=True)

    def section(self, title: str) -> Heading:
        self._sections += 1
        return self._add(f"{self._part}.{self._sections}".lstrip("."), title, is_part=False)

    def _add(self, number: str, title: str, *, is_part: bool) -> Heading:
        self.headings.append(Heading(f"heading-{len(self.headings)}", number, title, is_part))
        return self.headings[-1]


def write_html(content: ReportContent, statement: evidence.Statement, files: Mapping[str, bytes]) -> str:
    if content.result.trace is None:
        raise ValueError("a report is drawn from its result's trace, and this result has none")
    template = _environment(TEMPLATES, statement.edition).get_template(f"{content.result.type}.html")
    try:
        html = template.render(
            content=content,
            project=content.dossier.project,
            result=content.result,
            issue=content.issue,
            statement=statement,
            digests={name: sha256(data).hexdigest() for name, data in sorted(files.items())},
            outline=_Outline(),
            equations_shown=set(),
            faces=fonts.all_faces(),
        )
    except (LookupError, OverflowError) as error:
        # Edition 1 takes a trace to be whole, and its code must stay as it is.
        if statement.edition > 1:
            raise
        raise BadInputError(
            f"The trace in the attached {evidence.RESULT} is damaged: its figures do not fit their equations."
        ) from error
    # Edition 1 printed a mark for a carriage return, which a parser takes for the end of a line.
    return html.replace("\r", fonts.UNPRINTABLE) if statement.edition == 1 else html


@cache
def _environment(folder: Path, edition: int) -> Environment:
    earlier = [folder / "editions" / str(number) for number in range(edition, EDITION)]
    environment = Environment(
        loader=FileSystemLoader([*earlier, folder]),
        extensions=["jinja2.ext.do"],
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(formats.FILTERS, symbol=marks.symbol)
    environment.globals.update(
        charts=charts,
        amendments=amendments,
        edits=edits,
        evidence=evidence,
        findings=findings,
        maths=maths,
        parameters=parameters,
        records=records,
        site_map=site_map,
        steps=steps,
        Working=working.Working,
        stops=stops,
        contents=CONTENTS,
        watermark=WATERMARK,
    )
    environment.globals.update(_EDITION_1 if edition == 1 else {})
    return environment
