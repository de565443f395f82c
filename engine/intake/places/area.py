"""The delivery area: the cities that the stores are in."""

from collections.abc import Sequence

from engine.geo.address import parse_address
from engine.geo.points import Point, upright
from engine.geo.regions import SHANGHAI
from engine.intake.places.positions import FAR_KM
from engine.intake.stops.entries import Entry
from engine.model.settings import Settings
from engine.model.sphere import great_circle_metres, is_near_shanghai


class DeliveryArea:
    def __init__(self, stores: Sequence[Entry], settings: Settings, has_matrix: bool) -> None:
        self._points = [upright(entry.place.lat, entry.place.lon) for entry in stores if entry.is_placed]
        self._cities = {parse_address(entry.address).city for entry in stores} - {""}
        if any(is_near_shanghai(*point) for point in self._points) or not (self._points or self._cities):
            self._cities.add(SHANGHAI)
        there_and_back_km = settings.shift_minutes / 60 * settings.speed_kmh / settings.detour_factor
        self._reach_km = float("inf") if has_matrix else min(FAR_KM, there_and_back_km / 2)

    def other_city(self, entry: Entry) -> str:
        """Return the other city that an entry's address names, or "".

        A point that a van can reach is served even so.
        """
        city = parse_address(entry.address).city or entry.city
        if not city or not self._cities or city in self._cities:
            return ""
        point = upright(entry.place.lat, entry.place.lon)
        return "" if entry.is_placed and self.is_within(self._reach_km, point) else city

    def is_within(self, km: float, point: Point) -> bool:
        """Whether the point is within `km` of some store. It always is if no store has a place."""
        return not self._points or any(
            great_circle_metres(*store, *point) <= 1000 * km for store in self._points
        )
