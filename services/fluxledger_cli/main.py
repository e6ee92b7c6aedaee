"""The `fluxledger` command: lists the commands, and turns failures into exit statuses."""

import atexit
import gc
import sys
from importlib import import_module

import typer

from fluxledger_cli.failures import explain_failure
from fluxledger_cli.output import print_any_character

#: Each is a function of that name, in the module of that name under `commands`.
_COMMANDS = {
    "Run": ("demo", "serve", "token", "first_admin"),
    "Work on a project folder, with no server": (
        "init",
        "calculate",
        "estimate",
        "advise",
        "plan",
        "layout",
        "report",
        "verify",
        "flux",
        "template",
    ),
    "Talk to a server": ("import_", "export", "check_ledger"),
    "Look after the data": ("backup", "restore", "move"),
}

app = typer.Typer(
    help="Methane monitoring, from a field reading to a report that recomputes.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

for _panel, _names in _COMMANDS.items():
    for _name in _names:
        _command = getattr(import_module(f"fluxledger_cli.commands.{_name}"), _name)
        app.command(_name.strip("_").replace("_", "-"), rich_help_panel=_panel)(_command)


@app.callback()
def _group() -> None:
    pass


def main() -> None:
    # Left alone, Python spends a quarter of a start, and half a second of an exit, looking for garbage among
    # what was imported.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    print_any_character()
    try:
        app()
    except Exception as error:
        failure = explain_failure(error)
        if failure is None:
            raise
        print(f"fluxledger: {failure.message}", file=sys.stderr)
        sys.exit(failure.exit_status)
