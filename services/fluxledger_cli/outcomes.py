"""How the commands that calculate print tonnes and findings."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.padding import Padding
from rich.text import Text

from fluxledger_cli.output import console

if TYPE_CHECKING:
    from fluxledger_schemas.results import Finding

_STYLES = {"blocking": "bold red", "warning": "yellow", "info": "dim"}
_CONFIRMING = """
If it is right, add this to project.toml:
  [[confirmations]]
  findings = ["{key}"]
  reason = "what you checked it against\""""


def tonnes(value: float) -> str:
    return f"{value:z,.1f}"


def print_findings(findings: Sequence["Finding"]) -> None:
    console.print("Findings" if findings else "No findings.", style="bold")
    for finding in findings:
        effect_tco2e = finding.effect_tco2e or 0
        verb = "adds" if effect_tco2e < 0 else "costs"
        cost = f"  ({verb} {tonnes(abs(effect_tco2e))} tCO2e)" if effect_tco2e else ""
        console.print(
            Text.assemble("\n  ", (finding.severity, _STYLES[finding.severity]), f"  {finding.code}{cost}")
        )
        reason = f"\nRecorded reason: {finding.reason}" if finding.reason else ""
        if finding.doubt and not finding.reason:
            reason = _CONFIRMING.format(key=finding.doubt.key)
        console.print(Padding(Text(finding.message + reason), (0, 0, 0, 4), expand=False))
