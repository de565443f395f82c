"""Unused columns of the orders and the stock that would tell more products apart."""

from collections.abc import Iterator, Mapping
from operator import itemgetter

from engine.intake.hunches.column import Column
from engine.intake.hunches.hunch import Hunch
from engine.intake.products.codes import spelling
from engine.intake.tables import looks
from engine.intake.tables.by_values import size_columns
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.message import Message, listed


def about_products(unused: Mapping[Table, list[Column]], vocabulary: Vocabulary) -> Iterator[Hunch]:
    stock = [t for t in unused if t.kind == "stock" and t.has("stock")] or [
        t for t in unused if t.kind == "stores"
    ]
    orders = [t for t in unused if t.kind == "items"] or [t for t in unused if t.kind == "orders"]
    for table in (*stock, *orders) if stock and orders else ():
        if table.has("product") and (hunch := _sizes_across(table, unused[table])):
            yield hunch
    for ordered, stocked in ((a, b) for a in orders for b in stock):
        ours, theirs = ([c for c in unused[t] if _could_be_a_code(c, vocabulary)] for t in (ordered, stocked))
        if hunch := _shared_codes(ours, theirs) or _sizes_down(ours, theirs):
            yield hunch


def _sizes_across(table: Table, unused: list[Column]) -> Hunch | None:
    if table.store_columns or not (sizes := size_columns(table.grid, [column.at for column in unused])):
        return None
    cause = Message(
        "The columns {columns} look like sizes. Count the pieces by them?",
        columns=listed([table.headers[at] for at in sizes]),
    )
    first, *others = (column for column in unused if column.at in sizes)
    return first.hunch(cause, "by_size", others=others)


def _could_be_a_code(column: Column, vocabulary: Vocabulary) -> bool:
    """Whether a column might hold product codes.

    Small numbers, dates, and yes and no do not count, as any two files share them.
    """

    def is_common(text: str) -> bool:
        is_flag = text in vocabulary.values["yes"] or text in vocabulary.values["no"]
        is_small = len(text) < 5 and looks.is_count(text) and not looks.is_size(text)
        return is_flag or is_small or looks.is_date(text)

    return column.field in ("", "product", "variant") and not column.mostly(is_common)


def _count(table: Table, columns: tuple[int, ...]) -> int:
    """Count the different things that these columns name together."""
    return len(set(map(itemgetter(*columns), table.grid.texts))) if columns else 1


def _tells_more(column: Column) -> bool:
    key = tuple(at for at in column.table.product_key if at not in column.table.sizes)
    return _count(column.table, (*key, column.at)) > _count(column.table, key)


def _shared_codes(ours: list[Column], theirs: list[Column]) -> Hunch | None:
    """Ask about the finest pair of columns that share codes. Its answer may leave nothing to ask of the others."""
    for stocked in sorted(theirs, key=lambda column: -len(column.values)):
        # Matching has tried the pairs whose headers are both known.
        if not (others := [ordered for ordered in ours if not (ordered.field and stocked.field)]):
            continue
        known = set(map(spelling, stocked.values))
        sharing = (
            each for each in others if 2 * len(known & set(map(spelling, each.tried))) >= len(each.tried)
        )
        if (ordered := next(sharing, None)) and _tells_more(stocked):
            cause = Message(
                "“{ordered}” of the orders and “{stocked}” of the stock would tell more products apart. Use them?",
                ordered=ordered.header,
                stocked=stocked.header,
            )
            table = stocked.table
            is_whole_code = _count(table, (*table.product_key, stocked.at)) == _count(table, (stocked.at,))
            is_alone = not table.product_key or (is_whole_code and not stocked.mostly(looks.is_size))
            field = "product" if is_alone else "variant"
            return ordered.hunch(cause, field, others=[stocked])
    return None


def _sizes_down(ours: list[Column], theirs: list[Column]) -> Hunch | None:
    """Ask about a column that looks like sizes. The other file may have the size within its codes."""
    for column in (*theirs, *ours):
        is_of_sizes = not column.field and column.table.has("product") and column.mostly(looks.is_letter_size)
        if is_of_sizes and (_tells_more(column) or not column.table.product_key):
            return column.hunch(
                Message("“{column}” looks like sizes. Use it?", column=column.header), "variant"
            )
    return None
