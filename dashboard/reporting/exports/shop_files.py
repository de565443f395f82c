"""Flat files for the shop system. They are for programs, so their column names do not change with the language."""

import math

from dashboard.reporting import wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.text_files import csv_file
from dashboard.reporting.picks import picks_of
from dashboard.reporting.roster import Driver
from dashboard.reporting.tables import Row
from engine import Place
from engine.model.place import ANY_TIME, Unplaced, Window
from engine.model.plan import CARRIER
from engine.model.schedule import schedule
from engine.outcomes.actuals import expected_hour
from engine.outcomes.repeats import phone_of


def allocations_csv(handout: Handout) -> bytes:
    """Return a row for each product that a store gives for an order. An order that is not served has no store."""
    day = handout.day
    rows: list[Row] = [
        {
            "order": pick.order.id,
            "product": pick.line.product,
            "store": pick.store.id,
            "pieces": pick.line.quantity,
        }
        | (
            {"by": "carrier", "van": "", "stop": ""}
            if pick.van == CARRIER
            else {"by": "van", "van": pick.van, "stop": pick.stop}
        )
        for pick in picks_of(day, handout.real_vans(), handout.real_parcels())
    ]
    for customer in (each for each in _not_served(handout) if each.kind == "order"):
        goods = customer.goods if isinstance(customer, Place) and day.by_product else {"": customer.quantity}
        rows += (
            {
                "order": customer.id,
                "product": product,
                "store": "",
                "pieces": pieces,
                "by": "unserved",
                "van": "",
                "stop": "",
            }
            for product, pieces in goods.items()
        )
    return csv_file([row | handout.stamp_fields for row in sorted(rows, key=lambda row: row["order"])])


def arrivals_csv(handout: Handout) -> bytes:
    """Return a row for each customer, with the hour in which to expect the van, and its driver."""
    day = handout.day
    rows = [
        _arrival(call.place, "van", expected_hour(day, call), handout.drivers.get(van, Driver(van, "")))
        for van, trips in handout.real_vans().items()
        for route in trips
        for call in schedule(day, route)
        if call.place.kind in ("order", "return")
    ]
    carried = (day.places[stop.key] for stop in handout.real_parcels())
    rows += (_arrival(place, "carrier", day.window(place)) for place in carried)
    rows += (_arrival(customer, "unserved") for customer in _not_served(handout))
    return csv_file([row | handout.stamp_fields for row in rows])


def _not_served(handout: Handout) -> list[Place | Unplaced]:
    unserved = (item for item in handout.plan.unserved if item.kind != "store" and not item.simulated)
    return [*(handout.day.places[item.key] for item in unserved), *handout.day.unplaced]


def _arrival(
    customer: Place | Unplaced, by: str, hour: Window = ANY_TIME, driver: Driver | None = None
) -> Row:
    return {
        "kind": customer.kind,
        "id": customer.id,
        "name": customer.name,
        "phone": phone_of(customer),
        "by": by,
        "from": wording.clock(hour.earliest) if hour.earliest else "",
        "to": wording.clock(hour.latest) if hour.latest < math.inf else "",
        "van": driver.van if driver else "",
        "driver": driver.name if driver else "",
        "driver_phone": driver.phone if driver else "",
    }
