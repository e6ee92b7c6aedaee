"""The process that runs the reporting service's jobs."""

import signal


def run() -> None:
    """Run jobs until SIGTERM."""
    stop = {signal.SIGTERM, signal.SIGINT}
    signal.pthread_sigmask(signal.SIG_BLOCK, stop)
    signal.sigwait(stop)
