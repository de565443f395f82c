"""What a plan sends by carrier, and at which prices."""

from dashboard.reporting import wording
from dashboard.reporting.amounts import money
from dashboard.reporting.language import _, say
from dashboard.reporting.tables import Row
from engine import Comparison, Day, Plan, Settings
from engine.model.plan import Carried
from engine.model.settings import CARRIER_PRICES


def about_the_prices(day: Day) -> str:
    """Return which of the prices that the day needs are only assumed, or nothing once all are the manager's own."""
    needed = {
        day.price_setting(place) for place in (*day.orders, *day.returns) if place.carrier_price is None
    }
    texts = {
        "parcel_price": _("{price} a parcel", price=money(Settings.parcel_price)),
        "pickup_price": _("{price} a return", price=money(Settings.pickup_price)),
        "timed_price": _("{price} with a time window", price=money(Settings.timed_price)),
    }
    assumed = [
        texts[name]
        for name in CARRIER_PRICES
        if name in needed and getattr(day.settings, name) == getattr(Settings, name)
    ]
    return _("The carrier's prices are assumed: {prices}.", prices=_(", ").join(assumed)) if assumed else ""


def about_the_systems(comparison: Comparison) -> str:
    """Return how many stops go by carrier with one fleet and with three, or nothing if no system uses it."""
    if not any(plan.by_carrier for plan in comparison.plans.values()):
        return ""
    one, three = (len(comparison.plans[system].by_carrier) for system in ("integrated", "three-stage"))
    if comparison.day.settings.carrier == "last-resort":
        text = _(
            "Stops that the vans cannot serve go by carrier, and are in the cost: {one:,} with one fleet and {three:,} with three.",
            one=one,
            three=three,
        )
    else:
        text = _(
            "Stops that go by carrier: {one:,} with one fleet and {three:,} with three.", one=one, three=three
        )
    return f"{text} {about_the_prices(comparison.day)}".strip()


def heading(plan: Plan) -> str:
    return _("By carrier: {count:,}", count=len(plan.by_carrier))


def about_a_stop(day: Day, stop: Carried) -> str:
    price = money(stop.cost)
    if not stop.sources:
        return _("Collected for {price}", price=price)
    return _("Sent from {stores} for {price}", stores=wording.sources(day, dict(stop.sources)), price=price)


def carried_rows(day: Day, plan: Plan) -> list[Row]:
    has_reasons = any(stop.message for stop in plan.by_carrier)
    return [
        {
            _("Type"): wording.name(stop.kind),
            _("Place"): wording.title(place := day.places[stop.key]),
            _("Pieces"): place.quantity,
            _("Sent from"): wording.sources(day, dict(stop.sources)),
            _("Cost (¥)"): round(stop.cost, 2),
        }
        | ({_("Why not by van"): say(stop.message)} if has_reasons else {})
        for stop in plan.by_carrier
    ]
