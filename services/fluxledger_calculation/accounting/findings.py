"""Findings, deviations and declared conditions."""

from collections.abc import Iterable, Sequence
from typing import Unpack
from uuid import UUID

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.equations.recorder import Where
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.results import Condition, Finding, Severity
from fluxledger_schemas.trace import Place

#: A finding about more readings than this names the first of them; its message has the count.
MAX_READINGS_NAMED = 200

_ORDER = {"blocking": 0, "warning": 1, "info": 2}


class Findings:
    """A finding with a `cause` gets its effect in tonnes from a second run, without that cause."""

    def __init__(self, project: ProjectBase) -> None:
        self._reasons = {(entry.code, entry.quarter): entry.reason for entry in project.deviations}
        self._found: dict[tuple[str, str], tuple[Finding, Cause | None]] = {}

    def add(
        self,
        code: str,
        severity: Severity,
        message: str,
        *,
        readings: Sequence[UUID] = (),
        cause: Cause | None = None,
        effect_tco2e: float | None = None,
        **where: Unpack[Where],
    ) -> None:
        """The same code with the same message is listed once."""
        finding = Finding(
            code=code,
            severity=severity,
            message=message,
            place=Place(**where),
            readings=list(readings[:MAX_READINGS_NAMED]),
            effect_tco2e=effect_tco2e,
        )
        self._found.setdefault((code, message), (finding, cause))

    def extend(self, findings: Iterable[Finding]) -> None:
        self._found |= {
            (each.code, each.doubt.key if each.doubt else each.message): (each, None) for each in findings
        }

    def deviation(
        self,
        code: str,
        message: str,
        *,
        readings: Sequence[UUID] = (),
        cause: Cause | None = None,
        effect_tco2e: float | None = None,
        **where: Unpack[Where],
    ) -> None:
        """Blocking until the project records it, with a reason; then a warning."""
        quarter = where.get("quarter") if code == "quarter_incomplete" else None
        reason = self._reasons.get((code, quarter))  # type: ignore[arg-type]
        if reason is None:
            entry = f'`code = "{code}"`' + (f' and `quarter = "{quarter}"`' if quarter else "")
            message += (
                " If that can't be done, record it as a deviation, with the reason (in a project folder: "
                f"`[[deviations]]`, with {entry})."
            )
        severity: Severity = "blocking" if reason is None else "warning"
        self.add(code, severity, message, readings=readings, effect_tco2e=effect_tco2e, **where)
        finding, _ = self._found[code, message]
        self._found[code, message] = (
            finding.model_copy(update={"is_deviation": True, "reason": reason}),
            cause,
        )

    def condition(
        self, code: str, title: str, met: bool | None, evidence: str, remedy: str = ""
    ) -> Condition:
        """A condition of applicability. Failing it is blocking."""
        if met is False:
            self.add(code, "blocking", f"{evidence} {remedy}".strip())
        return Condition(code=code, title=title, met=met, evidence=evidence)

    def undeclared(self, key: str, code: str, title: str, severity: Severity = "blocking") -> Condition:
        """A condition whose declaration is missing."""
        self.add("undeclared", severity, f"The project does not declare `{key}`. Add it to [declarations].")
        return Condition(code=code, title=title, met=None, evidence="Not declared.")

    def with_causes(self) -> list[tuple[Finding, Cause | None]]:
        """The gravest first, and otherwise as found."""
        return sorted(self._found.values(), key=lambda pair: _ORDER[pair[0].severity])

    def listed(self) -> list[Finding]:
        return [finding for finding, _ in self.with_causes()]


def some_of(names: Iterable[object], most: int = 6) -> str:
    """For a message: "A, B and C", or "A, B and 12 more"."""
    texts = [str(name) for name in names]
    if len(texts) > most:
        texts = [*texts[: most - 1], f"{len(texts) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def counted(number: int, noun: str) -> str:
    """For a message: "1 well", "12 wells"."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
