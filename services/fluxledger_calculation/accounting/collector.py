"""A pause for Python's cycle collector, while a large structure with no cycles is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """As a trace grows, the collector walks it and the whole dossier again and again, and frees nothing.

    At 600,000 readings that was two fifths of the time. Where threads overlap, the one that paused it
    resumes it, so a busy service can't keep it off.
    """
    pausing = gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
