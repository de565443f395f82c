"""One amount of replenishment or stock."""

from engine.intake.sheet import Cell
from engine.intake.stops.cells import check_cells, less_taken_off, read_amount
from engine.intake.stops.context import Context
from engine.intake.tables.table import Row
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY

STORE_AMOUNTS = ("replenishment", "stock")


class AmountReader:
    """Reads cells of stock. Half a million cells hold few different values, so each sound one is read once."""

    def __init__(self, field: str, context: Context) -> None:
        self._field, self._context = field, context
        self._sound: dict[tuple[object, int, Cell], int] = {}

    def read(self, row: Row, column: int) -> int:
        """Return the pieces in a cell. Raises `BadValue`."""
        if (amount := self._sound.get(key := (row.table, column, row.cells[column]))) is not None:
            return amount
        check_cells(row, self._field)
        # A shop system shows stock below 0 where a sale was booked before the delivery.
        amount = read_amount(row, column, -MAX_QUANTITY if self._field == "stock" else 0)
        if amount is None and column in row.table.sizes:  # the usual way to write 0 there
            amount = 0
        if amount is not None and amount >= 0:
            if self._field == "stock" and row.table.has("taken_off"):
                return less_taken_off(row, amount)
            return self._sound.setdefault(key, amount)
        header = row.table.headers[column]
        if amount is None:
            cause = Message("{column} is empty, and was read as 0.", column=header)
        else:
            cause = Message("{column} is negative, and was read as 0.", column=header)
        self._context.tally(row, "warning", cause)
        return 0
