"""What an import did, or would do."""

from fluxledger_cli.importing.effects import effect_lines
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import warn
from fluxledger_files.faults import Place, counted, printable
from fluxledger_schemas.imports import Difference, ImportOutcome, SheetPreview, TableTally

_COUNTS = [name for name in TableTally.model_fields if name != "table"]
_CHANGES_SHOWN = 50


def show_outcome(outcome: ImportOutcome, *, as_json: bool) -> None:
    if as_json:
        print_json(outcome)
    else:
        for sheet in outcome.sheets:
            if not outcome.stored:
                _show_sheet(sheet)
            elif sheet.used_mapping:
                _say(f"{sheet.file} was read as {sheet.table}, with the mapping '{sheet.used_mapping}'.")
        _show_changes(outcome)
    for fault in outcome.warnings:
        warn(fault)
    if held := sum(table.held for table in outcome.tables):
        cause = (
            f"{counted(held, 'changed row')} left out, and the stored values stand. To correct them, add "
            "--changed correct --reason TEXT; if they are other readings, --changed add"
        )
        if all(row.same_file for row in outcome.changed_rows):
            cause += ". This file was imported before and read another way, so correcting mends a wrong unit"
        warn(Place("the import").fault(cause))


def _show_sheet(sheet: SheetPreview) -> None:
    name = f"{sheet.file}, sheet {sheet.sheet}" if sheet.sheet else sheet.file
    facts = [
        sheet.format,
        counted(sheet.rows, "row"),
        sheet.used_mapping and f"mapping '{sheet.used_mapping}'",
    ]
    rows = []
    for column in sheet.columns:
        first = next((sample for sample in column.samples if sample.entered), None)
        example = [first.entered, first.read or ""] if first else ["", ""]
        rows.append([column.header, column.field or "(not read)", column.how, *example])
    title = f"{name} as {sheet.table or 'no table'} ({'; '.join(filter(None, facts))})"
    print_table(title, ["column", "read as", "how", "for example", "gives"], rows, text_columns=5)


def _show_changes(outcome: ImportOutcome) -> None:
    if outcome.bad_rows:
        _say(f"{counted(outcome.bad_row_count, 'bad row')}{', skipped' if outcome.stored else ''}:")
        for fault in outcome.bad_rows:
            _say(f"  {fault}")
    if outcome.problems:
        return
    shown = _CHANGES_SHOWN if outcome.stored else None
    for difference in outcome.project_changes[:shown]:
        _say(f"Project: {_worded(difference)}")
    for row in outcome.changed_rows[:shown]:
        cause = f"{'; '.join(map(_worded, row.differences))} ({row.decision})"
        cause += "; it was excluded, and only the office's upload page brings it back" * row.was_excluded
        _say(f"Changed: {Place(row.file, row.sheet).fault(cause, row.row)}")
    if outcome.tables:
        used = [
            name for name in _COUNTS if name == "new" or any(getattr(table, name) for table in outcome.tables)
        ]
        rows = ([table.table, *(f"{getattr(table, name):,}" for name in used)] for table in outcome.tables)
        print_table("Readings", ["table", *used], rows)
    if any(table.withdrawn for table in outcome.tables):
        _say("Withdrawn: corrected or excluded since it was imported, and left that way.")
    if any(table.missing for table in outcome.tables):
        _say("Missing: no longer in the file, but still counted. Exclude it in the office if it is wrong.")
    for line in effect_lines(outcome):
        _say(line)
    if outcome.id:
        _say(
            f"This is import {outcome.id}. If it was a mistake, withdraw it under Import files in the office."
        )
    if outcome.ledger:
        _say(f"The project is {outcome.project}. Its ledger ends at entry {outcome.ledger.position:,}.")
    else:
        _say("This was a dry run: nothing was stored.")


def _worded(difference: Difference) -> str:
    return f"{difference.field} from {difference.before or 'nothing'} to {difference.after or 'nothing'}"


def _say(line: str) -> None:
    console.print(printable(line), soft_wrap=True)
