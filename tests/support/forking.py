"""Starts a service's process as a fork of one that has done the imports, which are most of a start's time.

Tests of `serve`, of the other commands and of the installed wheel start their processes cold.
"""

import gc
import multiprocessing
import os
import sys

_PRELOADED = [
    __name__,
    "fluxledger_cli.main",
    "fluxledger_cli.launcher.single",
    "fluxledger_calculation.app",
    "fluxledger_capture.app",
    "fluxledger_reporting.app",
]


class Fork:
    """Answers as a `subprocess.Popen` does, and has a session of its own."""

    def __init__(self, command, env, log_path):
        processes = multiprocessing.get_context("forkserver")
        processes.set_forkserver_preload(_PRELOADED)
        is_set_up, tell = processes.Pipe(duplex=False)
        self._process = processes.Process(target=_run, args=(command, env, log_path, tell))
        with is_set_up:
            with tell:
                self._process.start()
            # Until then, a signal to its group would miss it, and its log is not there to read.
            is_set_up.recv()
        self.pid, self.kill, self.terminate = self._process.pid, self._process.kill, self._process.terminate

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        return self.poll()


def _run(command, env, log_path, tell):
    from fluxledger_cli.main import main

    gc.freeze()
    os.setsid()
    with log_path.open("ab") as log:
        for stream in (1, 2):
            os.dup2(log.fileno(), stream)
    os.environ.clear()
    os.environ.update(env)
    sys.argv = command
    with tell:
        tell.send(True)
    main()
