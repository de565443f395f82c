"""Catch coordinates that cannot be right."""

from dataclasses import replace
from statistics import median

from engine.intake.numbers import IN_DEGREES
from engine.intake.rows import Entry
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.travel import great_circle_metres

FAR_KM = 200
SWAPPED = Message("Latitude and longitude are the wrong way round.")


def check_positions(entries: list[Entry], swap: bool, has_matrix: bool) -> tuple[list[Entry], list[Finding]]:
    """The entries that lie where they could, and findings for the rest."""
    points = [
        _upright(entry.place.lat, entry.place.lon) for entry in entries if entry.place.lat or entry.place.lon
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
    kept, findings = [], []
    for entry in entries:
        lat, lon = entry.place.lat, entry.place.lon
        value, distance = f"{lat:g}, {lon:g}", km(lat, lon)
        if distance > far >= km(lon, lat):
            # In one cell either order is usual, so there it is no mistake.
            if swap or "lat_lon" in entry.table.columns:
                kept.append(replace(entry, place=replace(entry.place, lat=lon, lon=lat)))
                findings += (
                    [entry.finding("note", Message("Latitude and longitude were swapped."))] if swap else []
                )
            else:
                findings.append(entry.finding("error", SWAPPED, Message("Swap them."), value))
        elif distance == float("inf"):
            findings.append(
                entry.finding(
                    "error", Message("{value} is no place on earth.", value=value), IN_DEGREES, value
                )
            )
        elif lat == lon == 0 and not has_matrix:
            cause = Message("The coordinates are 0, 0, which usually means that the address was not found.")
            findings.append(entry.finding("error", cause, IN_DEGREES, value))
        elif distance > far and not has_matrix:
            cause = Message("This point is {km:,.0f} km from the others.", km=distance)
            findings.append(entry.finding("error", cause, Message("Correct it, or delete the row."), value))
        else:
            kept.append(entry)
    return kept, findings


def _upright(lat: float, lon: float) -> tuple[float, float]:
    return (lon, lat) if abs(lat) > 90 else (lat, lon)
