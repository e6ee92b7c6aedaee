"""`fluxledger verify`: checks that a report recomputes to what it prints."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fluxledger_cli.failures import CommandError
from fluxledger_cli.options import AsJson
from fluxledger_cli.output import console, print_json

if TYPE_CHECKING:
    from fluxledger_schemas.verification import Verification

_STYLES = {"passed": "green", "failed": "bold red", "caution": "yellow", "skipped": "dim"}


def verify(
    file: Annotated[
        Path, typer.Argument(exists=True, dir_okay=False, help="A report's PDF.", show_default=False)
    ],
    trust: Annotated[
        list[Path] | None,
        typer.Option(
            exists=True,
            dir_okay=False,
            help="An authority's certificate, PEM or DER, that the report must be signed under. Repeatable.",
        ),
    ] = None,
    url: Annotated[
        str | None, typer.Option(help="A server whose ledger must hold the report's hash.")
    ] = None,
    token: Annotated[str | None, typer.Option(envvar="FLUXLEDGER_TOKEN", help="An API token for it.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check that a report recomputes to what it prints. Exit status 0 only if it does."""
    from fluxledger_calculation import engine
    from fluxledger_reporting.documents.signing import read_certificates
    from fluxledger_reporting.verification import verify_report
    from fluxledger_schemas.problems import BadInputError
    from fluxledger_schemas.verification import MAX_PDF_BYTES

    if url and not token:
        raise BadInputError("--url needs --token; a verifier's token will do")
    roots = [root for path in trust for root in read_certificates(path)] if trust else None
    with file.open("rb") as opened:
        pdf = opened.read(MAX_PDF_BYTES + 1)
    try:
        verification = verify_report(
            pdf,
            engine,
            trusted_roots=roots,
            ledger_hash_at=(lambda *entry: _hash_on_server(url, token, *entry)) if url else None,
            server_required=url is not None,
        )
    except BadInputError as error:
        raise BadInputError(f"{file}: {error}") from error
    (print_json if as_json else _show)(verification)
    if failed := [each for each in verification.checks if each.status == "failed"]:
        raise CommandError(
            f"{file} is NOT verified. {' '.join([failed[0].message, *failed[0].differences[:1]])}"
        )


def _hash_on_server(url: str, token: str | None, project_id: str, position: int) -> str | None:
    from fluxledger_client import ApiError, Client

    with Client(url, token) as client:
        try:
            return client.capture.ledger_hash(project_id, position)
        except ApiError as error:
            if error.status != 404:
                raise
            return None


def _show(verification: "Verification") -> None:
    from rich.table import Table

    period = verification.period
    days = f"{period.first_day} to {period.last_day}" if period else "ex ante estimate"
    console.print(verification.project_name, style="bold")
    console.print(f"{verification.methodology}, {days}, version {verification.issue.version}\n")
    checks = Table.grid(padding=(0, 2))
    checks.add_column(no_wrap=True)
    checks.add_column(overflow="fold")
    for each in verification.checks:
        checks.add_row(each.status, f"{each.title}. {each.message}", style=_STYLES[each.status])
        for difference in each.differences:
            checks.add_row("", f"- {difference}")
    console.print(checks)
    if verification.verified:
        console.print(
            f"\nVerified: the report recomputes to what it prints.{_totals(verification)}", style="bold"
        )
        console.print("\nThis does not prove:")
        for text in verification.not_proven:
            console.print(f"- {text}")


def _totals(verification: "Verification") -> str:
    if verification.reductions_tco2e is None:
        return ""
    reductions = f"\nReductions: {verification.reductions_tco2e:,.1f} tCO2e"
    if verification.creditable_tco2e is None:
        return f"{reductions} a year, on average."
    return f"{reductions}. Credits: {verification.creditable_tco2e:,}."
