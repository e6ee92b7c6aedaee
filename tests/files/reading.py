"""Reads files for a simulated project, as an upload does, and keeps all that the reader said."""

from io import BytesIO

from xlsxwriter import Workbook

from fluxledger_files.batch import Batch
from fluxledger_files.sheets.sheet import Source
from fluxledger_schemas.imports import ReadOptions
from fluxledger_schemas.methodologies import PROJECT
from tests.capture.making import landfill

VENT_HEADER = "well,taken_at,velocity_m_s,ch4_pct,gas_temp_c,pressure_hpa"
#: The clean file that most tests write again in another way.
VENTS = f"{VENT_HEADER}\nA001,2024-02-10T08:00,0.3,2.5,40,1008.5\nA002,2024-02-20T14:30,1.25,52,35.5,1011\n"


def project(**changes):
    pickup = {"fuel": "diesel", "litres_per_km": 0.12}
    return PROJECT.validate_python(landfill("site") | {"vehicles": {"pickup": pickup}} | changes)


PROJECT_AS_USUAL = project()


class Read:
    """`files` are by name, as text or bytes. Keyword arguments are `ReadOptions`."""

    def __init__(self, files, project=PROJECT_AS_USUAL, **options):
        sources = [
            Source(name, content.encode() if isinstance(content, str) else content)
            for name, content in files.items()
        ]
        batch = Batch(sources, ReadOptions(**options))
        self.project = batch.project(project)
        self.found = [found.reading for found in batch.readings(self.project)] if self.project else []
        self.log = batch.log
        self.faults = batch.log.problems + batch.log.bad_rows

    @property
    def readings(self):
        assert [str(fault) for fault in self.faults] == []
        return self.found

    @property
    def values(self):
        """What was measured, however it was written."""
        return [each.model_dump(exclude={"entered"}, exclude_none=True) for each in self.readings]

    def column(self, field):
        return [getattr(reading, field) for reading in self.readings]

    @property
    def fault(self):
        assert len(self.faults) == 1, self.faults
        return self.faults[0]

    @property
    def warnings(self):
        return "\n".join(map(str, self.log.warnings))


def vents(content=VENTS, **options):
    return Read({"vents.csv": content}, **options)


def vents_with(field, *cells, header=None, separator=";", **options):
    """A row for each cell of one column. The other columns show nothing of the file's dialect."""
    usual = dict(
        zip(VENT_HEADER.split(","), ["A001", "2024-02-10T08:00", "1", "25", "40", "1008"], strict=True)
    )
    heads = [header or name if name == field else name for name in usual | {field: ""}]
    rows = [heads, *((usual | {field: cell}).values() for cell in cells)]
    return vents("\n".join(map(separator.join, rows)), **options)


def mapped(**columns):
    """`columns` for `ReadOptions`, from `FIELD` or `FIELD:UNIT` by header."""
    rules = {header: target.partition(":") for header, target in columns.items()}
    return {
        header: {"field": field or None, "unit": unit or None} for header, (field, _, unit) in rules.items()
    }


def xlsx(sheets, **book_options):
    """By name, each sheet's rows. A cell is a value, or a value and its number format."""
    content = BytesIO()
    with Workbook(
        content, {"in_memory": True, "default_date_format": "dd/mm/yy hh:mm", **book_options}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, *code = cell if isinstance(cell, tuple) else (cell,)
                    sheet.write(number, column, value, *(book.add_format({"num_format": c}) for c in code))
    return content.getvalue()


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]
