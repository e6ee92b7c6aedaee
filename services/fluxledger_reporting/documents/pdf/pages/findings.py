"""Findings as a verifier weighs them: gathered by cause, and set against the materiality threshold."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fluxledger_schemas.results import Finding, Materiality, Severity

_SEVERITIES = ("blocking", "warning", "info")
_FEWEST_SHOWN, _MOST_SHOWN = 3, 40


@dataclass(frozen=True)
class Cause:
    """The findings of one code and severity, the costliest first."""

    code: str
    severity: Severity
    findings: list[Finding]

    @property
    def effect_tco2e(self) -> float | None:
        known = [finding.effect_tco2e for finding in self.findings if finding.effect_tco2e is not None]
        return sum(known) if known else None

    def split(self, materiality: Materiality | None) -> tuple[list[Finding], "Cause"]:
        """Those that a report shows, which are the first few and the material ones, and the rest."""
        material = (
            sum(materiality.is_exceeded_by(f.effect_tco2e) for f in self.findings) if materiality else 0
        )
        count = min(max(material, _FEWEST_SHOWN), _MOST_SHOWN)
        count += len(self.findings) == count + 1
        return self.findings[:count], Cause(self.code, self.severity, self.findings[count:])


def unconfirmed(findings: Iterable[Finding]) -> list[Finding]:
    return [each for each in findings if not (each.doubt and each.reason)]


def by_cause(findings: Iterable[Finding]) -> list[Cause]:
    groups: defaultdict[tuple[str, Severity], list[Finding]] = defaultdict(list)
    for finding in sorted(findings, key=lambda finding: -abs(finding.effect_tco2e or 0)):
        groups[finding.code, finding.severity].append(finding)
    causes = [Cause(code, severity, group) for (code, severity), group in groups.items()]
    return sorted(
        causes, key=lambda cause: (_SEVERITIES.index(cause.severity), -abs(cause.effect_tco2e or 0))
    )
