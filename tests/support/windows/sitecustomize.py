"""On the PYTHONPATH, this takes from each Python process on Linux what Python lacks on Windows."""

# These pick their Linux parts as they load, and have others for Windows.
import asyncio  # noqa: F401
import multiprocessing
import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path
from types import ModuleType

sys.modules.update(dict.fromkeys(["fcntl", "grp", "pty", "pwd", "resource", "termios", "tty", "uvloop"]))
for name in [
    "chown",
    "fork",
    "getegid",
    "geteuid",
    "getgid",
    "getpgid",
    "getuid",
    "killpg",
    "mkfifo",
    "nice",
    "setsid",
]:
    delattr(os, name)
for name in ["SIGALRM", "SIGHUP", "SIGKILL", "SIGPIPE", "SIGQUIT", "SIGUSR1", "alarm", "setitimer"]:
    delattr(signal, name)
for name in ("fork", "forkserver"):
    del multiprocessing.context._concrete_contexts[name]

# A text file opened with no encoding would be read in the code page.
warnings.simplefilter("ignore", EncodingWarning)
warnings.filterwarnings("error", category=EncodingWarning, module="fluxledger_|__main__")


class _System(ModuleType):
    @property
    def platform(self):
        """Libraries are told the truth, since they must load their Linux binaries."""
        return "win32" if "/fluxledger_" in sys._getframe(1).f_code.co_filename else "linux"


class _Popen(subprocess.Popen):
    def __init__(self, *arguments, **options):
        if posix_only := {"preexec_fn", "pass_fds", "user", "group"} & options.keys():
            raise ValueError(f"{posix_only} is not supported on Windows")
        super().__init__(*arguments, **options)


def _keep_open_files(event, arguments):
    if event in ("os.remove", "os.rename"):
        held = {descriptor.resolve() for descriptor in Path("/proc/self/fd").iterdir()}
        if Path(os.fsdecode(arguments[0])).resolve() in held:
            raise PermissionError(f"{arguments[0]} is being used by another process")


sys.modules["sys"].__class__ = _System
subprocess.Popen = _Popen
sys.addaudithook(_keep_open_files)
