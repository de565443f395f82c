"""Read what became of a day's stops from a file."""

from collections import defaultdict
from datetime import date

from engine.intake.formats import read_sheets
from engine.intake.numbers import BadValue
from engine.intake.record_table import Record
from engine.intake.sheet import Source, unprotected
from engine.intake.stop_ids import StopIds
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.times import Unreadable, parse_times
from engine.model.day import Day
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message, listed
from engine.model.place import Key, Kind
from engine.outcomes.outcome import Outcome, OutcomesRead, Result
from engine.outcomes.outcome_table import OutcomeTable, outcome_tables
from engine.outcomes.words import is_known_status, result_named

AMONG_ROWS: tuple[Result | None, ...] = ("cancelled", None, "failed", "done")
"""The last of these decides: an order goes on if only one line is cancelled, and a second attempt may succeed."""
AMONG_STATUSES: tuple[Result | None, ...] = (None, "failed", "cancelled", "done")
"""Likewise for one row. An order that failed and was then cancelled needs no second attempt."""
OTHER_STOP = Message("These rows name no stop of this day, and were passed over.")
NO_RESULT = Message("These rows do not say yet whether the stop was done.")
UNKNOWN_STATUS = Message("These rows have a status that is not known, and were passed over.")
OTHER_DATE = Message("These times are of another day, and were not used.")
BAD_TIME = Message("These times cannot be read, and were not used.")
DISAGREEING = Message(
    "These rows give another outcome than an earlier one for their stop. “Done” counts before “failed”."
)


def read_outcomes(source: Source, day: Day, driven_on: date | None = None) -> OutcomesRead:
    """Return the outcomes in a file, and what to say of it. Raises `InputError` with every bad row."""
    reader, sheets = _Reader(day, driven_on), read_sheets(source)
    tables = outcome_tables(sheets, source.name, reader.stops)
    for table in tables:
        reader.read(table)
    if reader.errors:
        raise InputError(reader.errors)
    if not reader.said and (reader.remarks or any(table.exported_kind for table in tables)):
        raise input_error(
            Message("No row of this file is a stop of this day."),
            Message("Check that the file is of this day, and has the same order numbers."),
            source.name,
        )
    remarks = [
        Finding(
            "warning",
            Message.counted(
                "{cause} ({count:,} row: {rows})",
                "{cause} ({count:,} rows: {rows})",
                count=len(rows),
                cause=cause,
                rows=listed(rows, 6),
            ),
            None,
            file,
            rows[0],
        )
        for (file, cause), rows in reader.remarks.items()
    ]
    unread = [sheet for sheet in sheets if all(table.sheet is not sheet for table in tables)]
    remarks += (
        Finding("warning", Message("This sheet has no outcomes, and was not read."), file=each.name)
        for each in unread
    )
    return OutcomesRead({key: outcome for key, outcome in reader.said.items() if outcome}, remarks)


class _Reader:
    def __init__(self, day: Day, driven_on: date | None) -> None:
        self.stops, self.driven_on = StopIds(day), driven_on
        self.said: dict[Key, Outcome | None] = {}
        self.errors: list[Finding] = []
        self.remarks: dict[tuple[str, Message], list[int]] = defaultdict(list)

    def read(self, table: OutcomeTable) -> None:
        for record in table.records():
            try:
                if table.exported_kind:
                    self._exported_row(table, table.exported_kind, record)
                else:
                    self._listed_row(table, record)
            except BadValue as bad:
                self.errors.append(Finding("error", bad.cause, bad.remedy, table.sheet.name, record.number))

    def _remark(self, table: OutcomeTable, record: Record, cause: Message) -> None:
        self.remarks[table.sheet.name, cause].append(record.number)

    def _listed_row(self, table: OutcomeTable, record: Record) -> None:
        key, word = self.stops.key_of(record.cells["kind"], record.cells["id"]), record.cells["outcome"]
        result = result_named(key[0], word)
        if word and result is None:
            cause = Message("“{value}” is not known here.", value=word[:100])
            raise BadValue(cause, Message("Use {options}.", options="done, failed, cancelled"))
        minute, earlier = self._minute(table, record), self.said.get(key)
        if result is None:
            self._remark(table, record, NO_RESULT)
            self.said.setdefault(key, None)
        elif earlier is None:
            self.said[key] = Outcome(result, minute)
        else:
            if earlier.result != result:
                self._remark(table, record, DISAGREEING)
            self._keep(key, Outcome(result, minute))

    def _exported_row(self, table: OutcomeTable, kind: Kind, record: Record) -> None:
        if not self.stops.matches(kind, record.cells["id"]):
            self._remark(table, record, OTHER_STOP)
            return
        key = self.stops.key_of(kind, record.cells["id"])
        statuses = [text for column in table.columns["status"] if (text := record.texts[column])]
        result = max((result_named(kind, text) for text in statuses), key=AMONG_STATUSES.index, default=None)
        if result is None:
            is_known = all(is_known_status(kind, text) for text in statuses)
            self._remark(table, record, NO_RESULT if is_known else UNKNOWN_STATUS)
        try:
            minute = None if result == "cancelled" else self._minute(table, record)
        except BadValue:
            minute = None
            self._remark(table, record, BAD_TIME)
        if statuses or key not in self.said:
            self._keep(key, result and Outcome(result, minute))

    def _keep(self, key: Key, outcome: Outcome | None) -> None:
        def weight(each: Outcome | None) -> tuple[int, bool]:
            return AMONG_ROWS.index(each.result if each else None), bool(each and each.minute is not None)

        self.said[key] = max(self.said.get(key, outcome), outcome, key=weight)

    def _minute(self, table: OutcomeTable, record: Record) -> int | None:
        if not (text := unprotected(record.cells["time"])) or text in PLACEHOLDERS:
            return None
        try:
            times = parse_times(text)
        except Unreadable:
            times = None
        if times is None or not (times.is_point or (times.day and times[:2] == (None, None))):
            header = table.headers[table.columns["time"][0]]
            cause = Message(
                "{column} holds “{value}”, which is no time of day.", column=header, value=text[:100]
            )
            raise BadValue(cause, Message("Write one time, such as 14:05, or leave it empty."))
        if times.day and self.driven_on and times.day != self.driven_on:
            self._remark(table, record, OTHER_DATE)
            return None
        return times.latest
