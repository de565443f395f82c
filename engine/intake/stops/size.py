"""Refuse a table that has far too many stops for one day, before its rows are read one by one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache

from engine.intake.choices import Choices
from engine.intake.dates import parse_date
from engine.intake.ledger import Ledger
from engine.intake.limits import MAX_STOPS
from engine.intake.stops.context import Context
from engine.intake.stops.statuses import StatusJudge
from engine.intake.tables.grid import Line
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.errors import Finding
from engine.model.message import Message

MOST_BY_ADDRESS = 4 * MAX_STOPS
"""A national export's addresses may mostly lie in other cities, which only reading them shows."""


def too_many_stops(tables: Iterable[Table], vocabulary: Vocabulary, choices: Choices) -> Iterator[Finding]:
    context = Context(choices, vocabulary, Ledger(()), has_warehouse=False)
    return filter(None, (_refusal(table, context) for table in tables))


def _refusal(table: Table, context: Context) -> Finding | None:
    most = MOST_BY_ADDRESS if table.has("address", "city") else MAX_STOPS
    if table.kind not in ("orders", "returns", "stores") or len(table.grid.lines) <= most:
        return None
    lines = _of_one_day(table, _live(table, context), context)
    if table.has("id"):
        count = len({line.texts[table.columns["id"][0]] for line in lines})
    else:
        count = 0 if table.kind == "stores" and table.has("product") else len(lines)
    if count <= most:
        return None
    cause = Message(
        "The file lists {count:,} stops; the limit is {limit:,} for a day.", count=count, limit=MAX_STOPS
    )
    return table.finding("error", cause, Message("Keep one day in a file."))


def _live(table: Table, context: Context) -> list[Line]:
    hidden = frozenset() if context.choices.hidden_rows else table.sheet.hidden_rows
    lines = [line for line in table.grid.lines if line.number not in hidden]
    for column, is_planned in StatusJudge(context).tests_by_column(table).items():
        planned = set(filter(is_planned, {line.texts[column] for line in lines}))
        lines = [line for line in lines if line.texts[column] in planned]
    return lines


def _of_one_day(table: Table, lines: list[Line], context: Context) -> list[Line]:
    """Return the lines of the day that would be planned."""
    wanted = context.choices.date
    columns: Iterable[int] = table.date_columns or (table.columns.get("created", ()) if wanted else ())
    if wanted == "all" or (column := next(iter(columns), None)) is None:
        return lines
    date_of = cache(lambda text: parse_date(text, table.is_month_first(column)))
    dates = [date_of(line.texts[column][:11]) for line in lines]
    counts = Counter(filter(None, dates))
    chosen = wanted or (
        date.today() if date.today() in counts else max(counts, key=counts.__getitem__, default=None)
    )
    return [line for line, own in zip(lines, dates, strict=True) if own in (None, chosen)]
