"""Columns whose values leave no doubt of what they are: a datum, number plates, and pieces by size."""

from collections.abc import Callable, Collection, Sequence

from engine.intake.numbers import parse_decimal
from engine.intake.sheet import Cell
from engine.intake.tables import looks
from engine.intake.tables.columns import Columns
from engine.intake.tables.grid import SAMPLED_CELLS, Grid
from engine.intake.tables.meanings import COORDINATES

PIECES = {
    "stock": ("stock", "quantity"),
    "stores": ("stock",),
    "orders": ("quantity",),
    "items": ("quantity",),
}
"""By table, the fields that columns of sizes may stand for."""


def add_plain_columns(grid: Grid, kind: str, columns: Columns, set_aside: Collection[int]) -> None:
    taken = {*set_aside, *(column for own in columns.values() for column in own)}
    free = [column for column in range(len(grid.headers)) if column not in taken]
    if "datum" not in columns and columns.keys() & COORDINATES:
        _add_first(grid, columns, "datum", free, looks.is_datum)
    if kind == "vans":
        if "plate" not in columns:
            _add_first(grid, columns, "plate", [*free, *columns.get("type", ())], looks.is_plate)
        if "plate" in columns:
            columns.setdefault("type", columns["plate"])
    if kind in PIECES and "product" in columns:
        _add_sizes(grid, next(filter(columns.get, PIECES[kind]), PIECES[kind][-1]), columns, free)


def _add_first(
    grid: Grid, columns: Columns, field: str, free: list[int], fits: Callable[[Cell], bool]
) -> None:
    for column in free:
        if (cells := grid.sample(column)) and all(map(fits, cells)):
            columns[field] = (column,)
            return


def size_columns(grid: Grid, among: Sequence[int]) -> tuple[int, ...]:
    """Return the columns that a size heads and that count pieces, if there are several."""
    headed = [column for column in among if looks.is_size(grid.own_header(column))]
    found = tuple(column for column in headed if all(map(looks.is_count, grid.sample(column)[:20])))
    return found if len(found) > 1 else ()


def _add_sizes(grid: Grid, field: str, columns: Columns, free: list[int]) -> None:
    own = columns.get(field, ())
    sizes = tuple(sorted(columns.get("by_size", ())))
    if not sizes and size_columns(grid, own) == own:  # under a two-row header
        sizes = own
    if not sizes and (found := size_columns(grid, free)):
        # A number may head a store's column too.
        is_lettered = any(looks.is_letter_size(grid.own_header(column)) for column in found)
        sizes = found if (_add_up_to(grid, found, own) if own else is_lettered) else ()
    if sizes:
        columns[field] = columns["by_size"] = sizes
        columns.pop("taken_off", None)  # it would not say of which size


def _add_up_to(grid: Grid, parts: Sequence[int], total: Sequence[int]) -> bool:
    return all(
        sum(parse_decimal(line.cells[column]) or 0 for column in parts)
        == sum(parse_decimal(line.cells[column]) or 0 for column in total)
        for line in grid.lines[:SAMPLED_CELLS]
    )
