"""What can go wrong, by whose fault."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.model.message import Message

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Finding:
    """Something that the user should know about their input. Rows count as in a spreadsheet."""

    severity: Severity
    cause: Message
    remedy: Message | None = None
    file: str = ""
    row: int | None = None
    value: str = ""

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, f"row {self.row}" if self.row else "") if part)
        return " ".join(str(part) for part in (where and f"{where}:", self.cause, self.remedy) if part)


class InputError(ValueError):
    """The user's files or settings cannot be used. `findings` holds every problem."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def input_error(
    cause: Message, remedy: Message | None = None, file: str = "", row: int | None = None
) -> InputError:
    return InputError([Finding("error", cause, remedy, file, row)])


class PlanError(RuntimeError):
    """A solver made a plan that the checker rejects: a fault in StoreRoute, not in the input."""
