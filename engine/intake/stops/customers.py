"""The orders and the returns that the rows of their tables make."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from engine.intake.numbers import BadValue
from engine.intake.sheet import unprotected
from engine.intake.stops.calendar import Calendar
from engine.intake.stops.cells import check_cells, read_pieces
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry, new_entry
from engine.intake.stops.grouping import group_rows
from engine.intake.stops.pieces import count_pieces, pieces_of_its_order
from engine.intake.stops.repeats import Repeats
from engine.intake.stops.screening import Closed, Lines, screen
from engine.intake.stops.statuses import ORDER_LISTS, StatusJudge
from engine.intake.tables.diagnosis import order_references
from engine.intake.tables.table import Row, Table
from engine.model.message import Message
from engine.model.place import Kind, Place

CUSTOMER_TABLES = ("orders", "items", "returns")


class Customers:
    def __init__(self, tables: Sequence[Table], context: Context) -> None:
        self._context = context
        groups = {
            kind: group_rows([t for t in tables if t.kind == kind], context) for kind in CUSTOMER_TABLES
        }
        self.judge, self.calendar = StatusJudge(context), Calendar(tables, context)
        self.repeats = Repeats(
            [group for kind in CUSTOMER_TABLES for group in groups[kind].values()], context
        )
        self._orders, self._items, self._returns = (
            {
                id_: screen(group, self.judge, self.repeats, self.calendar, context)
                for id_, group in groups[kind].items()
            }
            for kind in CUSTOMER_TABLES
        )
        self._references = {table: order_references(table, context.vocabulary) for table in tables}
        self.calendar.choose(
            *([lines.due for lines in each.values()] for each in (self._orders, self._returns))
        )
        for lines in (*self._orders.values(), *self._items.values(), *self._returns.values()):
            lines.keep_to(self.calendar, context)
            self._leave_out_empty(lines)

    def entries(self) -> Iterator[Entry]:
        for id_, order in self._orders.items():
            items = self._items.get(id_)
            if items and not (order.live and items.live):
                self._share_fate(order, items)
            if order.live:
                yield self._entry("order", order, items, list(order.left_out))
        for id_, items in self._items.items():
            if id_ not in self._orders and items.live:
                has_places = items.live[0].table.has_places
                yield (
                    self._entry("order", items, None, list(items.left_out))
                    if has_places
                    else _without_its_order(items)
                )
        for lines in self._returns.values():
            if lines.live:
                yield self._entry("return", lines, None, [*lines.left_out, *self._ordered_by(lines.live[0])])

    def closed(self) -> Iterator[Closed]:
        """Yield the cancelled and shipped stops. They are known once `entries` has been gone through."""
        for id_, order in self._orders.items():
            yield from _as_closed("order", order, self._items.get(id_))
        for lines in self._returns.values():
            yield from _as_closed("return", lines, None)

    def _leave_out_empty(self, lines: Lines) -> None:
        """Leave out the lines with nothing to carry: a fee, or a quantity of 0 net of what was refunded or shipped."""
        for row in lines.live:
            products = (row.texts[column] for column in row.table.columns.get("product", ()))
            if fee := next(
                (text for text in products if text in self._context.vocabulary.values["not_goods"]), None
            ):
                lines.leave_out([row], ("status", fee), self._context)
                continue
            if (
                row.table.kind != "returns"
                and row.text("quantity") == "0"
                and self._context.vocabulary.qualifies("net", row.table.header("quantity"))
            ):
                lines.leave_out([row], ("status", f"{row.table.header('quantity')} = 0"), self._context)
            elif row.table.has("taken_off") and _is_all_taken_off(row):
                header = row.table.header("taken_off")
                lines.leave_out([row], ("status", header), self._context)
                cause = Message(
                    "“{column}” takes off all of this row's pieces, so it is left out.", column=header
                )
                self._context.tally(row, "warning", cause)

    def _share_fate(self, order: Lines, items: Lines) -> None:
        """Leave out the items of an order that is left out, and the other way round."""
        for lines, other in ((order, items), (items, order)):
            if lines.live and not other.live:
                lines.leave_out(lines.live, next(iter(other.left_out.values())), self._context)

    def _entry(self, kind: Kind, lines: Lines, items: Lines | None, others: list[Row]) -> Entry:
        entry = new_entry(
            kind, lines.group.id, [*lines.live, *(items.live if items else ())], others, self._context
        )
        parts, entry.lines = [lines, items] if items else [lines], (items or lines).live
        for row in entry.rows:
            with entry.reading(row):
                check_cells(row, *ORDER_LISTS, "date")
        if kind == "return" and not (lines.live[0].table.has_pieces or self._context.choices.one_piece_each):
            entry.change(quantity=pieces_of_its_order(entry, self._ordered_by(lines.live[0]), self._context))
        elif all(
            len({row.table.headers for row in part.live}) == 1 for part in parts
        ):  # or else two copies clash
            entry.change(quantity=count_pieces(entry, lines, items, self._context))
        if overdue_days := self.calendar.days_overdue(lines.due):
            entry.change(overdue_days=overdue_days)
            cause = Message("This was due on an earlier day. It is planned as overdue, at any hour.")
            self._context.tally(
                lines.live[0], "warning", cause, Message("If it is done, take it out of the file.")
            )
        faults = {
            row: part.group.faults[row] for part in parts for row in part.live if row in part.group.faults
        }
        # A row whose cells are shifted would fail in every column.
        spoken_for = {
            (row.table.name, row.number) for row in faults if any(row.texts[len(row.table.headers) :])
        }
        entry.errors = [*faults.values(), *(e for e in entry.errors if (e.file, e.row) not in spoken_for)]
        if any(fate == "hidden" for part in parts for fate, _ in part.left_out.values()):
            cause = Message("Other lines of this order are hidden, so only a part of it is planned.")
            self._context.tally(lines.live[0], "warning", cause)
        return entry

    def _ordered_by(self, row: Row) -> list[Row]:
        """Return the rows of the order that a return names, whatever became of them."""
        ids = (unprotected(row.texts[column]) for column in self._references[row.table])
        return next((self._orders[id_].group.rows for id_ in ids if id_ in self._orders), [])


def _is_all_taken_off(row: Row) -> bool:
    with suppress(BadValue):  # which is reported when the pieces are counted
        return row.text("taken_off") not in ("", "0") and not read_pieces(row, "quantity")
    return False


def _as_closed(kind: Kind, lines: Lines, items: Lines | None) -> Iterator[Closed]:
    fates = dict(lines.left_out.values())
    if not lines.live and "date" not in fates and (reason := fates.get("status") or fates.get("pickup")):
        row = lines.group.rows[0]
        is_done = items.is_done if items and lines.is_done is None else lines.is_done
        yield Closed((kind, lines.group.id), row.text("name"), row.text("phone"), reason, bool(is_done))


def _without_its_order(items: Lines) -> Entry:
    id_ = items.group.id
    cause = Message("The order {id} is not in the orders file, so it has no address.", id=id_)
    remedy = Message("Export both files for the same hours.")
    errors = [items.group.faults.get(row) or row.finding("error", cause, remedy, id_) for row in items.live]
    return Entry(Place("order", id_, 0, 0), items.live, errors=errors)
