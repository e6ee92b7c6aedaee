"""Which table each sheet holds, and which choices apply to it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fnmatch import fnmatch
from itertools import islice

from fluxledger_files.columns.fields import missing_fields
from fluxledger_files.columns.layout import Layout, could_be_header, find_layout, recognised, same_header
from fluxledger_files.faults import UnreadableError
from fluxledger_files.instruments.analysers import analyser_choices
from fluxledger_files.limits import MAX_TITLE_ROWS
from fluxledger_files.sheets import open_sheets
from fluxledger_files.sheets.sheet import Row, Sheet, Source
from fluxledger_files.tables import CLOSURES, GAS_LOG, PROJECT_TABLES, TABLES, Table
from fluxledger_files.values.words import squashed, words_of
from fluxledger_schemas.imports import Choices, ColumnMapping, ReadOptions

_BY_NAME = {squashed(name): table for name, table in TABLES.items()}
_BY_ANY_NAME = _BY_NAME | {
    table.kind: table for table in PROJECT_TABLES if table.kind and table.kind != "check"
}
_BY_ANY_NAME |= {"zone": TABLES["zones"], "well": TABLES["wells"], "closure": CLOSURES}
#: Any diary has a date and a remark, so headers alone tell these only if none is missing, or never.
_TOLD_ONLY_IF_WHOLE = (TABLES["field_checks"], TABLES["unmeasured"])
_TOLD_BY_HEADERS = [table for table in PROJECT_TABLES if table.kind != "unmapped_well"]
_IDLE_WORDS = {
    "copy",
    "of",
    "csv",
    "data",
    "export",
    "readings",
    "log",
    "old",
    "new",
    "final",
    "backup",
    "all",
}


@dataclass(frozen=True)
class Plan:
    sheet: Sheet
    top: list[Row]
    layout: Layout
    choices: Choices
    mapping_name: str | None = None
    table: Table | None = None
    #: Whether a name or a choice gave the table, and not only the headers.
    is_named: bool = False
    #: Tables that its headers fit equally well.
    rivals: tuple[Table, ...] = ()

    @property
    def has_rows(self) -> bool:
        return self.top[-1][0] > self.layout.last_row


def table_named(name: str) -> Table | None:
    return _BY_NAME.get(squashed(name))


def table_hinted(name: str) -> Table | None:
    """The table that a name like `vent`, `vents 2024 (copy)` or `vnets` is after."""
    telling = "".join(w for w in words_of(name) if w not in _IDLE_WORDS and not any(map(str.isdigit, w)))
    nearest = get_close_matches(telling or squashed(name).rstrip("0123456789"), _BY_ANY_NAME, n=1, cutoff=0.8)
    return _BY_ANY_NAME[nearest[0]] if nearest else None


def file_choices(source: Source, options: ReadOptions) -> Choices:
    """The choices that apply to a file before anything is known of its content."""
    named = (mapping for mapping in options.mappings if _names_file(mapping, source) and not mapping.skip)
    return _merged(next(named, ColumnMapping()), options)


def is_skipped(source: Source, options: ReadOptions, sheet: str | None = None) -> bool:
    """Whether a mapping leaves out this sheet, or the whole file."""
    return any(
        m.skip and _names_file(m, source) and (m.sheet is None or _matches(sheet, m.sheet))
        for m in options.mappings
    )


def plan_sheets(source: Source, options: ReadOptions) -> Iterator[Plan]:
    """Raises `UnreadableError`."""
    choices = file_choices(source, options)
    sheets = open_sheets(source, choices.encoding)
    if source.is_workbook and options.sheet:
        names = ", ".join(sheet.place.sheet or "" for sheet in sheets)
        sheets = [sheet for sheet in sheets if _matches(sheet.place.sheet, options.sheet)]
        if not sheets:
            raise UnreadableError(f"it has no sheet '{options.sheet}', only {names}", "sheet")
    for sheet in (sheet for sheet in sheets if not is_skipped(source, options, sheet.place.sheet)):
        top = _top(sheet)
        if top or not source.is_workbook:
            yield _plan(source, sheet, top, options)


def _top(sheet: Sheet) -> list[Row]:
    return list(islice(sheet.rows(), MAX_TITLE_ROWS + 2))


def _plan(source: Source, sheet: Sheet, top: list[Row], options: ReadOptions) -> Plan:
    by_sheet, by_file = table_named(sheet.place.sheet or ""), table_named(source.stem)
    mapping = ColumnMapping()
    if found := _mappings_for(source, sheet, options, by_sheet or by_file):
        mapping, sheet = found[0]
        top = _top(sheet)
    choices = _merged(mapping, options)
    plan = Plan(sheet, top, find_layout(top, None, {}), choices, mapping.name)
    rivals = {TABLES[m.table] for m, _ in found if m.table in TABLES and not mapping.file}
    if len(rivals) == 1 and not (by_sheet or by_file):
        rivals |= _as_likely(plan, source, *rivals)
    if len(rivals) > 1 and not options.table and not mapping.file:
        return replace(plan, rivals=tuple(sorted(rivals, key=lambda table: table.name)))
    chosen = TABLES[choices.table] if choices.table else None
    if analyser := analyser_choices(top, choices):
        name, choices = analyser
        plan = replace(plan, sheet=replace(sheet, format=f"{name} log"), choices=choices)
        return _as(plan, GAS_LOG, is_named=bool(chosen or by_file or mapping.file))
    named = chosen or by_sheet or by_file
    # A workbook's name, or a choice for all of it, says nothing of its cover sheet.
    if named and (not source.is_workbook or named is by_sheet or choices.sheet or _fit(plan, named)):
        return _as(plan, named, is_named=True)
    return plan if named else _by_headers(plan, source, is_named=bool(mapping.file))


def _as_likely(plan: Plan, source: Source, mapped: Table) -> set[Table]:
    """A mapping that was saved for deliveries also matches `compost 2024.csv`, and must not decide it."""
    own = _fit(plan, mapped) or (0, 0)
    hinted = table_hinted(plan.sheet.place.sheet or "") or table_hinted(source.stem)
    whole = {table: fit for table in _TOLD_BY_HEADERS if (fit := _fit(plan, table)) and fit[1] == 0}
    best = max([own, *whole.values()])
    return {table for table, fit in whole.items() if fit == best and (fit > own or table is hinted)}


def _by_headers(plan: Plan, source: Source, *, is_named: bool) -> Plan:
    fits = {
        table: fit
        for table in (*_TOLD_BY_HEADERS, CLOSURES)
        if (fit := _fit(plan, table)) and not (fit[1] and table in _TOLD_ONLY_IF_WHOLE)
    }
    best = tuple(table for table, fit in fits.items() if fit == max(fits.values()))
    hinted = table_hinted(plan.sheet.place.sheet or "") or table_hinted(source.stem)
    if len(best) == 1 or (hinted and hinted in best):
        return _as(plan, hinted if hinted and hinted in best else best[0], is_named=is_named)
    return replace(_as(plan, best[0], is_named=False), table=None, rivals=best) if best else plan


def _as(plan: Plan, table: Table, *, is_named: bool) -> Plan:
    return replace(
        plan, table=table, layout=find_layout(plan.top, table, plan.choices.columns), is_named=is_named
    )


def _fit(plan: Plan, table: Table) -> tuple[int, int] | None:
    """How many of the table's fields the headers name, and how few they lack; None if it is no fit."""
    rows = (recognised(cells, table, plan.choices.columns) for _, cells in plan.top if could_be_header(cells))
    named = max(rows, key=len, default=set())
    missing = missing_fields(table, named | set(plan.choices.values))
    return (len(named), -len(missing)) if len(named) > max(1, len(missing)) else None


