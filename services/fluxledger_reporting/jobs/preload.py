"""Imported only by the process that `aside` forks from. Its children inherit the priority and the imports."""

import os
from importlib import import_module

_LOWEST_PRIORITY = 19

os.nice(_LOWEST_PRIORITY)
for _module in ("reports.rendering", "documents", "verification"):
    import_module(f"fluxledger_reporting.{_module}")
