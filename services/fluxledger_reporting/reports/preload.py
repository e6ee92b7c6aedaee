"""Imported only by the process that `aside` forks from. Its children inherit the priority and the imports."""

import gc
import os
from importlib import import_module

from fluxledger_reporting.documents.pdf.pango import has_pango

#: A quarter of a core beside one busy process. At 19 it would get 1.5%, and a busy machine no report.
_NICENESS = 5

os.nice(_NICENESS)
# Laying out pages makes millions of objects, and frees few until it ends.
gc.set_threshold(20_000)
for _module in ("reports.rendering", "documents.pdf", "documents.verification"):
    import_module(f"fluxledger_reporting.{_module}")
if has_pango():
    import_module("fluxledger_reporting.documents.verification.pages")
gc.freeze()
