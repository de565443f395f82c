"""What the user decided about files that could not be read as they are."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from engine.geo.address import parse_address, spelling
from engine.model.place import Key


class Pin(NamedTuple):
    """A point in WGS-84, and the address that it was set for."""

    lat: float
    lon: float
    address: str

    def is_for(self, address: str) -> bool:
        """Whether the pin holds for this address. Another room in the same compound has the same point."""
        own, other = parse_address(self.address), parse_address(address)
        return own.key == other.key if own.compound else spelling(self.address) == spelling(address)


@dataclass(frozen=True)
class Choices:
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By table and header, the field that a column holds; an empty one sets the column aside."""
    corrections: Mapping[tuple[str, int, int], str] = field(default_factory=dict)
    """By sheet name, row number and column index, a cell's new text."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """These overrule settings.toml."""
    swap_coordinates: bool = False
    """Exchange latitude and longitude in the rows where they are plainly the wrong way round."""
    skip_bad_rows: bool = False
    statuses: Mapping[tuple[str, str], bool] = field(default_factory=dict)
    """By a list of words.toml ("" for any) and a normalised word, whether its rows are planned."""
    date: datetime.date | Literal["all"] | None = None
    hidden_rows: bool = False
    """Take in the rows that a workbook hides."""
    identical_rows: Literal["add", "once"] | None = None
    one_piece_each: bool = False
    """Where no column counts pieces, each row is one."""
    pins: Mapping[Key, Pin] = field(default_factory=dict)
    """Stops placed by hand."""
    estimate: bool = False
    """Spread the stops that have no place over their districts."""
    use_data_folder: bool = True
    """For the address book, the user's words and the remembered statuses. The samples do without."""
    is_past_day: bool = False
    """A past day's export shows its work as shipped or finished, so those rows are planned."""
    assumes_usual_rules: bool = False
    """Add what a new upload on the page begins with, where the files leave it open."""
    further_products: frozenset[str] = frozenset()
    """Their stock is kept, although no order in the files wants them."""

    def columns_of(self, table: str) -> Mapping[str, str]:
        return self.columns.get(chosen_under(table), {})


def chosen_under(table: str) -> str:
    """Return the key of a table's columns in `Choices.columns`. A file of items has the headers of orders."""
    return "orders" if table == "items" else table
