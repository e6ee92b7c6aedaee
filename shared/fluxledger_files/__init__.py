"""Reads project folders, spreadsheets and instruments' files as people really have them."""

from fluxledger_files.folder import read_chamber_series, read_folder
from fluxledger_schemas.imports import ReadOptions

__all__ = ["ReadOptions", "read_chamber_series", "read_folder"]
