"""Reads project folders, spreadsheets and instruments' files as people really have them, and writes them.

Only the names listed here are public.
"""

from fluxledger_files.folder import read_chamber_series, read_folder
from fluxledger_files.writing import TABLE_NAMES, csv_bytes, folder_files, table_csv, write_folder
from fluxledger_schemas.imports import ReadOptions

__all__ = [
    "TABLE_NAMES",
    "ReadOptions",
    "csv_bytes",
    "folder_files",
    "read_chamber_series",
    "read_folder",
    "table_csv",
    "write_folder",
]
