"""Tell a row that was exported twice from a further line of its order."""

from collections.abc import Mapping, Sequence

from engine.intake.numbers import parse_decimal
from engine.intake.stops.context import Context
from engine.intake.stops.entries import count_places
from engine.intake.stops.grouping import Group
from engine.intake.stops.statuses import STAGES
from engine.intake.tables.meanings import AMOUNTS, WHEREABOUTS
from engine.intake.tables.table import Row, Table
from engine.model.message import Message

CONTRACT = ({"id", "lat", "lon", "quantity"}, {"store", "product", "quantity"})
BARE = ("id", "store", *WHEREABOUTS, *AMOUNTS, "name", "phone")
OFF = STAGES["leave_out"]
ADDED = Message("This row is the same as an earlier one, and was added to it as a further line.")
ONCE = Message("This row repeats an earlier one, and was counted once.")
ADD_THEM = Message("If it is a further line, say so under “Your files”, or with --identical-rows add.")
COUNT_ONCE = Message("If it was exported twice, say so under “Your files”, or with --identical-rows once.")


class Repeats:
    def __init__(self, groups: Sequence[Group], context: Context) -> None:
        self._context = context
        self._by_line: set[Table] = set()
        """Tables in which some order has several different rows."""
        self.guess: str | None = None
        """What became of identical rows, where that was a guess or the user's choice."""
        for group in groups:
            first = group.rows[0]
            if any(_block(row) == _block(first) and row.texts != first.texts for row in group.rows[1:]):
                self._by_line.add(first.table)

    def drop(self, group: Group, rows: Sequence[Row], stages: Mapping[Row, int]) -> list[Row]:
        """Return the rows without their repeats. Of two copies, the one whose status has come further stays."""
        if len(rows) < 2:
            return list(rows)
        blocks: dict[tuple[Table, int], list[Row]] = {}
        for row in rows:
            blocks.setdefault(_block(row), []).append(row)
        kept, *later = (self._within(lines, stages) for lines in blocks.values())
        for lines in later:
            kept = self._across(group, kept, lines, stages)
        return kept

    def _within(self, rows: list[Row], stages: Mapping[Row, int]) -> list[Row]:
        kept: dict[object, Row] = {}
        for row in rows:
            key = (row.text("line_id"), _identity(row)) if row.text("line_id") else tuple(row.texts)
            if key not in kept:
                kept[key] = row
            elif row.text("line_id"):
                kept[key] = self._later(kept[key], row, stages)
            elif self._adds(row):
                kept[row] = row
            else:
                self._context.ledger.enter([row], "repeated", str(kept[key].number))
        return list(kept.values())

    def _adds(self, row: Row) -> bool:
        """Whether an identical row adds to its order.

        Lines may look alike where no column could tell them apart.
        """
        table, chosen = row.table, self._context.choices.identical_rows
        if not table.has("product") and (row.merged_from or (table.has("id") and not row.text("id"))):
            return True
        is_bare = not table.unused_headers and all(field in BARE for field in table.columns)
        is_contract = any(headers <= set(table.headers) for headers in CONTRACT)
        likely = is_bare or is_contract or (table in self._by_line and not table.has("product"))
        self.guess = chosen or ("add" if likely else "once")
        cause, remedy = (ADDED, COUNT_ONCE) if self.guess == "add" else (ONCE, ADD_THEM)
        self._context.tally(row, "note" if chosen else "warning", cause, None if chosen else remedy)
        return self.guess == "add"

    def _across(
        self, group: Group, kept: list[Row], lines: list[Row], stages: Mapping[Row, int]
    ) -> list[Row]:
        """Merge the lines of one order that stands in two exports, or on both sides of a page break."""
        first = kept[0]
        if lines[0].table.headers != first.table.headers:
            earlier, later = ([stages.get(row, 0) for row in rows] for rows in (kept, lines))
            is_off = OFF in (min(earlier), min(later))
            if (is_off or _pieces(kept) == _pieces(lines)) and _has_same_place(first, lines[0]):
                is_later = (min(later), max(later)) > (min(earlier), max(earlier))
                kept, dropped = (lines, kept) if is_later else (kept, lines)
                self._repeated(dropped, kept[0])
                return kept
            return self._clash(group, kept, lines)
        unmatched, further = list(kept), []
        for row in lines:
            if twin := next((each for each in unmatched if _is_same_line(each, row)), None):
                unmatched.remove(twin)
                kept[kept.index(twin)] = self._later(twin, row, stages)
            else:
                further.append(row)
        # A list's page may end within an order. Nothing else explains lines that only one export has.
        is_page_break = lines[0].table is first.table and len(further) == len(lines)
        changed = {_identity(row) for row in further} & {_identity(row) for row in unmatched}
        if (
            further
            and unmatched
            and (not is_page_break or (changed and first.table.has("product", "line_id", "date")))
        ):
            return self._clash(group, kept, further)
        if further and is_page_break:
            self._context.tally(
                further[0],
                "warning",
                Message("This order goes on below a repeated header, and its lines were added up."),
            )
        return kept + further

    def _later(self, first: Row, second: Row, stages: Mapping[Row, int]) -> Row:
        kept, dropped = (second, first) if stages.get(second, 0) > stages.get(first, 0) else (first, second)
        self._repeated([dropped], kept)
        return kept

    def _repeated(self, rows: list[Row], kept: Row) -> None:
        where = str(kept.number) if kept.table is rows[0].table else f"{kept.table.name} {kept.number}"
        self._context.ledger.enter(rows, "repeated", where)
        for row in rows:
            self._context.tally(row, "note", ONCE)

    def _clash(self, group: Group, kept: list[Row], lines: list[Row]) -> list[Row]:
        cause = Message(
            "The id {id} is also on row {row} of {file}, with other goods, or another address or date.",
            id=group.id,
            row=kept[0].number,
            file=kept[0].table.name,
        )
        remedy = Message("Delete the one that is out of date, or give each its own id.")
        group.faults |= {row: row.finding("error", cause, remedy, group.id) for row in lines}
        return kept + lines


def _block(row: Row) -> tuple[Table, int]:
    return row.table, row.block


def _identity(row: Row) -> tuple[str, ...]:
    columns = (*row.table.columns.get("line_id", ()), *row.table.columns.get("product", ()))
    return tuple(row.texts[column] for column in columns)


def _is_same_line(first: Row, second: Row) -> bool:
    is_alike = _identity(first) == _identity(second) and _pieces([first]) == _pieces([second])
    return is_alike and first.text("date") == second.text("date") and _has_same_place(first, second)


def _pieces(rows: Sequence[Row]) -> float:
    table = rows[0].table
    field = next((name for name in AMOUNTS if table.has(name)), "")
    amounts = [parse_decimal(row.text(field)) or 0 for row in rows]
    return max(amounts) if field in ("order_total", "kinds") else sum(amounts)


def _has_same_place(first: Row, second: Row) -> bool:
    return count_places([first, second]) < 2
