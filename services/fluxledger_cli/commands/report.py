"""`fluxledger report`: a project folder to a PDF or a workbook."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fluxledger_cli.options import Folder, period_of
from fluxledger_cli.output import console
from fluxledger_cli.reading import Reader, reads_files

if TYPE_CHECKING:
    from fluxledger_schemas.base import Period
    from fluxledger_schemas.report_content import ReportContent


def _day(flag: str, meaning: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(flag, formats=["%Y-%m-%d"], metavar="DATE", help=meaning)
    return option


@reads_files
def report(
    folder: Folder,
    reader: Reader,
    output: Annotated[
        Path, typer.Option("--output", "-o", dir_okay=False, help="FILE.pdf, or FILE.xlsx for the workbook.")
    ],
    first_day: Annotated[datetime | None, _day("--from", "The first day.")] = None,
    last_day: Annotated[datetime | None, _day("--to", "The last day.")] = None,
    draft: Annotated[bool, typer.Option("--draft", help="Watermark it, and do not sign it.")] = False,
    number: Annotated[
        int | None,
        typer.Option(min=1, max=9_999, help="Of the monitoring period; 1 if it begins at the start."),
    ] = None,
    version: Annotated[int, typer.Option(min=1, max=9_999, help="Of the report.")] = 1,
    made_on: Annotated[datetime | None, _day("--date", "The report's date; today by default.")] = None,
    credited_before: Annotated[
        int | None,
        typer.Option(min=0, max=10**12, help="The credits of earlier reports, so that a deficit is repaid."),
    ] = None,
) -> None:
    """Write a period's monitoring report or, with no period, the ex ante estimate."""
    from zoneinfo import ZoneInfo

    from fluxledger_calculation import engine
    from fluxledger_cli.pango import require_pango
    from fluxledger_schemas.problems import BadInputError
    from fluxledger_schemas.report_content import Issue, ReportContent

    if output.suffix.lower() not in (".pdf", ".xlsx"):
        raise BadInputError(f"{output}: the name must end in .pdf or .xlsx")
    if not output.parent.is_dir():
        raise BadInputError(f"{output}: there is no folder {output.parent}")
    period = _period(first_day, last_day)
    if as_pdf := output.suffix.lower() == ".pdf":
        require_pango()
    dossier = reader.folder(folder)
    project = dossier.project
    content = ReportContent(
        dossier=dossier,
        result=engine.calculate(dossier, period, credited_before_tco2e=credited_before)
        if period
        else engine.estimate(project),
        issue=Issue(
            made_on=(made_on or datetime.now(ZoneInfo(project.timezone))).date(),
            draft=draft,
            number=number or (1 if period and period.first_day == project.start else None),
            version=version,
            credited_before_tco2e=credited_before,
        ),
        **(engine.change_effects(dossier, period).effects() if period else {}),
    )
    _write_whole(output, _document(content, as_pdf=as_pdf))
    console.print(f"Wrote {output}. {_outcome(content)}", soft_wrap=True)


def _period(first_day: datetime | None, last_day: datetime | None) -> "Period | None":
    from fluxledger_schemas.problems import BadInputError

    if first_day and last_day:
        return period_of(first_day, last_day)
    if first_day or last_day:
        raise BadInputError("give both --from and --to, or neither for the ex ante estimate")
    return None


def _document(content: "ReportContent", *, as_pdf: bool) -> bytes:
    from fluxledger_reporting.documents.workbook import build_workbook

    workbook = build_workbook(content)
    if not as_pdf:
        return workbook
    from fluxledger_reporting.documents.pdf import configured_signer, render_pdf

    return render_pdf(content, workbook=workbook, signer=None if content.issue.draft else configured_signer())


def _write_whole(path: Path, data: bytes) -> None:
    """A full disk must not leave half a report in place of the last one."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _outcome(content: "ReportContent") -> str:
    result = content.result
    if blocking := sorted({each.code for each in result.findings if each.severity == "blocking"}):
        return f"It is blocked by {', '.join(blocking)}; its summary says why."
    if result.type == "reductions":
        return f"Reductions: {result.reductions_tco2e:,.1f} tCO2e. Credits: {result.creditable_tco2e:,}."
    if result.type == "estimate":
        return f"Estimated reductions: {result.reported_reductions_tco2e:,.1f} tCO2e a year."
    return f"Project years: {', '.join(str(year.year) for year in result.years)}."
