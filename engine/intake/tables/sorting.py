"""Tell which file, or which sheet of a workbook, is which table. What is none is named as unused."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from engine.intake.choices import Choices
from engine.intake.formats import read_sheets
from engine.intake.sheet import Sheet, Source, text_of
from engine.intake.tables.candidates import CUSTOMERS, Candidate
from engine.intake.tables.table import TABLE_NAMES, Table
from engine.intake.tables.vocabulary import TRAFFIC_TABLES, Vocabulary, fields_of
from engine.intake.tables.wide import spread_over_stores, store_names
from engine.model.errors import Finding, InputError, Severity
from engine.model.message import Message
from engine.model.vans import SETTING_OF

NOT_READ = Message("This file was not read as part of the day.")
OWN_PLACE = Message("Give each file in its own place.")
KINDS = {"items": "orders", "replenishment": "stock"}
"""The table that a name stands for, where it is not its own."""


@dataclass
class Sorted:
    tables: list[Table] = field(default_factory=list)
    matrices: dict[str, Sheet] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def of(self, *kinds: str) -> list[Table]:
        return [table for table in self.tables if table.kind in kinds]

    def say(self, severity: Severity, sheet: Sheet, cause: Message, remedy: Message | None = None) -> None:
        self.findings.append(Finding(severity, cause, remedy, sheet.name))


def sort_sources(sources: Iterable[Source], vocabulary: Vocabulary, choices: Choices) -> Sorted:
    result = Sorted()
    kinds: dict[Candidate, str | None] = {}
    for candidate in _candidates(sources, vocabulary, choices, result):
        if candidate.is_matrix:
            if (
                rival := result.matrices.setdefault(str(candidate.named), candidate.sheet)
            ) is not candidate.sheet:
                _same_table(result, candidate.sheet, rival)
        elif not _is_in_the_wrong_place(candidate, result):
            kinds[candidate] = _kind(candidate)
    _find_wide_stock(kinds, vocabulary)
    _find_items(kinds)
    _set_aside_extras(kinds, result)
    _find_orders(kinds, result)
    for candidate, kind in kinds.items():
        _file(candidate, kind, result)
    return result


def _candidates(
    sources: Iterable[Source], vocabulary: Vocabulary, choices: Choices, result: Sorted
) -> Iterator[Candidate]:
    for source in sources:
        try:
            sheets = read_sheets(source)
        except InputError as error:
            result.findings += map(_passed_over, error.findings) if source.optional else error.findings
            continue
        visible = [sheet for sheet in sheets if not sheet.is_hidden]
        for sheet in sheets:
            if sheet.is_hidden:
                cause = Message("This sheet is hidden, and was not read.")
                result.say(
                    "note" if visible else "error", sheet, cause, Message("Unhide it if it is needed.")
                )
            elif sheet.title not in source.replaced_sheets:
                yield Candidate(sheet, source, len(visible) == 1, vocabulary, choices)


def _passed_over(error: Finding) -> Finding:
    return replace(
        error, severity="warning", cause=Message("{first} {second}", first=NOT_READ, second=error.cause)
    )


def _is_in_the_wrong_place(candidate: Candidate, result: Sorted) -> bool:
    given, seen = candidate.source.table, candidate.by_columns
    if not candidate.is_alone or given not in ("stores", "orders", "returns") or seen in (None, given):
        return False
    if given == "stores" and seen in (CUSTOMERS, "returns"):
        cause = Message(
            "This looks like orders or returns, not stores: it has no replenishment or stock column."
        )
    elif given != "stores" and seen in ("stores", "returns"):
        cause = Message(
            "This looks like the {seen}, but was given as the {kind}.",
            seen=TABLE_NAMES[seen],
            kind=TABLE_NAMES[given],
        )
    else:
        return False
    result.findings.append(
        Finding("error", cause, OWN_PLACE, candidate.sheet.name, candidate.grid.header_rows.start)
    )
    return True


def _kind(candidate: Candidate) -> str | None:
    named = KINDS.get(candidate.named or "", candidate.named)
    if not candidate.is_table:
        return named if candidate.is_alone and named in TABLE_NAMES else None
    if candidate.by_columns in ("vans", *TRAFFIC_TABLES):
        return candidate.by_columns
    if candidate.by_columns == CUSTOMERS:
        return next((kind for kind in (named, candidate.by_file) if kind in ("orders", "returns")), CUSTOMERS)
    is_given = candidate.is_alone and candidate.source.table in ("orders", "returns")
    return (named if is_given else candidate.by_columns) or (named if named in TABLE_NAMES else None)


def _find_wide_stock(kinds: dict[Candidate, str | None], vocabulary: Vocabulary) -> None:
    with_places = [each for each in kinds if each.read_as("stores").has_places]
    names = store_names(each.read_as("stores") for each in with_places if kinds[each] == "stores")
    for candidate, kind in kinds.items():
        if kind in (None, "stock", "stores") and candidate not in with_places and candidate.is_table:
            field = "replenishment" if "replenishment" in (candidate.named, candidate.by_name) else "stock"
            if spread_over_stores(candidate.read_as("stock"), field, names, vocabulary):
                kinds[candidate] = "stock"


def _ids(table: Table) -> set[str]:
    return {row.text("id") for row in table.rows if not row.is_header} - {""}


def _find_items(kinds: dict[Candidate, str | None]) -> None:
    """Find a table of items: it counts the pieces of another's orders, and one of the two lacks what the other has."""
    tables = {
        each: each.read_as("orders") for each, kind in kinds.items() if kind in ("orders", CUSTOMERS, None)
    }
    for candidate, lines in tables.items():
        is_by_product = lines.has("product") or candidate.named == "items" or kinds[candidate] == "orders"
        if not (lines.has("id") and lines.has("quantity") and is_by_product):
            continue
        for other, orders in tables.items():
            if other is candidate or not orders.has_places or kinds[other] == "items":
                continue
            is_needed = not lines.has_places or not orders.has("quantity", "order_total")
            if is_needed and (
                (candidate.named == "items" and not lines.has_places) or _ids(lines) & _ids(orders)
            ):
                kinds[candidate], kinds[other] = "items", "orders"


