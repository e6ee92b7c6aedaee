"""The sheets that explain the others: what this workbook is, its findings, and every formula in words."""

from collections.abc import Iterator, Sequence

from fluxledger_reporting.documents.workbook.grid.sheets import LINK, Sheet, listing
from fluxledger_reporting.documents.workbook.grid.xlsx import NO_ROWS, shown
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportContent

_ABOUT = listing("About", "", "subject text")
_FINDINGS = listing(
    "Findings",
    "The report's findings. They are text, and do not follow a change to a cell.",
    "code severity message recorded_reason",
)
_FORMULAS = listing(
    "Formulas",
    "Each column's formula, with names in place of cells, and the equation that it is.",
    "sheet column meaning formula reference",
)
_HOW_TO_READ = {
    "Colours": "A blue number is given: a reading, a parameter or a date. A black one is a formula. Sheets "
    "with blue tabs hold what the project recorded, under the column names of its files. An amber "
    "cell marks a calibration error that was applied, a shortfall, a weak fit or the like.",
    "What is live": "Change a reading's value, a parameter, an instrument's error or a certificate's dates, "
    "and Summary follows, with every floor, bound and choice of rule on the way.",
    "What is not": "A reading's time, place and instrument decided which rows it stands among. To change "
    "those, or to add or remove a reading, make the workbook again. Do not sort the sheets.",
    NO_ROWS: "In a formula, this name stands for a range that has no rows, such as a slice with no fuel.",
}


def about(content: ReportContent, sheets: Sequence[Sheet]) -> Sheet:
    sheet = Sheet(_ABOUT)
    purposes = ((f"Sheet {each.layout.name}", each.layout.purpose) for each in sheets)
    for subject, text in (*_identity(content), *_HOW_TO_READ.items(), *purposes):
        sheet.add(subject=subject, text=text)
    return sheet


def findings(content: ReportContent) -> Sheet:
    sheet = Sheet(_FINDINGS)
    for each in content.result.findings:
        sheet.add(code=each.code, severity=each.severity, message=each.message, recorded_reason=each.reason)
    return sheet


def formulas(sheets: Sequence[Sheet]) -> Sheet:
    sheet = Sheet(_FORMULAS)
    for column in (column for each in sheets for column in shown(each) if column.heading.meaning):
        used = dict.fromkeys(formula for formula, _ in column.formulas.values())
        texts = [formula.text for formula in used if formula is not LINK]
        sheet.add(
            sheet=column.sheet.layout.name,
            column=column.name,
            meaning=column.meaning,
            formula="; or ".join(texts) or ("taken from another sheet" if used else "given"),
            reference="; ".join(column.references) or None,
        )
    return sheet


def _identity(content: ReportContent) -> Iterator[tuple[str, str]]:
    project, result, issue = content.dossier.project, content.result, content.issue
    yield "Project", f"{project.name} ({project.id})"
    yield "Methodology", f"{result.methodology} ({result.methodology_version})"
    if isinstance(result, Estimate):
        yield "Ex ante estimate", f"{result.years[0].year} to {result.years[-1].year}. It earns no credits."
    else:
        days = f"{result.period.first_day} to {result.period.last_day}"
        yield "Period", f"{days}. Times are those of {project.timezone}."
    yield "Report", f"{'Draft' if issue.draft else f'Version {issue.version}'} of {issue.made_on}"
    if ledger := content.dossier.ledger:
        yield "Ledger", f"Entry {ledger.position:,}, with the hash {ledger.hash}"
