"""Imported only by the process that `aside` forks from. Its children inherit the priority and the imports."""

import os
from importlib import import_module

#: A quarter of a core beside one busy process. At 19 it would get 1.5%, and a busy machine no report.
_NICENESS = 5

os.nice(_NICENESS)
for _module in ("reports.rendering", "documents", "verification"):
    import_module(f"fluxledger_reporting.{_module}")
