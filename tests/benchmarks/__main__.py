"""`python -m tests.benchmarks [NAME ...]`: runs every benchmark, or those named, and prints their ratios."""

import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

#: Needs a server that we don't install, so it runs only when named.
OPTIONAL = {"kinto"}


def main(names):
    missed = 0
    for name in names:
        with TemporaryDirectory(prefix="fluxledger-benchmark-") as folder:
            ratios = import_module(f"tests.benchmarks.{name}").measure(Path(folder))
        for ratio in ratios:
            target = (
                f"at most {ratio.at_most:g}" if ratio.at_most is not None else f"at least {ratio.at_least:g}"
            )
            print(
                f"{'ok    ' if ratio.holds else 'MISSED'} {ratio.value:7.2f}  ({target})  {ratio.name}: "
                f"{_figure(ratio.measured)} beside {_figure(ratio.beside)} {ratio.unit}",
                flush=True,
            )
            missed += not ratio.holds
    return 1 if missed else 0


def _figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _all_names():
    files = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    return [file.stem for file in files if "\ndef measure(" in file.read_text() and file.stem not in OPTIONAL]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or _all_names()))
