"""Place every stop that can be placed, and say of each other one why not."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from engine.geo.address import Address, parse_address
from engine.geo.book import AddressBook
from engine.geo.datum import to_wgs84
from engine.geo.spots import WHOLE_AREA, Precision, Spot, better
from engine.geo.spreading import Spreader
from engine.intake.places.address_file import AddressFile
from engine.intake.places.area import DeliveryArea
from engine.intake.places.positions import FAR_KM, check_positions
from engine.intake.stops.cells import read_datum
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.model.errors import InputError
from engine.model.message import Message
from engine.model.place import Key
from engine.model.settings import Settings

State = Precision | Literal["waiting", "masked", "vague", "whole-area"]


@dataclass
class Location:
    """What is known of one compound, and the stops there that have no coordinates of their own."""

    text: str
    """As the first of them writes it."""
    spot: Spot | None
    is_in_file: bool
    """Whether the day's addresses file gave the spot."""
    stops: list[Key] = field(default_factory=list)

    @property
    def address(self) -> Address:
        return parse_address(self.text)

    @property
    def state(self) -> State:
        if self.spot:
            return "whole-area" if self.spot.source == WHOLE_AREA else self.spot.precision
        return "waiting" if self.address.compound else "masked" if self.address.masked else "vague"

    @property
    def to_fill_in(self) -> tuple[str, str]:
        """Return its text, and its stop's label if other homes' addresses may read the same."""
        return self.text, "" if self.address.compound else ":".join(self.stops[0])

    @property
    def is_placed(self) -> bool:
        return self.spot is not None and self.spot.is_drivable


class Placer:
    def __init__(self, file: AddressFile, settings: Settings, has_matrix: bool, context: Context) -> None:
        self._file, self._settings, self._has_matrix, self._context = file, settings, has_matrix, context
        self._found: dict[Entry, Location] = {}
        self.estimated: list[Key] = []

    def place(self, stores: list[Entry], customers: list[Entry]) -> list[Entry]:
        """Give the entries their points, and return those inside the area. The others are entered in the ledger."""
        self._look_up([*stores, *customers])
        area = DeliveryArea(stores, self._settings, self._has_matrix)
        entries = list(stores)
        for entry in customers:
            if city := area.other_city(entry):
                self._context.ledger.enter(entry.rows, "outside", city)
                self._found.pop(entry, None)
            else:
                entries.append(entry)
        if not self._has_matrix:
            self._doubt_far_points(area)
        sound = [entry for entry in entries if entry.is_placed and not entry.errors]
        check_positions(sound, self._has_matrix, self._context)
        for entry in sound:
            if row := entry.located_by:
                datum = read_datum(row, self._context.vocabulary) or self._settings.coordinates
                if datum != "wgs84":
                    entry.put_at(to_wgs84(entry.place.lat, entry.place.lon, datum))
        if self._context.choices.estimate:
            self._spread([entry for entry in stores if entry.place.kind == "store"], entries)
        return entries

    def state(self, entry: Entry) -> State:
        return self._found[entry].state

    def locations(self) -> list[Location]:
        """Return the addresses' locations, one for each compound.

        A stop whose address shows no compound has its own, as one mask can hide many homes.
        """
        merged: dict[object, Location] = {}
        for entry, own in self._found.items():
            key = (own.address.key, own.spot) if own.address.compound else entry
            if not entry.errors:
                merged.setdefault(key, own).stops.append(entry.place.key)
        return list(merged.values())

    def _look_up(self, entries: Sequence[Entry]) -> None:
        in_file = {
            entry: self._file.find(entry.address, entry.place.label)
            for entry in entries
            if entry.address and not entry.is_placed
        }
        in_book = self._in_book(
            [entry for entry, spot in in_file.items() if not spot or spot.precision != "door"]
        )
        for entry, own in in_file.items():
            address, pin = parse_address(entry.address), self._context.choices.pins.get(entry.place.key)
            pinned = Spot((pin.lat, pin.lon), "door", "hand") if pin and pin.is_for(entry.address) else None
            spot = pinned or better(own, in_book.get(address))
            self._found[entry] = Location(entry.address, spot, spot is not None and spot is own)
            if spot and spot.point and spot.is_drivable:
                entry.put_at(spot.point)
                if address.masked:
                    cause = Message("A part of this address is masked, so the driver may have to ask for it.")
                    self._context.tally(entry.rows[0], "warning", cause)

    def _in_book(self, entries: Sequence[Entry]) -> dict[Address, Spot]:
        if not self._context.choices.use_data_folder:
            return {}
        try:
            return AddressBook().find(parse_address(entry.address) for entry in entries)
        except InputError as error:
            self._context.findings += [replace(finding, severity="warning") for finding in error.findings]
            return {}

    def _doubt_far_points(self, area: DeliveryArea) -> None:
        for entry, location in self._found.items():
            if (
                (spot := location.spot)
                and spot.point
                and entry.is_placed
                and not area.is_within(FAR_KM, spot.point)
            ):
                location.spot, entry.is_placed = replace(spot, precision="other-district"), False

    def _spread(self, stores: list[Entry], entries: list[Entry]) -> None:
        """Make up points for the unplaced entries.

        The stores come first, as the customers are spread around them.
        """
        for group in (stores, entries):
            spreader = Spreader([(store.place.lat, store.place.lon) for store in stores if store.is_placed])
            for entry in group:
                if (
                    not entry.is_placed
                    and not entry.errors
                    and (address := parse_address(entry.address)).district
                ):
                    entry.put_at(
                        spreader.point(address.district, address.key if address.compound else entry.place.key)
                    )
                    self.estimated.append(entry.place.key)
