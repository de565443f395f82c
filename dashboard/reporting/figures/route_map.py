"""A plan, or a day's bare points, on the map."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import folium

from dashboard.reporting import wording
from dashboard.reporting.figures.base_map import base_map
from dashboard.reporting.figures.colours import WORK, van_colour
from dashboard.reporting.language import _, say
from dashboard.reporting.tables import first_numbers, task
from engine import Day, Place, Plan
from engine.geo.roads.streets import Streets
from engine.geo.spreading import Point
from engine.model.plan import Route
from engine.model.schedule import schedule


def line_of(day: Day, route: Route, streets: Streets | None) -> list[tuple[float, float]]:
    keys = route.places
    return (streets or {}).get(keys) or [(day.places[key].lat, day.places[key].lon) for key in keys]


def route_map(
    day: Day,
    plan: Plan,
    van: int | None = None,
    *,
    streets: Streets | None = None,
    tiles: bool = True,
    labels: Mapping[int, str] | None = None,
) -> folium.Map:
    """With `van`, that one is singled out and its stops are numbered. `labels` are the user's for the vans."""
    stops = {key: _point(place) for key, place in day.places.items()}
    for key, place in day.places.items():
        if window := wording.window(day, place):
            stops[key]["lines"].append(_("Window: {window}", window=window))
    routes = []
    for number, trips in plan.by_van.items():
        colour, called = van_colour(number), (labels or {}).get(number, number)
        for trip, (first, route) in enumerate(zip(first_numbers(trips), trips, strict=True), 1):
            label = _("Van {number}", number=called)
            which = _(", trip {number} of {count}", number=trip, count=len(trips)) if len(trips) > 1 else ""
            size = _("{stops} stops, {km:,.1f} km", stops=len(route.stops), km=route.distance_km)
            routes.append(
                {
                    "points": line_of(day, route, streets),
                    "colour": colour,
                    "faded": van not in (None, number),
                    "straight": not streets,
                    "lines": [wording.van_title(called, trips) + which, size],
                    "trip": trip,
                }
            )
            for position, call in enumerate(schedule(day, route)[1:-1], first + 1):
                stop = stops[call.place.key]
                when = _("stop {number} at {time}", number=position, time=wording.clock(call.arrival))
                stop["lines"] += [f"{label}{which}, {when}", task(day, call, False)]
                stop["colour"] = colour
                if van == number:
                    stop.setdefault("number", position)
    for stop in stops.values():
        stop["faded"] = van is not None and "number" not in stop and stop["kind"] != "warehouse"
    if van is not None:
        stops[plan.by_van[van][0].base]["faded"] = False
    for item in plan.unserved:
        stops[item.key]["kind"] = "unserved"
        stops[item.key]["lines"] += [_("Unserved"), say(item.message)]
    legend = _legend(day.places.values()) | {"unserved": _("Unserved")}
    drawing: dict[str, Any] = {"stops": list(stops.values()), "routes": routes, "legend": legend}
    if plan.vans < len(plan.routes):
        drawing["later_trips"] = _("After reloading")
    return base_map(drawing, tiles, bool(streets))


def points_map(places: Sequence[Place], tiles: bool = True) -> folium.Map:
    return base_map(
        {"stops": [_point(place) for place in places], "routes": [], "legend": _legend(places)}, tiles
    )


def pin_map(places: Sequence[Place], view: Sequence[Point], found: Point | None, tiles: bool) -> folium.Map:
    """For placing an address by a click. `found` is where it stands now."""
    drawing = {"stops": [_point(place) for place in places], "routes": [], "legend": _legend(places)}
    return base_map(drawing | {"pin": {"view": view, "found": found}}, tiles)


def _legend(places: Iterable[Place]) -> dict[str, str]:
    legend = {kind: wording.name(kind) for kind in ("warehouse", "store", "order", "return")}
    return legend | ({"simulated": _("Simulated return")} if any(place.simulated for place in places) else {})


def _point(place: Place) -> dict[str, Any]:
    return {
        "lat": place.lat,
        "lon": place.lon,
        "kind": "simulated" if place.simulated else place.kind,
        "colour": WORK.get(place.kind),
        "lines": [f"{wording.name(place.kind)} {wording.title(place)}"],
    }
