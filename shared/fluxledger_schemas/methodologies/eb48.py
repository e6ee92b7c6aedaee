"""EB48-13: the methane fraction of landfill gas, from periodic measurements."""

from typing import Literal

from fluxledger_schemas.project import ProjectBase


class Eb48Project(ProjectBase):
    methodology: Literal["EB48-13"]
