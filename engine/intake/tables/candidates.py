"""What a sheet's name and columns say of the table that it holds."""

from functools import cached_property
from pathlib import PurePath

from engine.intake.choices import Choices
from engine.intake.sheet import Sheet, Source, text_of
from engine.intake.tables.grid import SAMPLED_CELLS, Grid, find_grid
from engine.intake.tables.meanings import meanings
from engine.intake.tables.table import Table, read_table
from engine.intake.tables.vocabulary import TRAFFIC_TABLES, Vocabulary, fields_of
from engine.model.vans import SETTING_OF

MATRICES = ("distances", "durations")
OWN_EXPORTS = ({"van", "fleet", "stop"}, {"analysis", "system", "cost"})
"""Headers of routes.csv and of a sweep, which are often saved beside the day."""
CUSTOMERS = "customers"
"""Orders or returns, which can look alike."""


class Candidate:
    def __init__(
        self, sheet: Sheet, source: Source, is_alone: bool, vocabulary: Vocabulary, choices: Choices
    ) -> None:
        self.sheet, self.source, self.is_alone = sheet, source, is_alone
        self.by_name = vocabulary.table_named(PurePath(source.name).stem)
        self.by_file = source.table or self.by_name
        by_title = vocabulary.table_named(sheet.title)
        self.named = (self.by_file or by_title) if is_alone else by_title
        self._vocabulary, self._choices = vocabulary, choices
        self._tables: dict[str, Table] = {}

    @cached_property
    def grid(self) -> Grid:
        return find_grid(self.sheet, self._vocabulary, self._choices)

    def read_as(self, kind: str) -> Table:
        if kind not in self._tables:
            self._tables[kind] = read_table(self.grid, kind, self._vocabulary, self._choices)
        return self._tables[kind]

    @property
    def is_matrix(self) -> bool:
        has_labels = any(":" in text_of(row[0]) for row in self.sheet.rows[:5] if row)
        return self.named in MATRICES and (self.is_alone or has_labels)

    @property
    def is_table(self) -> bool:
        """Whether this is a table of input.

        A note in prose, which commas may have cut into cells, is not, and neither is one of our exports.
        """
        headers = set(filter(None, self.grid.headers))
        has_body = any(sum(map(bool, line.texts)) > 1 for line in self.grid.lines)
        if len(headers) < 2 or any(signs <= headers for signs in OWN_EXPORTS):
            return False
        if any(
            self.read_as(kind).columns for kind in ("orders", "stores", "returns", "vans", *TRAFFIC_TABLES)
        ):
            return True
        return has_body and not any(header.endswith(("。", "！", "!")) for header in headers)

    @property
    def resembles_orders(self) -> bool:
        orders = self.read_as("orders")
        return orders.has("id") + orders.has_pieces + orders.has_places > 1 or self.by_file == "orders"

    @cached_property
    def by_columns(self) -> str | None:
        stores, orders, returns, stock = map(self.read_as, ("stores", "orders", "returns", "stock"))
        if (
            stores.has_places
            and stores.has("replenishment")
            and stores.has("stock")
            and not orders.has("line_id")
        ):
            return "stores"
        for kind in TRAFFIC_TABLES:
            if all(map(self.read_as(kind).has, fields_of(kind))) and not orders.has_places:
                return kind
        vans = self.read_as("vans")
        if (
            vans.has("type")
            and not (stores.has_places or self.has_ids_of("orders"))
            and vans.has(*(SETTING_OF if self.named == "vans" else ("cost_per_van", "cost_per_km")))
        ):
            return "vans"
        addresses = self.read_as("addresses")
        lists_addresses = addresses.has("address") and addresses.has_coordinates
        if (
            lists_addresses
            and self.named == "addresses"
            and not (orders.has_pieces or self._has_amounts(stores))
        ):
            return "addresses"
        counts_returns = self._vocabulary.table_named(returns.header("quantity")) == "returns"
        if self.has_ids_of("returns") or (
            counts_returns and not (orders.has_pieces and self._is_order_list(returns))
        ):
            return "returns"
        if self.has_ids_of("orders") or (
            self.named == "orders" and orders.has("quantity") and orders.has_places
        ):
            return CUSTOMERS
        if stores.has_places and (self._has_amounts(stores) or self._lists_a_warehouse()):
            return "stores"
        if not stores.has_places and stock.has("store") and self._has_amounts(stock):
            return "stock"
        if (orders.has_pieces and orders.has_places) or (returns.has_pieces and returns.has_places):
            return CUSTOMERS
        is_bare = not (stores.has("id", "name") or orders.has("id", "name"))
        return "addresses" if lists_addresses and is_bare else None

    def has_ids_of(self, kind: str) -> bool:
        """Whether its id's header speaks of orders, or of returns."""
        table = self.read_as(kind)
        if not table.has("id") or self._vocabulary.table_named(table.header("id")) != kind:
            return False
        # An order export has a column for after-sales numbers too, nearly empty.
        filled = sum(bool(row.text("id")) for row in table.rows[:SAMPLED_CELLS])
        return kind == "orders" or 2 * filled >= min(len(table.rows), SAMPLED_CELLS)

    def _is_order_list(self, returns: Table) -> bool:
        """Whether a table with a column of returned pieces is an order export, in which most rows have none."""
        is_sparse = any(row.text("quantity") in ("", "0") for row in returns.rows[:SAMPLED_CELLS])
        return self.named == "orders" or (is_sparse and self.named != "returns")

    def _has_amounts(self, table: Table) -> bool:
        """Whether a table has stock or replenishment.

        A word such as "demand", which orders have too, does not count.
        """
        demand = meanings(self._vocabulary, "orders").of(table.header("replenishment"))
        return table.has("stock") or (table.has("replenishment") and demand is None)

    def _lists_a_warehouse(self) -> bool:
        types = (
            cell
            for column in self.read_as("stores").columns.get("type", ())
            for cell in self.grid.sample(column)
        )
        return any(text_of(cell) in self._vocabulary.values["warehouse"] for cell in types)
