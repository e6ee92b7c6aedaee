"""Which of the files are read, and as what. None that looks like a table is passed over in silence."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fluxledger_files.columns.layout import rule_for
from fluxledger_files.faults import Log, Place, UnreadableError
from fluxledger_files.instruments.smart_chamber import is_smart_chamber
from fluxledger_files.planning import Plan, is_skipped, plan_sheets, table_hinted, table_named
from fluxledger_files.previews import unread_preview
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.sheets.text import guess_warning
from fluxledger_files.tables import GAS_LOG, Table
from fluxledger_files.values.words import squashed
from fluxledger_schemas.imports import ReadOptions

#: A folder's files of other types are none of our business.
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
MAYBE_TABLE_SUFFIXES = (".txt", ".dat", ".data", ".json")
TEMPLATE_SHEETS = ("read me", "lists")


@dataclass
class Selection:
    plans: list[Plan] = field(default_factory=list)
    smart_chambers: list[Source] = field(default_factory=list)

    def of(self, table: Table) -> list[Plan]:
        return [plan for plan in self.plans if plan.table is table]


def select(sources: Sequence[Source], options: ReadOptions, log: Log, *, in_folder: bool) -> Selection:
    """In a folder, a name or a mapping tells a file's table. For a file alone, so do its headers."""
    selection = Selection()
    for source in (source for source in sources if not is_skipped(source, options)):
        if is_smart_chamber(source):
            selection.smart_chambers.append(source)
            continue
        hinted = table_hinted(source.stem)
        try:
            if (
                in_folder and source.suffix not in (*TABLE_SUFFIXES, *MAYBE_TABLE_SUFFIXES[:-1])
            ) or source.suffix == ".json":
                if hinted or not in_folder:
                    raise UnreadableError("this type of file can't be read; save the table as CSV or xlsx")
                continue
            selection.plans += _select_sheets(
                source, list(plan_sheets(source, options)), log, in_folder=in_folder
            )
        except UnreadableError as error:
            if hinted or not in_folder or source.is_workbook:
                log.problems.append(Place(source.name).fault_of(error))
            elif source.suffix in TABLE_SUFFIXES:
                log.warn(Place(source.name).fault(f"not read: {error}", error.row))
    _check_doubles(selection.plans if in_folder else [], log)
    _check_headers_exist(selection.plans, options, log)
    return selection


def _select_sheets(source: Source, plans: list[Plan], log: Log, *, in_folder: bool) -> list[Plan]:
    needs_names = in_folder or any(plan.is_named for plan in plans)
    chosen = [plan for plan in plans if plan.table and (plan.is_named or not needs_names)]
    for plan in plans:
        place = plan.sheet.place
        if any(plan is each for each in chosen):
            if guess := plan.sheet.guessed_encoding:
                log.warn(place.fault(guess_warning(guess), remedy="encoding"))
        elif (place.sheet or "").lower() not in TEMPLATE_SHEETS:
            is_last_hope = not chosen and (not in_folder or bool(table_hinted(source.stem)))
            _pass_over(source, plan, log, in_folder=in_folder, is_last_hope=is_last_hope)
    if not plans and not in_folder:
        raise UnreadableError("it holds no table")
    if not source.is_workbook:
        return chosen
    return _without_summaries([plan for plan in chosen if len(plan.top) > 1], log)


def _without_summaries(plans: list[Plan], log: Log) -> list[Plan]:
    """Sheets of one table are a year or a well each, or else one is a summary and would count twice."""
    kept: list[Plan] = []
    for plan in plans:
        place = plan.sheet.place
        others = [
            other for other in plans if other.table is plan.table and other is not plan and other.has_rows
        ]
        if plan.table and plan.has_rows and others and not plan.choices.sheet:
            cause = f"it looks like {plan.table.name}, and so does sheet {others[0].sheet.place.sheet}"
            if any(_headers(other) != _headers(plan) for other in others):
                cause += ", with other headers; one may repeat the other. Choose, or skip one by a mapping"
                log.problems.append(place.fault(cause, remedy="sheet"))
                log.sheets.append(unread_preview(plan))
                continue
            if any(each.table is plan.table for each in kept):
                log.warn(place.fault(f"{cause}; both were read", remedy="sheet"))
        kept.append(plan)
    return kept


def _headers(plan: Plan) -> set[str]:
    return {squashed(cell) for cell in plan.layout.cells if cell}


def _pass_over(source: Source, plan: Plan, log: Log, *, in_folder: bool, is_last_hope: bool) -> None:
    place = plan.sheet.place
    hinted = table_hinted(place.sheet or source.stem)
    likely = [plan.table] if plan.table else [hinted] if hinted and in_folder else plan.rivals
    names = " or ".join(table.name for table in likely)
    if names and plan.has_rows and (in_folder or plan.table):
        way_out = "map or skip it in mappings.toml" if in_folder else "choose the sheets to read"
        cause = f"it looks like {names}, but is not named so: rename it, {way_out}, or move it away"
        log.problems.append(place.fault(cause, remedy=None if in_folder else "sheet"))
    elif names and not in_folder:
        log.problems.append(place.fault(f"it could be {names}", plan.layout.header_row, remedy="table"))
    elif is_last_hope:
        log.problems.append(place.fault("its headers fit no table", plan.layout.header_row, remedy="table"))
    elif source.is_workbook or source.suffix in TABLE_SUFFIXES:
        log.warn(place.fault("not read, as it is no table of ours"))
    else:
        return
    log.sheets.append(unread_preview(plan))


def _check_doubles(plans: list[Plan], log: Log) -> None:
    """vents.csv beside vents.xlsx: one is probably an old copy, and we can't tell which."""
    first: dict[Table | None, Place] = {}
    for plan in plans:
        place = plan.sheet.place
        by_name = table_named(place.sheet or "") or table_named(place.file.rpartition(".")[0])
        if by_name and plan.has_rows and plan.table is not GAS_LOG:
            other = first.setdefault(plan.table, place)
            if other.file != place.file:
                log.problems.append(place.fault(f"{other.file} holds {by_name.name} too; keep one of them"))


def _check_headers_exist(plans: list[Plan], options: ReadOptions, log: Log) -> None:
    for header, rule in options.columns.items():
        if plans and not any(
            rule_for(each, {header: rule}) for plan in plans for each in plan.layout.headers
        ):
            headers = ", ".join(plans[0].layout.headers)
            log.problems.append(
                plans[0].sheet.place.fault(f"no column is headed '{header}'; there are {headers}")
            )
