"""Whether a row's status, refund and way of delivery leave anything for a van to do."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from engine.intake.ledger import Fate
from engine.intake.sheet import EXCEL_ERRORS
from engine.intake.stops.cells import has_own_place
from engine.intake.stops.context import Context
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import Vocabulary, normalise, statuses_in
from engine.model.errors import Finding
from engine.model.message import Message, listed

ORDER_LISTS = {
    "cancelled": "cancelled",
    "status": "orders",
    "line_status": "orders",
    "payment": "payments",
    "refund": "refunds",
    "order_refund": "refunds",
    "is_pickup": "is_pickup",
    "method": "methods",
    "leave_if_yes": "leave_if_yes",
    "leave_if_no": "leave_if_no",
}
RETURN_LISTS = {
    "status": "returns",
    "method": "return_methods",
    "waybill": "waybill",
    "leave_if_yes": "leave_if_yes",
    "leave_if_no": "leave_if_no",
}
"""By field, the list of words.toml that judges it."""
METHODS = ("methods", "return_methods", "is_pickup")
FLAGS = dict.fromkeys(("cancelled", "is_pickup", "leave_if_yes", "leave_if_no"), "leave_out") | {
    "waybill": "done"
}
"""The lists that have no words, each with its verdict on a row whose flag is raised."""
OF_ONE_LINE = ("line_status", "refund", "leave_if_yes", "leave_if_no")
"""The others speak for the whole order, even where only its first line shows them."""
STAGES = {"not_yet": 0, "plan": 1, "leave_out": 2, "done": 2}
"""An order goes through these in turn, so of two exports the one with the higher stage is the later."""


class Word(NamedTuple):
    list_name: str
    header: str
    text: str

    @property
    def key(self) -> tuple[str, str]:
        """Return its key in `Choices.statuses`."""
        return self.list_name, normalise(self.text)


class Verdict(NamedTuple):
    stage: int
    fate: Fate | None
    """None if the row is planned."""
    words: tuple[Word, ...]
    """Those that leave it out, or all of a planned row's."""
    is_done: bool = False
    """Whether it is left out only as it is shipped or finished."""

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


def is_raised(flag: str, text: str, vocabulary: Vocabulary) -> bool:
    """Whether a cell that holds something leaves its row out. Anything but "no" is a yes."""
    return (text in vocabulary.values["no"] or not text.strip("0-:. ")) == (flag == "leave_if_no")


def is_in_use(row: Row, context: Context) -> bool:
    """Whether a row of stock, a store or a van counts. One that does not is entered in the ledger."""
    table, vocabulary = row.table, context.vocabulary
    if not table.has("status", *FLAGS):
        return True
    cells = (
        (field, table.headers[column], row.texts[column])
        for field in ("status", "leave_if_yes", "leave_if_no")
        for column in table.columns.get(field, ())
        if row.texts[column] not in PLACEHOLDERS
    )
    for field, header, text in cells:
        is_status = field == "status"
        if text in vocabulary.values["unavailable"] if is_status else is_raised(field, text, vocabulary):
            context.ledger.enter([row], "status", text if is_status else f"{header}: {text}")
            return False
        if (
            is_status
            and table.kind == "stock"
            and table.has("stock")
            and text not in vocabulary.values["available"]
        ):
            cause = Message("The status “{word}” is not known, so this stock was counted.", word=text[:100])
            context.tally(row, "warning", cause, Message("If it cannot be sold, delete its rows."))
    return True


