"""What the map shows: a day's places, and any plans. The scripts in `map/` draw it."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

from dashboard.reporting import explanations, wording
from dashboard.reporting.carrier import about_a_stop
from dashboard.reporting.figures.areas import CROWDED_FROM, area_of, is_crowded
from dashboard.reporting.figures.base_map import Drawing, packed
from dashboard.reporting.figures.colours import BY_CARRIER, WORK, van_colour
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.tables import first_numbers, task
from engine import Day, Place, Plan
from engine.dispatch.details import for_the_driver
from engine.geo.points import Point
from engine.geo.roads.streets import Streets
from engine.model.place import Key
from engine.model.plan import Route
from engine.model.rivers import waypoints
from engine.model.schedule import schedule

Leg = frozenset[Key]


def line_of(day: Day, route: Route, streets: Streets | None) -> list[tuple[float, float]]:
    if on_streets := (streets or {}).get(route.places):
        return on_streets
    line, crossings = list[Point](), _crossings(day, route)
    for number, place in enumerate(day.places[key] for key in route.places):
        line += [(place.lat, place.lon), *crossings.get(number, ())]
    return line


def _crossings(day: Day, route: Route) -> dict[int, list[Point]]:
    """Return, by the number of each leg that crosses a river, the ends of its bridges and tunnels."""
    points = [(day.places[key].lat, day.places[key].lon) for key in route.places] if day.has_rivers else []
    ways = (waypoints(*ends, day.settings.detour_factor) for ends in pairwise(points))
    return {number: way for number, way in enumerate(ways) if way}


def legs_of(plan: Plan) -> set[Leg]:
    """Return a plan's legs, without their direction."""
    return {frozenset(leg) for route in plan.routes for leg in pairwise(route.places)}


def routes_drawing(
    day: Day,
    plans: Mapping[str, Plan],
    *,
    streets: Streets | None = None,
    own_labels: Mapping[int, str] | None = None,
    faint_legs: Collection[Leg] = (),
    finds_phones: bool = False,
) -> Drawing:
    """Return the map's data for these `plans`, which are by system or “own”.

    Phones are included only for a map that stays on the page.
    """
    numbers = {key: number for number, key in enumerate(day.places)}
    places = [
        _place(place) | _optional(window=_window(day, place), phone=finds_phones and _phone(place))
        for place in day.places.values()
    ]

    has_areas = is_crowded(day) and not faint_legs

    def trip_of(route: Route, first: int, which: str) -> dict[str, Any]:
        calls = schedule(day, route)[1:-1]
        size = _n(
            "{stops} stop, {km:,.1f} km",
            "{stops} stops, {km:,.1f} km",
            stops=len(route.stops),
            km=route.distance_km,
        )
        return {
            "path": [numbers[key] for key in route.places],
            "first": first + 1,
            "which": which,
            "size": size,
            "times": [wording.clock(call.arrival) for call in calls],
            "tasks": [task(day, call, False) for call in calls],
        } | _optional(
            streets=(streets or {}).get(route.places),
            crossings=_crossings(day, route),
            faint=faint_legs and [frozenset(leg) in faint_legs for leg in pairwise(route.places)],
        )

    def plan_of(name: str, plan: Plan) -> dict[str, Any]:
        labels, vans = (own_labels or {}) if name == "own" else {}, []
        for number, trips in plan.by_van.items():
            which = [
                _(", trip {number} of {count}", number=n + 1, count=len(trips)) if len(trips) > 1 else ""
                for n in range(len(trips))
            ]
            vans.append(
                {
                    "title": wording.van_title(labels.get(number, number), trips),
                    "colour": van_colour(number),
                    "trips": list(map(trip_of, trips, first_numbers(trips), which)),
                }
                | ({"number": number} | area_of(day, trips)._asdict() if has_areas else {})
            )
        unserved = [(numbers[item.key], say(item.message)) for item in plan.unserved]
        return {
            "name": wording.name(name),
            "about": explanations.of(name),
            "vans": vans,
            "unserved": unserved,
            "carried": [(numbers[stop.key], about_a_stop(day, stop)) for stop in plan.by_carrier],
        }

    words = {
        "van": _("Van"),
        "allVans": _("All vans"),
        "unserved": _("Unserved"),
        "carried": _("By carrier"),
        "laterTrips": _("After reloading"),
        "stopAt": _("stop {number} at {time}", number="NUMBER", time="TIME"),
        "find": _("Find order, store or phone") if finds_phones else _("Find order or store"),
        "notFound": _("Nothing matches."),
        "areaHint": _("Click an area or zoom in to see its stops."),
    }
    data = {
        "places": places,
        "plans": [plan_of(*each) for each in plans.items()],
        "words": words,
        "hasAreas": has_areas,
    }
    return packed(
        data
        | {"crowded": is_crowded(day), "legend": _legend(day.places.values()), "carrierColour": BY_CARRIER},
        bool(streets),
    )


def points_drawing(places: Collection[Place]) -> Drawing:
    return packed(_points(places))


def pin_drawing(places: Sequence[Place], view: Sequence[Point], found: Point | None) -> Drawing:
    """Return the map for placing an address by a click. `found` is where it stands now."""
    return packed(_points(places) | {"pin": {"view": view, "found": found}})


def _points(places: Collection[Place]) -> dict[str, Any]:
    drawn = [_place(place) | _optional(colour=WORK.get(place.kind)) for place in places]
    return {"places": drawn, "plans": [], "crowded": len(places) > CROWDED_FROM, "legend": _legend(places)}


def _legend(places: Collection[Place]) -> dict[str, str]:
    legend = {kind: wording.name(kind) for kind in ("warehouse", "store", "order", "return")}
    return legend | ({"simulated": _("Simulated return")} if any(place.simulated for place in places) else {})


def _place(place: Place) -> dict[str, Any]:
    return {
        "at": (place.lat, place.lon),
        "kind": "simulated" if place.simulated else place.kind,
        "title": wording.title(place),
    }


def _optional(**values: object) -> dict[str, object]:
    return {name: value for name, value in values.items() if value}


def _window(day: Day, place: Place) -> str:
    return (window := wording.window(day, place)) and _("Window: {window}", window=window)


def _phone(place: Place) -> str:
    return re.sub(r"[\s()+-]", "", for_the_driver(place).get("phone", ""))
