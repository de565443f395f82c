"""Whether a row's status, refund and way of delivery leave anything for a van to do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from engine.intake.ledger import Fate
from engine.intake.sheet import EXCEL_ERRORS
from engine.intake.stops.context import Context, listed
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import normalise
from engine.model.errors import Finding
from engine.model.message import Message

ORDER_LISTS = {
    "cancelled": "cancelled",
    "status": "orders",
    "line_status": "orders",
    "payment": "payments",
    "refund": "refunds",
    "order_refund": "refunds",
    "method": "methods",
}
RETURN_LISTS = {"status": "returns", "method": "return_methods"}
"""By field, the list of words.toml that judges it."""
METHODS = ("methods", "return_methods")
OF_ONE_LINE = ("line_status", "refund")
"""The others speak for the whole order, even where only its first line shows them."""
STAGES = {"not_yet": 0, "plan": 1, "leave_out": 2}
"""An order goes through these in turn, so of two exports the one with the higher stage is the later."""


class Word(NamedTuple):
    list_name: str
    header: str
    text: str

    @property
    def key(self) -> tuple[str, str]:
        """In `Choices.statuses`."""
        return self.list_name, normalise(self.text)


class Verdict(NamedTuple):
    stage: int
    fate: Fate | None
    """None if the row is planned."""
    words: tuple[Word, ...]
    """Those that leave it out, or all of a planned row's."""

    @property
    def reason(self) -> str:
        return self.words[0].text


@dataclass(frozen=True)
class StatusCount:
    word: Word
    rows: int
    is_planned: bool
    is_known: bool
    """To the lists of words."""
    is_open: bool
    """Neither those nor the user have decided."""


class StatusJudge:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._counts: Counter[Word] = Counter()
        self._first_rows: dict[Word, Row] = {}
        self._columns = cache(self._status_columns)
        self._stage = cache(self._find_stage)

    def verdicts(self, rows: Sequence[Row]) -> dict[Row, Verdict]:
        """For the rows of one order."""
        blocks: dict[tuple[Table, int], list[Row]] = {}
        for row in rows:
            blocks.setdefault((row.table, row.block), []).append(row)
        verdicts: dict[Row, Verdict] = {}
        for (table, _), lines in blocks.items():
            words: dict[Row, list[Word]] = {row: [] for row in lines}
            for column, list_name, is_shared in self._columns(table):
                shown = {row.texts[column] for row in lines} - PLACEHOLDERS
                shared = next(iter(shown)) if is_shared and len(shown) == 1 else ""
                for row in lines:
                    if text := row.texts[column] if row.texts[column] in shown else shared:
                        words[row].append(self._word(list_name, table.headers[column], text))
            verdicts |= {row: self._verdict(own) for row, own in words.items()}
        return verdicts

    def count(self, row: Row, verdict: Verdict) -> None:
        for word in verdict.words:
            self._counts[word] += 1
            self._first_rows.setdefault(word, row)

    def counts(self) -> list[StatusCount]:
        return [
            StatusCount(
                word,
                rows,
                is_planned=self._stage(word) == STAGES["plan"],
                is_known=(is_known := self._known(word) is not None),
                is_open=not is_known and self._chosen(word) is None,
            )
            for word, rows in self._counts.most_common()
        ]

    def warnings(self) -> Iterator[Finding]:
        unknown: dict[tuple[Table, str], list[StatusCount]] = {}
        for count in self.counts():
            if count.is_open:
                unknown.setdefault((self._first_rows[count.word].table, count.word.header), []).append(count)
        for (table, header), counts in unknown.items():
            words = listed([f"{count.word.text[:40]} ({count.rows})" for count in counts])
            yield table.finding(
                "warning",
                Message(
                    "“{column}” has statuses that are not known, and were planned: {words}.",
                    column=header,
                    words=words,
                ),
                Message("Decide under “Statuses”, or with --plan-status and --leave-status."),
                min(self._first_rows[count.word].number for count in counts),
            )

    def _status_columns(self, table: Table) -> list[tuple[int, str, bool]]:
        lists = RETURN_LISTS if table.kind == "returns" else ORDER_LISTS
        return [
            (column, list_name, field not in OF_ONE_LINE)
            for field, list_name in lists.items()
            for column in table.columns.get(field, ())
        ]

    def _word(self, list_name: str, header: str, text: str) -> Word:
        """Each time of cancelling is the one word of its header."""
        is_cancelled = list_name == "cancelled" and text not in self._context.vocabulary.values["no"]
        return Word(list_name, header, header if is_cancelled else text)

    def _known(self, word: Word) -> str | None:
        if word.list_name == "cancelled":
            return "leave_out" if word.text == word.header else "plan"
        verdict = (
            None if word.text in EXCEL_ERRORS else self._context.vocabulary.verdict(word.list_name, word.text)
        )
        return verdict or ("plan" if word.list_name in METHODS else None)

    def _chosen(self, word: Word) -> bool | None:
        chosen = self._context.choices.statuses
        return chosen.get(("", word.key[1]), chosen.get(word.key))

    def _find_stage(self, word: Word) -> int:
        if (chosen := self._chosen(word)) is not None:
            return STAGES["plan" if chosen else "leave_out"]
        return STAGES[self._known(word) or "plan"]

    def _verdict(self, words: list[Word]) -> Verdict:
        if not (against := tuple(word for word in words if self._stage(word) != STAGES["plan"])):
            return Verdict(STAGES["plan"], None, tuple(words))
        fate: Fate = "pickup" if against[0].list_name in METHODS else "status"
        return Verdict(max(map(self._stage, against)), fate, against)
