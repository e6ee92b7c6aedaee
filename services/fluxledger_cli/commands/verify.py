"""`fluxledger verify`: checks that a report recomputes to what it prints."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from uuid import UUID

import typer

from fluxledger_cli.failures import CommandError
from fluxledger_cli.options import AsJson
from fluxledger_cli.output import console, print_json

if TYPE_CHECKING:
    from fluxledger_client import Client
    from fluxledger_schemas.verification import Verification

NOT_ALL_CHECKS_RAN = 3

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
        str | None,
        typer.Option(help="A server that must hold the report's ledger, and have made the report."),
    ] = None,
    token: Annotated[str | None, typer.Option(envvar="FLUXLEDGER_TOKEN", help="An API token for it.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check that a report recomputes to what it prints. Exit status 0 only if it does.

    It is 1 if a check fails, and 3 if none fails but this machine can't run them all.
    """
    from fluxledger_calculation import engine
    from fluxledger_client import Client
    from fluxledger_reporting.documents.pdf.signing import read_certificates
    from fluxledger_reporting.documents.verification import verify_report
    from fluxledger_schemas.problems import BadInputError
    from fluxledger_schemas.verification import MAX_PDF_BYTES

    if url and not token:
        raise BadInputError("--url needs --token; a verifier's token will do")
    roots = [root for path in trust for root in read_certificates(path)] if trust else None
    with file.open("rb") as opened:
        pdf = opened.read(MAX_PDF_BYTES + 1)
    try:
        with ExitStack() as stack:
            asks = _asks_of(stack.enter_context(Client(url, token))) if url else {}
            verification = verify_report(pdf, engine, trusted_roots=roots, **asks)
    except BadInputError as error:
        raise BadInputError(f"{file}: {error}") from error
    (print_json if as_json else _show)(verification)
    if failed := [each for each in verification.checks if each.status == "failed"]:
        raise CommandError(
            f"{file} is NOT verified. {' '.join([failed[0].message, *failed[0].differences[:1]])}"
        )
    if verification.could_not_run:
        raise typer.Exit(NOT_ALL_CHECKS_RAN)


def _asks_of(client: "Client") -> dict[str, Any]:
    from fluxledger_reporting.documents.verification import OnRecord, unless_absent

    capture, reporting = client.capture, client.reporting

    def report_on_record(report_id: UUID) -> OnRecord | None:
        report = unless_absent(lambda: reporting.report(report_id))
        if report is None or report.status != "ready":
            return None
        return OnRecord(report, unless_absent(lambda: reporting.report_result(report_id)))

    return {
        "ledger_hash_at": lambda *entry: unless_absent(lambda: capture.ledger_hash(*entry)),
        "report_on_record": report_on_record,
        "server_required": True,
    }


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
        verdict = "Verified: the report recomputes to what it prints."
    elif any(each.status == "failed" for each in verification.checks):
        return
    else:
        verdict = (
            "Partly checked: no check failed, but this machine could not check the pages. Compare the totals "
            "that they print with these, or check the report on a machine that has Pango."
        )
    console.print(f"\n{verdict}{_totals(verification)}", style="bold")
    if verification.by_todays_rules:
        console.print(
            "Caution: it was made by earlier rules. See above for what today’s give.", style="yellow"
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
