"""addresses.csv: reading it, adding to it, and a blank one to fill in."""

from collections.abc import Iterable, Iterator, Sequence

from engine.geo.address import Address, parse_address, spelling, without_phones
from engine.geo.datum import from_wgs84, to_wgs84
from engine.geo.spots import PRECISIONS, SAME_COMPOUND_METRES, Precision, Spot, best_match
from engine.intake.numbers import IN_DEGREES, BadValue
from engine.intake.places.positions import SWAPPED
from engine.intake.stops.cells import CORRECT_IT, check_width, read_address, read_datum, read_point
from engine.intake.stops.context import Context
from engine.intake.stops.totals import data_rows
from engine.intake.tables.table import Row, Table
from engine.model.csv_text import as_text, csv_text
from engine.model.message import Message
from engine.model.sphere import great_circle_metres

FILE_NAME = "addresses.csv"
COLUMNS = ("address", "lat", "lon", "precision", "source")


class AddressFile:
    """A file of addresses and their points.

    It is for looking things up, so a filter in Excel hides nothing of it.
    """

    def __init__(self, tables: Sequence[Table], context: Context) -> None:
        self._by_spelling: dict[str, tuple[Address, Spot]] = {}
        self._by_stop: dict[tuple[str, str], Spot] = {}
        for table in tables:
            for row in data_rows(table, context):
                try:
                    self._add(row, context)
                except BadValue as bad:
                    context.findings.append(row.fault(bad))
                    context.ledger.enter([row], "faulty")
        self._by_compound: dict[str, list[tuple[Address, Spot]]] = {}
        for address, spot in self.entries:
            self._by_compound.setdefault(address.compound, []).append((address, spot))

    @property
    def entries(self) -> list[tuple[Address, Spot]]:
        return list(self._by_spelling.values())

    def find(self, text: str, stop: str) -> Spot | None:
        """Return the point in the row for that stop, or else for the very address, or else for another of its compound."""
        if self._by_stop and (spot := self._by_stop.get((stop, spelling(text)))):
            return spot
        if not self._by_spelling:
            return None
        if own := self._by_spelling.get(spelling(text)):
            return own[1]
        address = parse_address(text)
        return best_match(address, self._by_compound.get(address.compound, ())) if address.compound else None

    def _add(self, row: Row, context: Context) -> None:
        check_width(row)
        text, point = read_address(row), _point(row, context)
        if point and not text:
            raise BadValue(Message("{column} is empty.", column=row.table.header("address")), CORRECT_IT)
        context.ledger.enter([row], "planned" if point else "unplaced")
        if point is None:
            return
        spot = Spot(point, _precision(row.text("precision"), context), row.text("source"))
        if (stop := row.text("stop")) and not parse_address(text).compound:
            self._by_stop[stop, spelling(text)] = spot
            return
        _, earlier = self._by_spelling.get(spelling(text), (None, Spot(point)))
        if (
            earlier.is_drivable
            and great_circle_metres(*point, *(earlier.point or point)) > SAME_COMPOUND_METRES
        ):
            context.tally(
                row, "warning", Message("An earlier row puts this address elsewhere. This one was used.")
            )
        self._by_spelling[spelling(text)] = parse_address(text), spot


def _point(row: Row, context: Context) -> tuple[float, float] | None:
    if (point := read_point(row)) is None or point == (0, 0):
        return None
    lat, lon = point
    if abs(lat) > 90 >= abs(lon) and abs(lat) <= 180:
        if not (context.choices.swap_coordinates or row.table.has("lat_lon")):
            raise BadValue(SWAPPED, Message("Swap them."))
        lat, lon = lon, lat
    if abs(lat) > 90 or abs(lon) > 180:
        raise BadValue(Message("{value} is no place on earth.", value=f"{lat:g}, {lon:g}"), IN_DEGREES)
    return to_wgs84(lat, lon, read_datum(row, context.vocabulary) or "wgs84")


def _precision(word: str, context: Context) -> Precision:
    named = (p for p in PRECISIONS if word == p or word in context.vocabulary.values.get(p, ()))
    return next(named, "door")


def blank_file(unplaced: Iterable[tuple[str, str]]) -> bytes:
    """Return a CSV file of addresses to fill in.

    Each address comes with its stop's label, or with none if its text alone says where it is.
    """
    rows = [[_safe(text), "", "", stop] for text, stop in dict.fromkeys(unplaced)]
    width = 4 if any(row[-1] for row in rows) else 3
    return _csv(row[:width] for row in ([*COLUMNS[:3], "stop"], *rows))


def extended_file(table: Table | None, found: Iterable[tuple[str, Spot]]) -> bytes:
    """Return the table with these addresses added.

    Its rows and columns all stay, and rows left blank are filled.
    """
    headers = list(table.headers) if table else []
    rows = [list(row.texts) for row in table.rows] if table else []
    columns = {
        field: table.columns[field][0] for field in (*COLUMNS, "lat_lon") if table and table.has(field)
    }
    for field in COLUMNS:
        if field not in columns and not (field in ("lat", "lon") and "lat_lon" in columns):
            columns[field] = len(headers)
            headers.append(field)
    rows = [row + [""] * (len(headers) - len(row)) for row in rows]
    by_spelling = {spelling(row[columns["address"]]): row for row in rows}
    for text, spot in found:
        if (row := by_spelling.get(spelling(text))) is None:
            rows.append(row := [""] * len(headers))
            row[columns["address"]] = _safe(text)
        if table and table.has("datum"):
            row[table.columns["datum"][0]] = table.datum or "wgs84"
        for field, value in _cells(spot, (table and table.datum) or "wgs84"):
            if field in columns:
                row[columns[field]] = value
    above = table.sheet.rows[: table.header_row - 1] if table else []
    return _csv([*above, headers, *rows])


def _cells(spot: Spot, datum: str) -> Iterator[tuple[str, str]]:
    if spot.point:
        lat, lon = (str(round(degrees, 7)) for degrees in from_wgs84(*spot.point, datum))
        yield from (("lat", lat), ("lon", lon), ("lat_lon", f"{lat}, {lon}"))
    yield from (("precision", spot.precision), ("source", _safe(spot.source)))


def _safe(text: str) -> str:
    """Return an address with no phone number, and nothing that a spreadsheet would run."""
    return str(as_text(without_phones(text)))


def _csv(rows: Iterable[Sequence[object]]) -> bytes:
    return csv_text(rows).encode("utf-8-sig")
