"""Each control and term in a line, in a manager's words."""

from dashboard.reporting import wording
from dashboard.reporting.language import _, say
from engine.model.message import Message

LINES = {
    "integrated": Message("The same vans replenish the stores, deliver the orders and collect the returns."),
    "two-stage": Message("One fleet replenishes and collects returns; a second delivers the orders."),
    "three-stage": Message(
        "Today's way: one fleet replenishes, one delivers the orders, one collects returns."
    ),
    "own": Message("The routes in your own file, priced with the same distances and costs."),
    "day": Message("A generated sample, or your own files once you have uploaded them."),
    "cost": Message("What the day's vans, kilometres, paid time and parcels cost together."),
    "vans_used": Message("How many vans drive that day."),
    "distance": Message("All vans together."),
    "saving": Message("How much less one fleet costs than three fleets, for the same work."),
    "unserved": Message("Stores, orders and returns that the plan cannot serve."),
    "stores": Message("A row for the warehouse and for each store, with its stock and what it is due."),
    "orders": Message("The day's online orders, as the shop system exports them."),
    "returns": Message("What is to be collected from customers. It may be left out."),
    "seconds": Message("More time finds slightly cheaper routes."),
    "van_capacity": Message("How many garments fit into a van."),
    "vans": Message("The most vans that each fleet may use."),
    "shift_minutes": Message("How long a van is out, with its stops and lunch, before overtime begins."),
    "shift_start": Message("No van leaves earlier. Where there are windows, some leave later."),
    "last_start": Message(
        "If it is not set, all vans leave when the shift starts, unless time windows call for later starts."
    ),
    "break_minutes": Message("Taken by each van that is out over lunchtime. 0 means no lunch."),
    "break_earliest": Message("A van that leaves at this time or later takes no lunch."),
    "break_latest": Message("A van that is back by this time takes no lunch."),
    "cost_per_hour": Message("For each hour within the shift, on top of the cost per van."),
    "overtime_minutes": Message(
        "The most that a van may work beyond its shift. It is used only where it pays."
    ),
    "overtime_per_hour": Message("For each hour beyond the shift."),
    "traffic": Message("Short legs are slow, and every leg is slower in the rush hours."),
    "rivers": Message("The Huangpu and the Yangtze. Turned off, legs go straight across the water."),
    "parking_minutes": Message("Before an order or a return, and only once for several doors at one point."),
    "store_earliest": Message("For every store that has no hours of its own in the files."),
    "store_latest": Message("For every store that has no hours of its own in the files."),
    "safety_minutes": Message("Kept in hand before each window closes and each shift ends."),
    "trips": Message("Above 1, a van may come back, reload and go out again within its shift."),
    "reload_minutes": Message("At the warehouse, between two trips."),
    "speed_kmh": Message("The average while driving, with traffic."),
    "store_minutes": Message("To park, unload and pick up parcels."),
    "customer_minutes": Message("To hand over an order or collect a return."),
    "detour_factor": Message("How much longer the road is than the straight line: 1.3 is 30% longer."),
    "cost_per_km": Message("Fuel, tolls and wear."),
    "cost_per_van": Message("The van and its driver for a day, however far it goes."),
    "store_calls": Message("Of one fleet. A busy store may need more than one van."),
    "online_base": Message("Where today's online vans start and end. One fleet is not affected."),
    "online_matching": Message("How today's online fleet picks an order's store. One fleet is not affected."),
    "carrier": Message(
        "An outside carrier may take orders and returns, at the prices under “Vans or carrier?”."
    ),
    "parcel_price": Message("For each store that sends a part of an order."),
    "pickup_price": Message("For collecting a return and bringing it to the warehouse."),
    "timed_price": Message("For an order or a return that has a time window."),
    "return-rate": Message("From no returns to one for every order, with one, two and three fleets."),
    "stock": Message("Four levels of stock, each with sharing off and on."),
    "network-size": Message("From a quarter of the stores and their customers to all of them."),
    "order-volume": Message(
        "From half of today's orders to five times as many. From twice as many, there are more vans too."
    ),
    "capacity": Message("From smaller vans to vans twice the size."),
    "fleet-size": Message("With a few vans less or more than the plan uses."),
}


def of(term: str) -> str:
    return say(LINES[term])


def with_name(term: str) -> str:
    """Return a system's name, the study's term for it, and what it means."""
    return _(
        "{name} (“{term}” in the study): {meaning}",
        name=wording.name(term),
        term=wording.STUDY_NAMES[term],
        meaning=of(term),
    )
