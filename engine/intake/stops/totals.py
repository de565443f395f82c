"""Tell a table's data from its totals, footers and repeated headers."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import accumulate

from engine.intake.numbers import BadValue, parse_decimal, parse_quantity
from engine.intake.stops.cells import has_own_place, read_point
from engine.intake.stops.context import Context
from engine.intake.tables.meanings import AMOUNTS
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import TRAFFIC_TABLES, normalise
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY
from engine.model.vans import SETTING_OF

FOOTER = re.compile(r"\w\s*[:：]|共\s*\d+\s*[条行单]|^#?-{3}")
FROM_A_DIGIT = re.compile(r"\d.*")
FIGURES = (*AMOUNTS, *SETTING_OF)


def data_rows(table: Table, context: Context) -> list[Row]:
    """Return a table's rows without totals, footers and repeated headers, which are entered in the ledger."""
    totals, rows = _totals(table, context), []
    for row in table.rows:
        if row.is_header:
            context.tally(row, "note", Message("This repeated header was passed over."))
        elif row in totals:
            context.tally(row, "note", Message("This row of totals was passed over."))
        else:
            rows.append(row)
            continue
        context.ledger.enter([row], "no-data")
    if not rows:
        context.findings.append(table.finding("warning", Message("There are no rows below the header.")))
    return rows


def _totals(table: Table, context: Context) -> set[Row]:
    """Return a table's rows of totals.

    A row that could be data is a total only if it is called just that, and the figures agree.
    """
    if table.kind in TRAFFIC_TABLES:  # nothing adds up there, and a row of times would look like a footer
        return set()
    words = context.vocabulary.values["total"].exact
    marks = _marks_of_totals(table, words) if table.kind == "stock" else None
    suspects = [
        row
        for row in table.rows
        if not row.is_header
        and (marks is None or not marks.isdisjoint(row.texts))
        and _looks_like_a_total(row, words)
    ]
    sure = {row for row in suspects if not _could_be_data(row, words)}
    named = [
        row for row in suspects if row not in sure and any(_is_a_label(text, words) for text in row.texts)
    ]
    agreeing = set(_that_add_up(table, named, sure)) if named else set()
    for row in (row for row in named if row not in agreeing):
        cause = Message(
            "This row is named like a total, but the figures do not agree, so it was read as data."
        )
        context.tally(row, "warning", cause, Message("If it is a total, delete it."))
    return sure | agreeing


def _marks_of_totals(table: Table, words: Collection[str]) -> set[str]:
    """Return the texts of which each total or footer holds one.

    A stock file is long, but has few different texts.
    """
    texts = set[str]().union(*(row.texts for row in table.rows)) - {""}
    return {
        text
        for text in texts
        if normalise(text) in words
        or _names_a_total(text, words)
        or FOOTER.search(text)
        or not text.strip("*")
    }


def _is_a_label(text: str, words: Collection[str]) -> bool:
    return bool(text) and (normalise(text) in words or normalise(text.split()[-1]) in words)


def _names_a_total(text: str, words: Collection[str]) -> bool:
    """Whether a text names a total, as "合计 12 单" does and the product SUM26-TEE does not."""
    return FROM_A_DIGIT.sub("", normalise(text)) in words or _is_a_label(text, words)


def _looks_like_a_total(row: Row, words: Collection[str]) -> bool:
    """Whether a row looks like a total. A store may be called Total, but then it has a place on the map."""
    own = (
        [text for at, text in enumerate(row.texts) if at not in row.merged_from]
        if row.merged_from
        else row.texts
    )
    texts = list(filter(None, own))
    is_named = _names_a_total(texts[0], words)
    if any(normalise(row.texts[column]) in words for column in row.table.columns.get("product", ())):
        return True
    is_short_remark = FOOTER.search(texts[0]) and len(texts) <= 3 and not row.text("address")[4:]
    if is_short_remark and all(parse_decimal(row.text(name)) is None for name in (*AMOUNTS, "lat")):
        return True
    if not has_own_place(row):
        return is_named or not texts[0].strip("*") or any(normalise(text) in words for text in texts)
    if not is_named:
        return False
    try:
        point = read_point(row)
    except BadValue:
        return True
    return max(map(abs, point)) > 180 if point else row.text("address") in ("", texts[0])


def _could_be_data(row: Row, words: Collection[str]) -> bool:
    """Whether it has all that a row of stock, a line of an order or a type of van needs."""
    table = row.table
    has_figure = any(
        re.match(r"[¥\d]", row.texts[at]) for name in FIGURES for at in table.columns.get(name, ())
    )
    if table.kind == "vans":
        return has_figure and bool(row.text("type"))
    owner = row.text("store" if table.kind == "stock" else "id")
    has_owner = bool(table.store_columns) or (bool(owner) and not _names_a_total(owner, words))
    return has_figure and has_owner and bool(row.text("product").strip("*"))


def _that_add_up(table: Table, named: list[Row], sure: set[Row]) -> Iterator[Row]:
    """Yield the rows whose figure is the sum of those between them and another total or an end, or of their owner's."""
    column = next(table.columns[name][0] for name in FIGURES if table.has(name))
    totals, owner = {*named, *sure}, "store" if table.kind == "stock" else "id"

    def figure(row: Row) -> int:
        with suppress(BadValue):
            return parse_quantity(row.cells[column], "", table.notation(column), -MAX_QUANTITY)
        with_a_unit = re.match(r"\d+", row.texts[column])
        return int(with_a_unit[0]) if with_a_unit else 0

    # Excel's own subtotals leave out the rows that a filter hides.
    for unseen in {frozenset(), table.sheet.hidden_rows}:
        amounts = [0 if row in totals or row.number in unseen else figure(row) for row in table.rows]
        so_far = dict(zip(table.rows, accumulate(amounts), strict=True))
        ends = {0, sum(amounts), *(so_far[row] for row in totals)}
        by_owner: Counter[str] = Counter()
        for row, amount in zip(table.rows, amounts, strict=True):
            by_owner[row.text(owner)] += amount
        for row in named:
            own = figure(row)
            if ends & {so_far[row] - own, so_far[row] + own} or own == by_owner[row.text(owner)]:
                yield row
