"""What became of every row, as a sum that can be held against the shop system."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, get_args

from engine.intake.tables.table import Row, Table

Fate = Literal[
    "planned",
    "line",
    "status",
    "pickup",
    "date",
    "hidden",
    "repeated",
    "outside",
    "unplaced",
    "faulty",
    "no-data",
]
"""`planned` is the first row of a stop and `line` a further one. `no-data` is a total or a heading."""
FATES: tuple[Fate, ...] = get_args(Fate)


@dataclass
class Account:
    table: Table
    fates: dict[int, tuple[Fate, str]] = field(default_factory=dict)
    """By row number, with the word or the date that decided."""

    @property
    def counts(self) -> dict[Fate, int]:
        counts = Counter(fate for fate, _ in self.fates.values())
        return {fate: counts[fate] for fate in FATES if counts[fate]}

    def rows(self, fate: Fate) -> list[Row]:
        return [row for row in self.table.rows if self.fates[row.number][0] == fate]

    def reasons(self, fate: Fate) -> Counter[str]:
        return Counter(reason for own, reason in self.fates.values() if own == fate and reason)


class Ledger:
    def __init__(self, tables: Iterable[Table]) -> None:
        self._accounts = {table: Account(table) for table in tables}

    def enter(self, rows: Iterable[Row], fate: Fate, reason: str = "") -> None:
        for row in rows:
            fates = self._accounts[row.table].fates
            if row.number in fates:
                raise RuntimeError(
                    f"Row {row.number} of {row.table.name} is both {fates[row.number][0]} and {fate}"
                )
            fates[row.number] = fate, reason

    def close(self) -> list[Account]:
        for table, account in self._accounts.items():
            if lost := [row.number for row in table.rows if row.number not in account.fates]:
                raise RuntimeError(f"Nothing became of the rows {lost[:9]} of {table.name}")
        return list(self._accounts.values())
