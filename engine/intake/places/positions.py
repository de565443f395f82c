"""Catch coordinates that cannot be right."""

from collections.abc import Iterable
from statistics import median

from engine.geo.points import Point, upright
from engine.intake.numbers import IN_DEGREES
from engine.intake.stops.cells import CORRECT_IT
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.model.message import Message
from engine.model.place import Place
from engine.model.sphere import great_circle_metres

FAR_KM = 200
SWAPPED = Message("Latitude and longitude are the wrong way round.")


def far_from_the_stores(point: Point, places: Iterable[Place]) -> float | None:
    """Return the kilometres to the nearest store, if that is too far to be right."""
    metres = (great_circle_metres(*point, each.lat, each.lon) for each in places if each.kind == "store")
    return km if (km := min(metres, default=0) / 1000) > FAR_KM else None


def check_positions(entries: list[Entry], has_matrix: bool, context: Context) -> None:
    """Check the coordinates of the entries that have their own, and add any errors to those entries."""
    points = [
        upright(entry.place.lat, entry.place.lon) for entry in entries if entry.place.lat or entry.place.lon
    ]
    points = [(lat, lon) for lat, lon in points if abs(lat) <= 90 and abs(lon) <= 180] or [(0.0, 0.0)]
    middle = median(lat for lat, _ in points), median(lon for _, lon in points)

    def km(lat: float, lon: float) -> float:
        return (
            great_circle_metres(*middle, lat, lon) / 1000
            if abs(lat) <= 90 and abs(lon) <= 180
            else float("inf")
        )

    # A day that covers a whole region has no outlier at 200 km.
    far = max(FAR_KM, 5 * median(km(*point) for point in points)) if len(points) > 2 else 20_100
    for entry in entries:
        if (row := entry.located_by) is None:
            continue
        lat, lon = entry.place.lat, entry.place.lon
        value, distance = f"{lat:g}, {lon:g}", km(lat, lon)
        if distance > far >= km(lon, lat):
            if context.choices.swap_coordinates:
                context.tally(row, "note", Message("Latitude and longitude were swapped."))
            elif not row.table.has("lat_lon"):  # in one cell either order is usual
                entry.errors.append(row.finding("error", SWAPPED, Message("Swap them."), value))
            entry.put_at((lon, lat))
        elif distance == float("inf"):
            cause = Message("{value} is no place on earth.", value=value)
            entry.errors.append(row.finding("error", cause, IN_DEGREES, value))
        elif lat == lon == 0 and not has_matrix:
            cause = Message("The coordinates are 0, 0, which usually means that the address was not found.")
            entry.errors.append(row.finding("error", cause, IN_DEGREES, value))
        elif distance > far and not has_matrix:
            cause = Message("This point is {km:,.0f} km from the others.", km=distance)
            entry.errors.append(row.finding("error", cause, CORRECT_IT, value))
