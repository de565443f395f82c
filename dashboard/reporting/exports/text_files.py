"""Routes as CSV and GeoJSON."""

import json
import math
from collections.abc import Sequence
from typing import Any

from dashboard.reporting import wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.route_map import line_of
from dashboard.reporting.tables import Row, lunch_hours
from engine import Day, Place
from engine.dispatch.details import for_the_driver
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT
from engine.model.csv_text import as_text, csv_text
from engine.model.place import goods_text
from engine.model.plan import Route, Stop
from engine.model.schedule import Call, schedule


def csv_file(rows: Sequence[Row]) -> bytes:
    """Return the rows as CSV, with the byte order mark that makes Excel read UTF-8."""
    lines = [list(rows[0]), *(map(as_text, row.values()) for row in rows)] if rows else []
    return csv_text(lines).encode("utf-8-sig")


def _about(place: Place) -> Row:
    return {
        "kind": place.kind,
        "id": place.id,
        "name": place.name,
        "lat": place.lat,
        "lon": place.lon,
        "simulated": place.simulated,
    }


def _routes(handout: Handout) -> list[tuple[int, Route, Row]]:
    """Return each route with its van's number, and the columns that come last."""
    return [
        (van, route, {"trip": trip, "van_type": route.van_type or ""})
        for van, trips in handout.plan.by_van.items()
        for trip, route in enumerate(trips, 1)
    ]


def _stops(handout: Handout, about: Row) -> list[Row]:
    """Return a row for each call.

    These files are for programs, so their column names do not change with the language.
    """
    return [
        {"van": van, "fleet": route.fleet, "stop": number}
        | _about(call.place)
        | {
            "arrival": wording.clock(call.arrival),
            "km": call.metres / 1000,
            "drop": call.stop.drop if call.stop else 0,
            "picked_up": call.picked_up,
            "quantity": call.place.quantity,
            "from": "; ".join(f"{store}:{n}" for store, n in call.stop.sources.items()) if call.stop else "",
            "load": call.load,
        }
        | about
        | of_the_van
        | ({"lines": _lines(call.stop)} if handout.day.by_product else {})
        | (_times(handout.day, call) if handout.day.names_windows else {})
        for van, route, of_the_van in _routes(handout)
        for number, call in enumerate(schedule(handout.day, route))
    ]


def _times(day: Day, call: Call) -> Row:
    earliest, latest = day.hours(call.place)
    return {
        "start": wording.clock(call.start),
        "earliest": wording.clock(earliest) if earliest else "",
        "latest": wording.clock(latest) if latest < math.inf else "",
    }


def _lines(stop: Stop | None) -> str:
    return "; ".join(f"{line.product}:{line.store}:{line.quantity}" for line in (stop.lines if stop else ()))


def routes_csv(handout: Handout) -> bytes:
    rows = _stops(handout, handout.day.gaps | handout.stamp_fields)
    rows = [row | {"skipped": handout.day.skipped_rows} for row in rows]
    if handout.day.settings.break_minutes:
        calls = (call for _van, route, _ in _routes(handout) for call in schedule(handout.day, route))
        rows = [row | {"lunch": lunch_hours(call)} for row, call in zip(rows, calls, strict=True)]
    return csv_file(rows)


def carrier_csv(handout: Handout) -> bytes:
    """Return a row for each parcel and each return that the carrier takes, with where it starts and ends."""
    day, rows = handout.day, []
    for stop in handout.real_parcels():
        place = day.places[stop.key]
        contact, (earliest, latest) = for_the_driver(place), day.window(place)
        for store, pieces in stop.sources.items() or [("", place.quantity)]:
            other_end = day.places["store", store] if store else day.warehouse
            rows.append(
                {"kind": place.kind, "id": place.id, "name": place.name}
                | {name: contact.get(name, "") for name in ("phone", "address")}
                | {"lat": place.lat, "lon": place.lon, "pieces": pieces}
                | {
                    "products": goods_text(
                        {each.product: each.quantity for each in stop.lines if each.store == store}
                    )
                }
                | {
                    "site": other_end.id,
                    "site_name": other_end.name,
                    "site_address": other_end.details.get("address", ""),
                }
                | {
                    "earliest": wording.clock(earliest) if earliest else "",
                    "latest": wording.clock(latest) if latest < math.inf else "",
                }
                | {"price": day.carrier_price(place)}
                | handout.stamp_fields
            )
    return csv_file(rows)


def routes_geojson(handout: Handout) -> bytes:
    day, plan = handout.day, handout.plan

    def feature(shape: str, coordinates: Any, properties: Row) -> Row:
        return {
            "type": "Feature",
            "geometry": {"type": shape, "coordinates": coordinates},
            "properties": properties,
        }

    lines = [
        feature(
            "LineString",
            [(lon, lat) for lat, lon in line_of(day, route, handout.streets)],
            {"van": van, "fleet": route.fleet, "distance_km": route.distance_km, "cost": route.cost}
            | of_the_van,
        )
        for van, route, of_the_van in _routes(handout)
    ]
    unserved = [_about(day.places[item.key]) | {"unserved": item.reason} for item in plan.unserved]
    carried = [_about(day.places[stop.key]) | {"by_carrier": stop.cost} for stop in plan.by_carrier]
    points = [
        feature("Point", (row["lon"], row["lat"]), row) for row in (*_stops(handout, {}), *unserved, *carried)
    ]
    about = {"system": plan.system, "distance_source": plan.distance_source} | day.gaps
    credit = {"attribution": f"{OSM_CREDIT}, {OSM_COPYRIGHT}"} if handout.streets else {}
    return json.dumps(
        {
            "type": "FeatureCollection",
            **about,
            "features": lines + points,
            **handout.stamp_fields,
            **credit,
            "skipped": day.skipped_rows,
        },
        ensure_ascii=False,
    ).encode()
