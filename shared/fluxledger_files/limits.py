"""What the reader refuses, each well above what a project brings."""

MAX_FILES = 200
MAX_FILE_BYTES = 200_000_000
#: For project.toml, mappings, outlines and instruments' JSON, which are parsed whole.
MAX_DOCUMENT_BYTES = 30_000_000
#: For an export's history, where a withdrawn import of 100,000 rows takes about 65 MB.
MAX_HISTORY_BYTES = 150_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 500
MAX_LINE_CHARACTERS = 100_000
MAX_SHEETS = 200
MAX_UNPACKED_BYTES = 500_000_000
#: From A1 to the last value, over all sheets: that whole rectangle is held in memory.
MAX_WORKBOOK_CELLS = 8_000_000
MAX_TITLE_ROWS = 100
MAX_FAULTS_LISTED = 10_000
