"""Stock with a column for each store, or a sheet for each."""

from collections.abc import Collection, Iterable

from engine.intake.tables.meanings import Rank, meanings
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import Vocabulary, normalise, without_units


def store_spelling(text: str) -> str:
    """Normalise a store's code, without the leading zeros that Excel drops."""
    return normalise(text).lstrip("0") or normalise(text)


def store_names(tables: Iterable[Table]) -> set[str]:
    rows = (row for table in tables for row in table.rows)
    return {store_spelling(row.text(field)) for row in rows for field in ("id", "name")} - {""}


def spread_over_stores(table: Table, field: str, names: Collection[str], vocabulary: Vocabulary) -> bool:
    """Note whose amounts each column holds. False if the table is not of this form."""
    best: dict[str, tuple[Rank, list[int]]] = {}
    for column, header in enumerate(table.headers):
        if column not in table.columns.get("product", ()) and (
            found := store_in(header, field, names, vocabulary)
        ):
            store, rank = found
            if store not in best or rank < best[store][0]:
                best[store] = rank, []
            if rank == best[store][0]:
                best[store][1].append(column)
    columns = {column: store for store, (_, own) in best.items() for column in own}
    if not columns and store_spelling(table.sheet.title) in names and not table.has("store"):
        columns = dict.fromkeys(
            table.columns.get(field) or table.columns.get("quantity", ()), table.sheet.title
        )
    if not columns or not table.has("product"):
        return False
    for name in ("store", "quantity", "stock", "replenishment", "by_size"):
        table.columns.pop(name, None)
    table.store_columns, table.columns[field], table.rivals = columns, tuple(sorted(columns)), []
    return True


def store_in(
    header: str, field: str, names: Collection[str], vocabulary: Vocabulary
) -> tuple[str, Rank] | None:
    """Find a store's id or name in a header, alone or before a word such as 可用库存. Available stock wins here too."""
    for text in (normalise(header), without_units(header)):
        for end in range(len(text), 0, -1):
            store, rest = text[:end], text[end:]
            if store_spelling(store) in names:
                meaning = meanings(vocabulary, "stock").of(rest) if rest else None
                if meaning and meaning.field in (field, "quantity"):
                    return store, meaning.rank._replace(owner=meaning.field != field)
                if not rest or store_spelling(rest) in names:
                    return store, Rank(owner=2)
    return None
