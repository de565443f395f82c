"""What every step of reading rows needs, and where it reports."""

from dataclasses import dataclass, field

from engine.intake.choices import Choices
from engine.intake.ledger import Ledger
from engine.intake.tables.table import Row
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.errors import Finding, Severity
from engine.model.message import Message, listed


@dataclass
class Context:
    choices: Choices
    vocabulary: Vocabulary
    ledger: Ledger
    has_warehouse: bool
    """Whether the settings give one."""
    findings: list[Finding] = field(default_factory=list)
    _tallies: dict[tuple[str, Severity, Message, Message | None], list[int]] = field(default_factory=dict)

    def tally(self, row: Row, severity: Severity, cause: Message, remedy: Message | None = None) -> None:
        """Report something that an export may hold by the hundred, once for each table."""
        self._tallies.setdefault((row.table.name, severity, cause, remedy), []).append(row.number)

    def all_findings(self) -> list[Finding]:
        tallied = [
            Finding(
                severity, cause if len(rows) == 1 else _on_rows(cause, sorted(rows)), remedy, file, min(rows)
            )
            for (file, severity, cause, remedy), rows in self._tallies.items()
        ]
        return sorted([*self.findings, *tallied], key=lambda finding: (finding.file, finding.row or 0))


def _on_rows(cause: Message, rows: list[int]) -> Message:
    return Message.counted(
        "{cause} ({count:,} row: {rows})",
        "{cause} ({count:,} rows: {rows})",
        count=len(rows),
        cause=cause,
        rows=listed(rows, 6),
    )
