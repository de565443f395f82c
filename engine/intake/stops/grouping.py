"""Gather the rows of each order, return or store."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from engine.intake.numbers import BadValue, parse_decimal
from engine.intake.stops.cells import check_width, has_own_place, read_id
from engine.intake.stops.context import Context
from engine.intake.stops.totals import data_rows
from engine.intake.tables.meanings import AMOUNTS, WHEREABOUTS
from engine.intake.tables.table import Row, Table
from engine.model.errors import Finding
from engine.model.message import Message


@dataclass(eq=False)
class Group:
    id: str
    rows: list[Row] = field(default_factory=list)
    faults: dict[Row, Finding] = field(default_factory=dict)
    """They count only if their row would be planned."""


def group_rows(tables: Sequence[Table], context: Context) -> dict[str, Group]:
    """Group the rows by id.

    A row whose id cannot be read has a group of its own, unless it may belong to the one above.
    """
    groups: dict[str, Group] = {}
    for table in tables:
        rows, group = data_rows(table, context), None
        if rows and not table.has("id"):
            cause = Message("There is no id column, so each row is known by its number.")
            context.findings.append(table.finding("note", cause))
        for row in rows:
            try:
                id_ = read_id(row) if table.has("id") else _made_up_id(row, tables)
                group = groups.setdefault(id_, Group(id_))
            except BadValue as bad:
                is_below = group is not None and not row.text("id") and _could_continue(row, group.rows[-1])
                if group is None or not is_below:
                    group = groups[f"\0{table.name} {row.number}"] = Group(row.text("id"))
                if not is_below or not _surely_continues(row, rows, group):
                    group.faults[row] = row.fault(bad)
            group.rows.append(row)
            try:
                check_width(row)
            except BadValue as bad:
                group.faults[row] = row.fault(bad)
    _warn_of_overlap([table for table in tables if not table.has("id")], context)
    return groups


def _warn_of_overlap(tables: Sequence[Table], context: Context) -> None:
    seen: dict[tuple[str, ...], Row] = {}
    for row in (row for table in tables for row in table.rows if not row.is_header):
        first = seen.setdefault(tuple(row.texts), row)
        if (first.table, first.block) != (row.table, row.block):
            context.tally(
                row, "warning", Message("An earlier export has the same row. With no ids, both were planned.")
            )


def _made_up_id(row: Row, tables: Sequence[Table]) -> str:
    if len(tables) == 1:
        return str(row.number)
    sheet = row.table.sheet
    return "-".join(filter(None, (PurePath(sheet.file).stem, sheet.title, str(row.number))))


def _could_continue(row: Row, above: Row) -> bool:
    return all(row.text(name) in ("", above.text(name)) for name in (*WHEREABOUTS, "name", "phone"))


def _surely_continues(row: Row, rows: Sequence[Row], group: Group) -> bool:
    """Whether a row with a blank id surely continues the one above.

    Merged cells come out blank in a CSV, but so does a total with no label.
    """
    if has_own_place(row):
        return False
    if row.table.has("product"):
        return bool(row.text("product"))
    amount = next((name for name in AMOUNTS if row.table.has(name)), "")

    def pieces(each: Row) -> float:
        return parse_decimal(each.text(amount)) or 0

    is_subtotal = len(group.rows) > 1 and pieces(row) == sum(map(pieces, group.rows))
    return not is_subtotal and not (row is rows[-1] and pieces(row) == sum(map(pieces, rows[:-1])))