def _mappings_for(
    source: Source, sheet: Sheet, options: ReadOptions, named: Table | None
) -> list[tuple[ColumnMapping, Sheet]]:
    """Each mapping that matches, and the sheet as that one's encoding reads it."""
    found = []
    for mapping in options.mappings:
        if mapping.skip or (mapping.sheet and not _matches(sheet.place.sheet, mapping.sheet)):
            continue
        if mapping.file:
            if _names_file(mapping, source):
                found.append((mapping, sheet))
            continue
        # Deliveries and compost have the same headers, so headers never overrule a name or a choice.
        wanted = options.table or (named and named.name)
        if mapping.columns and mapping.table in (None, wanted or mapping.table):
            seen = _in_encoding(source, sheet, options.encoding or mapping.encoding)
            if any(_has_headers(cells, mapping.columns) for _, cells in _top(seen) if could_be_header(cells)):
                found.append((mapping, seen))
    return sorted(found, key=lambda pair: not pair[0].file)


def _in_encoding(source: Source, sheet: Sheet, encoding: str | None) -> Sheet:
    try:
        return open_sheets(source, encoding)[0] if encoding and sheet.guessed_encoding else sheet
    except UnreadableError:
        return sheet


def _has_headers(cells: list[str], wanted: Iterable[str]) -> bool:
    headers = find_layout([(1, cells)], None, {}).headers
    return all(any(same_header(name, header) for header in headers) for name in wanted)


def _names_file(mapping: ColumnMapping, source: Source) -> bool:
    return mapping.file is not None and _matches(source.name, mapping.file)


def _matches(name: str | None, pattern: str) -> bool:
    return name is not None and fnmatch(name.casefold(), pattern.casefold().replace("[", "[[]"))


def _merged(mapping: ColumnMapping, options: ReadOptions) -> Choices:
    chosen = {name: getattr(options, name) or getattr(mapping, name) for name in Choices.model_fields}
    chosen |= {"columns": mapping.columns | options.columns, "values": mapping.values | options.values}
    return Choices.model_construct(**chosen)
