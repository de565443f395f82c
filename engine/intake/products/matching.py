"""Give each order its lines, and each store its stock of the products that are ordered."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from engine.intake.numbers import BadValue
from engine.intake.products.codes import Catalogue, codes_down, in_every_size, size_endings, spelling
from engine.intake.products.keys import Match, best_match
from engine.intake.sheet import EXCEL_ERRORS, Uncomputed
from engine.intake.stops.cells import CUT_SHORT, check_cells, read_amount, read_pieces
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.stops.pieces import origin
from engine.intake.tables.table import Row, Table
from engine.model.message import Message, listed

MOST_SUGGESTIONS = 20
"""Each takes a look through the whole stock."""
SAME_CODES = Message("Export both with the same product codes.")
OR_BY_PIECES = Message("Correct it; or set use_products = false to plan by pieces.")


def take_products(entries: Sequence[Entry], context: Context) -> None:
    """Give the orders and the stores their products.

    Where the files do not allow it, the day stays by pieces, and a warning says why.
    """
    stores = [entry for entry in entries if entry.place.kind == "store"]
    orders = [entry for entry in entries if entry.place.kind == "order" and not entry.errors]
    stock = list(dict.fromkeys(row.table for entry in stores for row, _, _ in entry.holdings[:1]))
    lines: dict[Table, list[Row]] = {}
    for row in (row for entry in orders for row in entry.lines):
        lines.setdefault(row.table, []).append(row)
    if not lines or not (match := _usable_match(stock, lines, context)):
        return
    for table, key in match.keys.items():
        table.product_key = key
    codes = {row: code for table in match.keys for row, code in codes_down(table.rows, table.product_key)}
    stocked = (in_every_size({codes[row] for row in t.rows}, t, t.product_key) for t in stock)
    namer = _Namer(Catalogue(chain.from_iterable(stocked)), context)
    for entry in orders:
        _fill_order(entry, codes, namer)
    ordered = {product for entry in orders for product in entry.place.goods}
    ordered |= context.choices.further_products
    for entry in stores:
        _fill_store(entry, codes, ordered, context)


def _usable_match(stock: list[Table], lines: dict[Table, list[Row]], context: Context) -> Match | None:
    named = [table for table in (*lines, *stock) if table.has("product")]
    if not named:
        return None
    match = best_match(stock, lines, context.vocabulary) if stock else None
    if match is None:
        if not stock or not all(table.has("product") for table in stock):
            cause = Message(
                "Products are named, but not all stock is by product, so the day is planned by pieces."
            )
        else:
            cause = Message("Products are named, but not by every order, so the day is planned by pieces.")
        _warn(named[0], cause, context, Message("To plan by product, give orders and stock a column for it."))
        return None
    ours, theirs = (" + ".join(t.headers[at] for at in match.keys[t]) for t in (next(iter(lines)), stock[0]))
    if not match.share and (ours, theirs) != ("product", "product"):
        cause = Message(
            "No “{ordered}” of the orders is a “{stocked}” of the stock, so the day is planned by pieces.",
            ordered=ours,
            stocked=theirs,
        )
        _warn(named[0], cause, context, SAME_CODES)
        return None
    if match.is_coarse:
        cause = Message(
            "The orders match only “{column}”, so the stock's colours, sizes or finer codes were added up.",
            column=theirs,
        )
        _warn(stock[0], cause, context, SAME_CODES)
    return match


def _warn(table: Table, cause: Message, context: Context, remedy: Message) -> None:
    context.findings.append(table.finding("warning", cause, remedy, table.header_row))


class _Namer:
    """An ordered product goes by the stock's spelling, which is the one on the shelf."""

    def __init__(self, catalogue: Catalogue, context: Context) -> None:
        self._catalogue, self._context = catalogue, context
        self._unknown: dict[str, tuple[str, Message | None]] = {}

    def name(self, row: Row, code: str) -> str:
        """Return the stock's name for an ordered code. Raises `BadValue`."""
        _check_code(row, code)
        alike = self._catalogue.alike(code)
        if len(alike) > 1:
            cause = Message("The stock has codes that differ only in spelling: {codes}.", codes=listed(alike))
            if code not in alike:
                raise BadValue(cause, Message("Spell “{code}” as one of them.", code=code))
            self._context.tally(
                row, "warning", cause, Message("They were kept apart. Join them if they are one.")
            )
            return code
        return alike[0] if alike else self._not_stocked(row, code)

    def _not_stocked(self, row: Row, code: str) -> str:
        if spelling(code) not in self._unknown:
            near = self._catalogue.near(code) if len(self._unknown) < MOST_SUGGESTIONS else []
            self._unknown[spelling(code)] = (
                code,
                Message("Is it {codes}?", codes=listed(near)) if near else None,
            )
        code, remedy = self._unknown[spelling(code)]
        self._context.tally(
            row, "warning", Message("The product “{code}” is in no stock row.", code=code), remedy
        )
        return code


