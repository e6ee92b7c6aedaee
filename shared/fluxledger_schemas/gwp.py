"""Which set of warming potentials holds when. The calculation and the workbook both go by it."""

from fluxledger_schemas.project import GwpSet


def set_of_year(year: int) -> GwpSet:
    return "SAR" if year <= 2012 else "AR4" if year <= 2020 else "AR5"