class StatusJudge:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._counts: Counter[Word] = Counter()
        self._first_rows: dict[Word, Row] = {}
        self._columns = cache(self._status_columns)
        self._titles = cache(self._title_words)
        self._known = cache(self._look_up)
        self._stage = cache(self._find_stage)

    def verdicts(self, rows: Sequence[Row]) -> dict[Row, Verdict]:
        """Return the verdict on each row of one order."""
        blocks: dict[tuple[Table, int], list[Row]] = {}
        for row in rows:
            blocks.setdefault((row.table, row.block), []).append(row)
        verdicts: dict[Row, Verdict] = {}
        for (table, _), lines in blocks.items():
            words: dict[Row, list[Word]] = {row: list(self._titles(table)) for row in lines}
            heads = [row for row in lines if has_own_place(row)] if len(lines) > 1 else lines
            for column, list_name, is_shared in self._columns(table):
                shown = {row.texts[column] for row in heads or lines[:1]} - PLACEHOLDERS
                shared = next(iter(shown)) if is_shared and len(shown) == 1 else ""
                for row in lines:
                    own = row.texts[column]
                    text = own if own not in PLACEHOLDERS else "" if row in heads else shared
                    word = text and self._word(list_name, table.headers[column], text)
                    if word and not self._pays_on_delivery(row, word):
                        words[row].append(word)
            verdicts |= {row: self._verdict(own) for row, own in words.items()}
        return verdicts

    def tests_by_column(self, table: Table) -> dict[int, Callable[[str], bool]]:
        """Return, for each column of statuses, a test of whether a text in it leaves its row in."""

        def is_planned(list_name: str, header: str, text: str) -> bool:
            return text in PLACEHOLDERS or self._stage(self._word(list_name, header, text)) == STAGES["plan"]

        return {at: partial(is_planned, name, table.headers[at]) for at, name, _ in self._columns(table)}

    def count(self, row: Row, verdict: Verdict) -> None:
        if verdict.fate and self.names_a_return(verdict.words[0]):
            cause = Message("This row is a return, and was left out of the orders.")
            self._context.tally(row, "warning", cause, Message("Give it in the returns file."))
        for word in verdict.words:
            self._counts[word] += 1
            self._first_rows.setdefault(word, row)

    def names_a_return(self, word: Word) -> bool:
        return word.list_name == "methods" and self._context.vocabulary.table_named(word.text) == "returns"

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

    def _title_words(self, table: Table) -> list[Word]:
        """Return the statuses in a sheet's title. A workbook may keep its cancelled orders on a sheet called so."""
        text = re.sub(r"订单|orders?", "", table.sheet.title, flags=re.IGNORECASE).strip()
        words = (
            Word(name, table.sheet.title, text)
            for name in ("orders", "methods")
            if text and table.kind == "orders"
        )
        return [word for word in words if self._known(word) in ("not_yet", "leave_out", "done")]

    def _pays_on_delivery(self, row: Row, word: Word) -> bool:
        is_unpaid = self._known(word) == "not_yet" and (
            word.list_name == "payments" or len(statuses_in(word.text)) > 1
        )
        return is_unpaid and any(
            text in self._context.vocabulary.values["cash_on_delivery"] for text in row.texts
        )

    def _word(self, list_name: str, header: str, text: str) -> Word:
        """Return a cell's status.

        In a column that only flags rows, such as a time of cancelling, the header is the status.
        """
        is_flagged = list_name in FLAGS and is_raised(list_name, text, self._context.vocabulary)
        return Word(list_name, header, header if is_flagged else text)

    def _look_up(self, word: Word) -> str | None:
        if word.list_name in FLAGS:
            return FLAGS[word.list_name] if word.text == word.header else "plan"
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
        known = self._known(word) or "plan"
        return STAGES["plan" if known == "done" and self._context.choices.is_past_day else known]

    def _verdict(self, words: list[Word]) -> Verdict:
        if not (against := tuple(word for word in words if self._stage(word) != STAGES["plan"])):
            return Verdict(STAGES["plan"], None, tuple(words))
        is_pickup = against[0].list_name in METHODS and not self.names_a_return(against[0])
        fate: Fate = "pickup" if is_pickup else "status"
        is_done = all(self._known(word) == "done" for word in against)
        return Verdict(max(map(self._stage, against)), fate, against, is_done)
