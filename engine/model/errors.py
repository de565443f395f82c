"""What can go wrong, by whose fault."""

from collections.abc import Collection, Iterable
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


def too_new(file: str = "") -> InputError:
    cause = Message("This file was written by a newer version of StoreRoute.")
    return input_error(cause, Message("Update StoreRoute to open it."), file)


def bad_setting(name: str, value: object, remedy: Message) -> Finding:
    cause = Message("The setting {name} cannot be “{value}”.", name=name, value=str(value))
    return Finding("error", cause, remedy, value=name)


def check_choice(name: str, value: str, options: Collection[str]) -> None:
    if value not in options:
        raise InputError([bad_setting(name, value, Message("Use {options}.", options=", ".join(options)))])


def check_positive(name: str, value: float | None) -> None:
    if value is not None and not 0 < value < float("inf"):
        raise InputError([bad_setting(name, value, Message("Use a number above 0."))])


class PlanError(RuntimeError):
    """A solver made a plan that the checker rejects: a fault in StoreRoute, not in the input."""


def refuse(faults: Iterable[Message]) -> None:
    """Raise `InputError` with these faults, if there are any."""
    if findings := [Finding("error", fault) for fault in faults]:
        raise InputError(findings)
