"""Which columns say that an ordered product and one in stock are the same."""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations
from operator import itemgetter
from typing import NamedTuple

from engine.intake.products.codes import Catalogue, code_of, codes_down, in_every_size, size_endings
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import Vocabulary

Key = tuple[int, ...]
"""A code's column; or a style's, with those of its colour and size. The first column of sizes stands for them all."""
Headers = tuple[str, ...]

SLIGHT_MATCH = 0.2
"""Of the best match. A finer key that finds fewer of the ordered lines does so by chance."""
SAMPLED_LINES = 2000
MOST_VARIANTS = 4


class Match(NamedTuple):
    keys: dict[Table, Key]
    share: float
    """Of the ordered lines, those that the stock knows."""
    products: int
    """That the stock's key tells apart."""
    is_coarse: bool = False
    """Whether another key would tell more apart."""


def keys_of(table: Table, vocabulary: Vocabulary) -> dict[Headers, Key]:
    """Return the sets of columns that might identify a product, the plainest first."""
    columns = [column for column in table.columns.get("product", ()) if table.grid.sample(column)]
    columns.sort(key=lambda column: vocabulary.qualifies("wordy", table.headers[column]))

    def of(qualifier: str) -> list[int]:
        return [column for column in columns if vocabulary.qualifies(qualifier, table.headers[column])]

    variants = of("variant")
    colours, sizes = (
        [column for column in of(name) if column not in variants] for name in ("colour", "size")
    )
    styles = [column for column in columns if column not in (*variants, *colours, *sizes)]
    endings: list[Key] = [(), *((column,) for column in variants)]
    if colours and sizes:
        endings += [(colour, size) for colour in colours for size in sizes]
    else:
        endings += [(column,) for column in (*colours, *sizes)]
    further = table.columns.get("variant", ())[:MOST_VARIANTS]
    # The two files need not have them in the same order.
    arrange = combinations if table.kind in ("stock", "stores") else permutations
    endings += [ending + more for count in (1, 2) for more in arrange(further, count) for ending in endings]
    if table.sizes:
        endings += [(*ending, min(table.sizes)) for ending in endings]
    keys = [(style, *ending) for ending in endings for style in styles]
    return {tuple(table.headers[column] for column in key): key for key in keys}


def best_match(stock: Sequence[Table], lines: dict[Table, list[Row]], vocabulary: Vocabulary) -> Match | None:
    """Return the finest key that finds the orders in the stock, or None if some table has no key at all."""
    stock_keys = {table: keys_of(table, vocabulary) for table in stock}
    order_codes = {
        table: {key: _codes(rows[:SAMPLED_LINES], key) for key in keys_of(table, vocabulary).values()}
        for table, rows in lines.items()
    }
    shared = [
        headers for headers in stock_keys[stock[0]] if all(headers in own for own in stock_keys.values())
    ]
    if not shared or not all(order_codes.values()):
        return None
    matches = [_match({t: own[headers] for t, own in stock_keys.items()}, order_codes) for headers in shared]
    least = SLIGHT_MATCH * max(match.share for match in matches)
    best = max(
        (each for each in matches if each.share >= least), key=lambda each: (each.products, each.share)
    )
    return best._replace(is_coarse=any(each.products > best.products for each in matches))


def _codes(rows: Sequence[Row], key: Key) -> list[str]:
    """Return a code for each row, or for each size of which a row has pieces."""
    endings = size_endings(rows[0].table, key).items() if rows else ()
    if not endings:
        return [code for _, code in codes_down(rows, key)]
    cells = ((row.texts[at], code + ending) for row, code in codes_down(rows, key) for at, ending in endings)
    return [code for text, code in cells if text not in ("", "0")]


def _distinct_codes(table: Table, key: Key) -> Iterable[str]:
    """Return a table's distinct codes.

    This has a quick way for when no cell is blank, as stock has many rows and many keys are tried.
    """
    if size_endings(table, key):
        return in_every_size({code for _, code in codes_down(table.rows, key)}, table, key)
    distinct = set(map(itemgetter(*key), (row.texts for row in table.rows)))
    cells = distinct if len(key) > 1 else {(text,) for text in distinct}
    return map(code_of, cells) if all(parts[0] for parts in cells) else _codes(table.rows, key)


def _match(stock_keys: dict[Table, Key], order_codes: dict[Table, dict[Key, list[str]]]) -> Match:
    catalogue = Catalogue(code for table, key in stock_keys.items() for code in _distinct_codes(table, key))
    keys, found, total = dict(stock_keys), 0, 0
    for table, by_key in order_codes.items():
        counts = {key: sum(bool(catalogue.alike(code)) for code in codes) for key, codes in by_key.items()}
        keys[table] = key = max(counts, key=counts.__getitem__)
        found, total = found + counts[key], total + len(by_key[key])
    return Match(keys, found / max(total, 1), len(catalogue))
