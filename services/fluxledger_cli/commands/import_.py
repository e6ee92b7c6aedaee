"""`fluxledger import`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import AsJson
from fluxledger_cli.reading import Closures, Reader, reading_option, reads_files


class Changed(StrEnum):
    HOLD = "hold"
    CORRECT = "correct"
    ADD = "add"


@reads_files
def import_(
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="FOLDER | FILE...", help="A project folder, or files for --project.", show_default=False
        ),
    ],
    reader: Reader,
    url: Annotated[str | None, typer.Option(envvar="FLUXLEDGER_URL", help="Where the server is.")] = None,
    token: Annotated[str | None, typer.Option(envvar="FLUXLEDGER_TOKEN", help="An API token.")] = None,
    project: Annotated[
        str | None, typer.Option(metavar="ID", help="The project that the files are for.")
    ] = None,
    dry_run: Annotated[
        bool,
        typer.Option(
            "--dry-run",
            help="Store nothing; show how it would be read, and its effect. A folder needs no server.",
        ),
    ] = False,
    changed: Annotated[
        Changed,
        typer.Option(help="For a row that has changed: leave it out, correct its reading, or count both."),
    ] = Changed.HOLD,
    reason: Annotated[str | None, typer.Option(help="Why, for the ledger; a correction needs one.")] = None,
    overwrite: Annotated[
        bool,
        typer.Option("--overwrite", help="Let the folder's set-up replace what was changed in the office."),
    ] = False,
    table: Annotated[str | None, reading_option("--table", "NAME", "Which table the files hold.")] = None,
    closures: Closures = None,
    save_mapping: Annotated[
        str | None,
        reading_option("--save-mapping", "NAME", "Keep these options, for files with the same headers."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Create or update a project from its folder, or add files to one. All or nothing, and safe to repeat."""
    from fluxledger_cli.importing.run import Job
    from fluxledger_cli.importing.showing import show_outcome
    from fluxledger_files.faults import refuse_faults
    from fluxledger_schemas.imports import ImportOptions

    options = reader.options(
        ImportOptions,
        table=table,
        dry_run=dry_run,
        changed_rows=changed.value,
        reason=reason,
        overwrite=overwrite,
    )
    outcome = Job.of(paths, project, options, closures).run(url, token, save_mapping)
    show_outcome(outcome, as_json=as_json)
    refuse_faults(outcome, skip_bad_rows=options.skip_bad_rows)