def _check_code(row: Row, code: str) -> None:
    cells = [row.cells[column] for column in row.table.product_key]
    if any(cell in EXCEL_ERRORS or isinstance(cell, Uncomputed) for cell in cells):
        check_cells(row, "product")
    if not code:
        raise BadValue(Message("This line names no product."), OR_BY_PIECES)
    if CUT_SHORT.fullmatch(code):
        cause = Message("The code {value} has lost digits in the spreadsheet.", value=code)
        raise BadValue(cause, Message("Export it again with the column formatted as text."))


def _fill_order(entry: Entry, codes: dict[Row, str], namer: _Namer) -> None:
    goods: Counter[str] = Counter()
    with entry.reading(entry.lines[0]):
        for row, pieces in _pieces_by_line(entry, {codes[row] for row in entry.lines}):
            with entry.reading(row):
                endings = size_endings(row.table, row.table.product_key)
                by_ending = {ending: read_amount(row, at) for at, ending in endings.items()} or {"": pieces}
                for ending, count in by_ending.items():
                    if count:
                        goods[namer.name(row, codes[row] + ending)] += count
    key = {row.table.headers[column] for row in entry.lines for column in row.table.product_key}
    entry.change(
        goods=dict(goods), details={h: text for h, text in entry.place.details.items() if h not in key}
    )


def _pieces_by_line(entry: Entry, codes: set[str]) -> Iterable[tuple[Row, int]]:
    """Return each line of an order with its pieces. Raises `BadValue` where one figure counts several products."""
    rows, table = entry.lines, entry.lines[0].table
    if table.has("quantity") and len({origin(row, row.table.columns["quantity"][0]) for row in rows}) == len(
        rows
    ):
        return [(row, read_pieces(row, "quantity")) for row in rows]
    if len(codes) == 1:
        return [(rows[0], entry.place.quantity)]
    if len(rows) == entry.place.quantity:
        return [(row, 1) for row in rows]
    cause = Message("The order {id} has several products, and only one count of pieces.", id=entry.place.id)
    raise BadValue(cause, Message("Export the pieces of each line."))


def _fill_store(entry: Entry, codes: dict[Row, str], ordered: set[str], context: Context) -> None:
    goods: Counter[str] = Counter()
    tables = {row.table for row, _, _ in entry.holdings}
    endings = {table: size_endings(table, table.product_key) for table in tables}
    for row, column, pieces in entry.holdings:
        code = codes[row]
        if (product := code + endings[row.table].get(column, "")) in ordered:
            goods[product] += pieces
        elif pieces and (not code or code in EXCEL_ERRORS or CUT_SHORT.fullmatch(code)):
            context.tally(
                row,
                "warning",
                Message("This row has no product that can be read, so no order gets its pieces."),
            )
    entry.change(goods=dict(+goods))