def _is_whole(table: Table) -> bool:
    if table.kind == "stock":
        return table.names_stores and table.has("stock", "replenishment", "quantity")
    if table.kind == "addresses":
        return table.has("address") and table.has_coordinates
    if table.kind == "vans":
        return table.has("type") and table.has(*SETTING_OF)
    if table.kind in TRAFFIC_TABLES:
        return all(map(table.has, fields_of(table.kind)))
    return table.has_places and (table.kind == "stores" or table.has_pieces)


def _set_aside_extras(kinds: dict[Candidate, str | None], result: Sorted) -> None:
    """Set aside notes and summaries that share a word with a table.

    They are no fault where that table is there too.
    """
    whole = {
        kind for each, kind in kinds.items() if kind in TABLE_NAMES and _is_whole(each.read_as(str(kind)))
    }
    has_stock = any(kind == "stores" and each.read_as("stores").has("stock") for each, kind in kinds.items())
    for candidate, kind in kinds.items():
        if kind not in TABLE_NAMES or kind == "items" or _is_whole(table := candidate.read_as(str(kind))):
            continue
        if kind == "addresses" and (candidate.source.optional or not candidate.is_alone):
            result.say(
                "warning",
                candidate.sheet,
                Message("A list of addresses needs the columns address, lat and lon."),
            )
            kinds[candidate] = None
        if kind in TRAFFIC_TABLES:
            if candidate.source.optional or not candidate.is_alone:
                cause = Message("This table needs the columns {columns}.", columns=", ".join(fields_of(kind)))
                result.say("warning", candidate.sheet, cause)
                kinds[candidate] = None
            continue
        if kind == "vans":
            if candidate.source.optional or not candidate.is_alone:
                cause = Message("A list of van types needs a column for the type, and some of its figures.")
                result.say("warning", candidate.sheet, cause)
                kinds[candidate] = None
            continue
        is_slight = not table.has_places and not (table.has("id") and table.has_pieces)
        is_extra = candidate.source.optional or not candidate.is_table or not candidate.is_alone
        is_spare = kind in whole or (kind == "stock" and has_stock)
        is_summary = (
            kind == "returns" and not candidate.is_alone and not table.has("id") and not table.has_pieces
        )
        if is_slight and ((is_spare and is_extra) or is_summary):
            if kind == "stock" and candidate.is_table:
                cause = Message("A stock file needs a column for the store and one for the pieces.")
                result.say("warning", candidate.sheet, cause)
            kinds[candidate] = None


def _find_orders(kinds: dict[Candidate, str | None], result: Sorted) -> None:
    """Find the orders among the tables that no name speaks for.

    One that is not understood leads to the choice of columns.
    """
    has_orders = "orders" in kinds.values()
    unnamed = [each for each, kind in kinds.items() if kind == CUSTOMERS]
    taken = [each for each in unnamed if each.has_ids_of("orders") and _is_whole(each.read_as("orders"))]
    if not has_orders and not taken:
        others = [each for each, kind in kinds.items() if kind is None and each.is_table]
        likely = unnamed or [
            e for e in others if e.resembles_orders or (e.is_alone and not e.source.optional)
        ]
        taken = likely if len(likely) == 1 or not unnamed else []
    for candidate in taken:
        kinds[candidate] = "orders"
        severity: Severity = "warning" if has_orders or len(taken) > 1 else "note"
        result.say(severity, candidate.sheet, Message("This was taken to be the orders."))


def _file(candidate: Candidate, kind: str | None, result: Sorted) -> None:
    sheet = candidate.sheet
    if kind == CUSTOMERS and _is_whole(candidate.read_as("orders")) and not candidate.source.optional:
        remedy = Message("Put “stores”, “customers” or “returns” in its name, or give it in its own place.")
        result.say(
            "error", sheet, Message("It is not clear whether this lists stores, orders or returns."), remedy
        )
    elif kind is None or kind == CUSTOMERS:
        cause = NOT_READ if candidate.is_alone else Message("This sheet holds no table of the day.")
        is_prose = sum(1 for row in sheet.rows if sum(map(bool, map(text_of, row))) > 1) < 2
        result.say("note" if is_prose else "warning", sheet, cause)
    elif kind in ("stores", "vans", *TRAFFIC_TABLES) and (rivals := result.of(kind)):
        _same_table(result, sheet, rivals[0].sheet)
    else:
        table = candidate.read_as(kind)
        if (
            kind == "stock"
            and (pieces := table.columns.pop("quantity", None))
            and not table.has("stock", "replenishment")
        ):
            table.columns["replenishment" if candidate.named == "replenishment" else "stock"] = pieces
        result.tables.append(table)
        result.findings += sheet.remarks


def _same_table(result: Sorted, sheet: Sheet, rival: Sheet) -> None:
    cause = Message("This and “{other}” seem to be the same table.", other=rival.name)
    result.say("error", sheet, cause, Message("Keep one of them, or join their rows."))
