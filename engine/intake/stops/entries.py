"""A stop as its rows describe it, before it is known whether it can be placed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from engine.geo.address import PHONE, parse_address, spelling, without_name
from engine.geo.points import Point, upright
from engine.intake.numbers import BadValue
from engine.intake.sheet import unprotected
from engine.intake.stops.cells import CUT_SHORT, foreign_city, read_address, read_point
from engine.intake.stops.context import Context
from engine.intake.tables.table import Row
from engine.model.errors import Finding
from engine.model.message import Message, listed
from engine.model.place import Kind, Place
from engine.model.sphere import great_circle_metres

SAME_ADDRESS_METRES = 1
Holding = tuple[Row, int, int]
"""A cell of stock: its row, its column and its pieces."""


@dataclass(eq=False)
class Entry:
    place: Place
    """Its coordinates count only if `is_placed`."""
    rows: list[Row]
    """Those that are planned if it is. The ledger has none of them yet."""
    address: str = ""
    """Without the customer's name, if that was written into it."""
    city: str = ""
    """Where a column names one abroad."""
    is_placed: bool = False
    located_by: Row | None = None
    """The row that gives its coordinates, if one of its own does."""
    errors: list[Finding] = field(default_factory=list)
    lines: list[Row] = field(default_factory=list)
    """Of an order: the rows that say what it holds."""
    holdings: list[Holding] = field(default_factory=list)
    """Of a store: the cells that make up its stock."""

    @contextmanager
    def reading(self, row: Row) -> Iterator[None]:
        """Turn a bad value in the block into an error on its row."""
        try:
            yield
        except BadValue as bad:
            self.errors.append(row.fault(bad))

    def change(self, **values: Any) -> None:
        self.place = replace(self.place, **values)

    def put_at(self, point: Point) -> None:
        self.change(lat=point[0], lon=point[1])
        self.is_placed = True


def new_entry(kind: Kind, id_: str, rows: list[Row], others: Sequence[Row], context: Context) -> Entry:
    """Make a stop's entry from its rows.

    `others` are rows that are not planned, but may give the place and the name that the rest leave blank.
    """
    entry = Entry(Place(kind, id_, 0, 0), rows)
    sources = (
        rows
        if any(map(_shows_a_place, rows))
        else [*rows, *[row for row in others if _shows_a_place(row)][:1]]
    )
    for row in sources:
        with entry.reading(row):
            if (point := read_point(row)) and entry.located_by is None:
                entry.put_at(point)
                entry.located_by = row
                if row.text("new_address"):
                    cause = Message(
                        "The address was changed. The row's coordinates were used, and may be the old one's."
                    )
                    context.tally(row, "warning", cause)
            entry.address = entry.address or read_address(row)
        if CUT_SHORT.fullmatch(row.text("phone")):
            context.tally(
                row, "warning", Message("This phone number may have lost digits in the spreadsheet.")
            )
    if count_places(sources) > 1:
        cause = Message(
            "The id {id} is at different addresses, on rows {rows}.",
            id=id_,
            rows=listed([r.number for r in rows]),
        )
        entry.errors += [row.finding("error", cause, Message("Give each its own id."), id_) for row in rows]
    if not entry.errors and entry.located_by is None and not entry.address:
        cause = Message("This row has no coordinates and no address.")
        entry.errors.append(rows[0].finding("error", cause, Message("Give one of the two.")))
    name = next(filter(None, map(_name, sources)), "")
    entry.change(name=name, details=_details(sources, rows, entry))
    if kind in ("order", "return"):
        _take_new_recipient(entry, next(filter(None, (row.text("new_address") for row in sources)), ""))
        entry.city = foreign_city(sources[0])
        entry.address = without_name(entry.address, entry.place.name)
    return entry


def _take_new_recipient(entry: Entry, changed: str) -> None:
    """Take the recipient from a changed address, which Taobao writes as "name, phone, address"."""
    if phone := PHONE.search(changed):
        before = changed[: phone.start()].strip(" ,，")
        name = before if 1 < len(before) <= 4 else entry.place.name
        entry.change(name=name, details={**entry.place.details, "phone": phone["number"]})


def _shows_a_place(row: Row) -> bool:
    return any(map(row.text, ("lat", "lat_lon", "address", "new_address")))


def count_places(rows: Sequence[Row]) -> int:
    """Count the places that the rows name, by their coordinates or else by their compounds.

    Blank and unreadable cells do not count.
    """
    if len(rows) < 2:
        return len(rows)
    points: list[Point] = []
    compounds: set[str] = set()
    districts: set[str] = set()
    for row in rows:
        with suppress(BadValue):
            if point := read_point(row):
                point = upright(*point)
                if not points or great_circle_metres(*points[0], *point) > SAME_ADDRESS_METRES:
                    points.append(point)
            elif text := read_address(row):
                compounds.add(parse_address(text).compound or spelling(text))
                districts.add(parse_address(text).district)
    return len(points) or max(len(compounds), len(districts - {""}))


def _name(row: Row) -> str:
    parts = row.text("first_name"), row.text("last_name")
    if row.text("name") or not any(parts):
        return row.text("name")
    return " ".join(parts).strip() if "".join(parts).isascii() else parts[1] + parts[0]


def _details(sources: Sequence[Row], planned: Sequence[Row], entry: Entry) -> dict[str, str]:
    """Return a stop's further columns. Where lines differ, each distinct value is kept."""
    values: dict[str, str] = {}
    differing: dict[str, dict[str, None]] = {}
    for row in sources:
        # Beside its own coordinates an address is only for reading, and stays as its cell has it.
        address = row.text("new_address") or row.text("address")
        texts = [
            ("address", address if entry.located_by or not address else entry.address),
            ("phone", row.text("phone")),
        ]
        if row in planned:
            texts += [(header, text) for at, header in row.table.further_columns if (text := row.texts[at])]
        for header, text in texts:
            if text and values.setdefault(header, text) != text:
                differing.setdefault(header, {values[header]: None})[text] = None
    details = dict(zip(values, map(unprotected, values.values()), strict=True))
    return details | {header: "; ".join(map(unprotected, own)) for header, own in differing.items()}
