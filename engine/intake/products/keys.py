"""Which columns say that an ordered product and one in stock are the same."""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from engine.intake.products.codes import Catalogue, code_of, codes_down
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import Vocabulary

Key = tuple[int, ...]
"""A code's column; or a style's, with those of its colour and size."""
Headers = tuple[str, ...]

SLIGHT_MATCH = 0.2
"""Of the best match. A finer key that finds fewer of the ordered lines does so by chance."""
SAMPLED_LINES = 2000


class Match(NamedTuple):
    keys: dict[Table, Key]
    share: float
    """Of the ordered lines, those that the stock knows."""
    products: int
    """That the stock's key tells apart."""
    is_coarse: bool = False
    """Whether another key would tell more apart."""


def keys_of(table: Table, vocabulary: Vocabulary) -> dict[Headers, Key]:
    """The plainest first."""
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
    keys = [(style, *ending) for ending in endings for style in styles]
    return {tuple(table.headers[column] for column in key): key for key in keys}


def best_match(stock: Sequence[Table], lines: dict[Table, list[Row]], vocabulary: Vocabulary) -> Match | None:
    """The finest key that finds the orders in the stock. None if some table has no key at all."""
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
    return [code for _, code in codes_down(rows, key)]


def _distinct_codes(table: Table, key: Key) -> Iterable[str]:
    """Quick where no cell is blank, as stock has many rows and many keys are tried."""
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
    return Match(keys, found / total, len(catalogue))
