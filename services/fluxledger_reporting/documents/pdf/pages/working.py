"""What a report prints of a calculation: its sections from the result down, and the annex's worked cases."""

from collections.abc import Iterable, Sequence

from fluxledger_reporting.documents.pdf.pages.cases import Case, cases
from fluxledger_reporting.documents.pdf.pages.passages import Entry, passages
from fluxledger_reporting.documents.pdf.pages.steps import OTHERS, RESULT, Step, Steps
from fluxledger_schemas.trace import Trace


class Working:
    def __init__(self, trace: Trace, roots: Sequence[str]) -> None:
        self.steps = Steps(trace, roots)
        self.sections = {each: passages(self.steps, each) for each in (RESULT, *roots, OTHERS)}
        self._passages = [each for section in self.sections.values() for each in section]
        printed = [step for each in self._passages for step in each.steps]
        #: By key, the step that replaces the fewest letters in its equation.
        self._stated = {step.key: step for step in sorted(printed, key=lambda step: len(step.replaced))[::-1]}
        self._explained: set[tuple[str, str]] = set()

    def stated_in(self, step: Step) -> str | None:
        """The other section that writes this equation out, where this step only replaces letters in it."""
        stated = self._stated[step.key]
        return stated.section if step.replaced and stated.section != step.section else None

    def is_empty(self, section: str) -> bool:
        """Whether it only adds up nothing."""
        figures = [each for step in self.steps.all if step.section == section for each in step.figures]
        given = (given for each in figures for given in each.inputs.values())
        return not any(each.value for each in figures) and all(
            isinstance(x, list) and not any(x) for x in given
        )

    def news(self, key: Iterable[Entry]) -> list[tuple[Entry, bool]]:
        """The entries that have a value or a symbol not met before, and whether it is that."""
        entries = [(each, (each.variable.symbol, each.variable.label) not in self._explained) for each in key]
        self._explained.update((each.variable.symbol, each.variable.label) for each, _ in entries)
        return [(each, is_new) for each, is_new in entries if is_new or each.value]

    def cases(self) -> list[Case]:
        """The annex explains its symbols anew."""
        self._explained.clear()
        return cases(self.steps, {step for each in self._passages for step in each.from_readings})
