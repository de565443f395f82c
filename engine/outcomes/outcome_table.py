"""The table in a file of outcomes, which is a list made for the purpose or a shop system's export."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.intake.record_table import HEADER_WITHIN, RecordTable
from engine.intake.route_table import HEADERS as ROUTE_HEADERS
from engine.intake.sheet import Sheet, texts_of
from engine.intake.stop_ids import StopIds
from engine.intake.tables.meanings import meanings
from engine.intake.tables.vocabulary import Words, vocabulary, without_units
from engine.model.errors import input_error
from engine.model.message import Message
from engine.model.place import Kind

HEADERS = {
    "kind": Words(ROUTE_HEADERS["kind"]),
    "outcome": Words(["outcome", "result", "结果", "配送结果"]),
    "status": Words(["delivery status", "shipping status", "配送状态", "物流状态", "派送状态", "签收状态"]),
    "finished": Words([
        "delivered at", "completed at", "finished at", "collected at", "done at", "time delivered", "完成时间",
        "签收时间", "实际签收时间", "实际送达时间", "妥投时间", "配送完成时间", "实际取件时间",
    ]),
    "time": Words(["time", "时间", "送达时间"]),
}  # fmt: skip
"""In an export, a plain "time" may be any event's, so only "finished" counts there."""
TABLES: dict[Kind, str] = {"order": "orders", "return": "returns"}


@dataclass
class OutcomeTable(RecordTable):
    exported_kind: Kind | None = None
    """What its rows are, if it is a shop system's export. Such a file also holds other days' rows."""


def outcome_tables(sheets: Sequence[Sheet], name: str, stops: StopIds) -> list[OutcomeTable]:
    """Return the table of each sheet that has one. Raises `InputError` if none does."""
    if tables := [table for sheet in sheets if (table := _table_in(sheet, stops))]:
        return tables
    remedy = Message("It needs the columns kind, id, outcome and time; or an order number and a status.")
    raise input_error(Message("The file does not say what became of any stop."), remedy, name, 1)


def _table_in(sheet: Sheet, stops: StopIds) -> OutcomeTable | None:
    for number, cells in enumerate(sheet.rows[:HEADER_WITHIN], 1):
        headers = texts_of(cells)
        named = {
            field: [at for at, header in enumerate(headers) if without_units(header) in words]
            for field, words in HEADERS.items()
        }
        ids = {kind: _columns_meaning(kind, "id", headers) for kind in TABLES}
        if not any(ids.values()):
            continue
        table = OutcomeTable(sheet, number, headers, {})
        if named["outcome"]:
            columns = {field: named[field] for field in ("kind", "outcome")}
            columns |= {
                "id": sorted({*ids["order"], *ids["return"]}),
                "time": named["finished"] + named["time"],
            }
            return replace(table, columns=columns)
        exports = [
            replace(
                table,
                columns={"id": [column], "status": statuses, "time": named["finished"]},
                exported_kind=kind,
            )
            for kind in _likely_kinds(sheet)
            if (statuses := named["status"] + _columns_meaning(kind, "status", headers))
            for column in ids[kind]
        ]
        if exports:
            return max(exports, key=lambda each: _rows_of_the_day(each, stops))
    return None


def _columns_meaning(kind: Kind, field: str, headers: Sequence[str]) -> list[int]:
    known = meanings(vocabulary(), TABLES[kind])
    return [
        at for at, header in enumerate(headers) if (meaning := known.of(header)) and meaning.field == field
    ]


def _likely_kinds(sheet: Sheet) -> tuple[Kind, ...]:
    """Return the kinds of stop that a sheet may list. A sheet of returns has order numbers too, but lists no orders."""
    return (
        ("return",)
        if vocabulary().table_named(sheet.title or sheet.file) == "returns"
        else ("order", "return")
    )


def _rows_of_the_day(table: OutcomeTable, stops: StopIds) -> int:
    return sum(bool(stops.matches(table.exported_kind, record.cells["id"])) for record in table.records())
