"""Each limit at its real size."""

import struct
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from xlsxwriter import Workbook

from fluxledger_files import limits
from fluxledger_files.folder import load_files
from fluxledger_schemas.problems import BadInputError
from tests.files.reading import VENT_HEADER, VENTS, Read, rows_of, vents, vents_with, xlsx


def test_a_file_that_is_too_large_is_refused_unread(tmp_path):
    with (tmp_path / "vents.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(BadInputError, match=r"vents\.csv: it has 200 MB, and the limit is 200 MB"):
        load_files([tmp_path / "vents.csv"])


def test_too_many_files_are_refused(tmp_path):
    (tmp_path / "vents.csv").touch()
    with pytest.raises(BadInputError, match="there are 201 files"):
        load_files([tmp_path / "vents.csv"] * (limits.MAX_FILES + 1))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: VENTS + "x\n" * (limits.MAX_ROWS + limits.MAX_TITLE_ROWS), "more than 2,000,000 rows"),
        (lambda: VENT_HEADER + ",x" * limits.MAX_COLUMNS, "more than 500 columns"),
        (lambda: VENTS + "x" * limits.MAX_LINE_CHARACTERS, "more than 100,000 characters"),
        (lambda: xlsx({f"s{n}": [] for n in range(limits.MAX_SHEETS + 1)}), "more than 200 sheets"),
    ],
    ids=["rows", "columns", "line", "sheets"],
)
def test_a_table_past_a_limit_is_refused(content, cause):
    read = vents(content())
    assert cause in read.fault.cause
    assert read.found == []


def test_one_far_cell_does_not_make_a_sheet_fill_the_memory():
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.add_worksheet().write(1_000_000, 400, "stray")
    assert "as far as row 1,000,001 and column 401" in vents(content.getvalue()).fault.cause


def with_claimed_size(size_bytes):
    """A workbook whose last part unpacks to a megabyte, whatever its directory says."""
    content = BytesIO(xlsx({"vents": rows_of(VENTS)}))
    with ZipFile(content, "a", ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(1_000_000))
    packed = bytearray(content.getvalue())
    struct.pack_into("<I", packed, packed.rindex(b"PK\x01\x02") + 24, size_bytes)
    return bytes(packed)


def test_a_workbooks_unpacked_size_is_checked_and_not_taken_on_trust():
    assert len(vents(with_claimed_size(1_000_000)).readings) == 2
    assert "unpacks to more than 500 MB" in vents(with_claimed_size(limits.MAX_UNPACKED_BYTES)).fault.cause
    assert "fails its checksum" in vents(with_claimed_size(10)).fault.cause


def test_a_document_that_is_parsed_whole_has_a_lower_limit():
    assert "limit of 30 MB" in Read({"project.toml": b"#" * (limits.MAX_DOCUMENT_BYTES + 1)}).fault.cause


def test_bad_rows_past_those_listed_are_still_counted():
    log = vents_with("ch4_pct", *["?"] * (limits.MAX_FAULTS_LISTED + 5)).log
    assert (len(log.bad_rows), log.bad_row_count) == (10_000, 10_005)
