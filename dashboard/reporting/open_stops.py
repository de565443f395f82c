"""The customers who are still waiting, and those who will not get a van today, in words and tables."""

from collections.abc import Sequence

from dashboard.reporting import wording
from dashboard.reporting.language import _, say
from dashboard.reporting.places import state_name
from dashboard.reporting.tables import Row
from engine import Day, Place, Plan
from engine.model.message import Message
from engine.model.place import Unplaced, named
from engine.model.plan import CARRIER
from engine.outcomes.carrying_over import Fate, Offer
from engine.outcomes.open_stops import OpenStop

REASONS = {
    "unserved": Message("Unserved"),
    "failed": Message("Failed"),
    "unplaced": Message("No place on the map"),
}
FATES: dict[Fate, Message] = {
    "planned": Message("In today's work"),
    "later": Message("Not today"),
    "done": Message("Done"),
    "cancelled": Message("Cancelled"),
    "no-place": Message("Waits for its address to be placed"),
    "no-distances": Message("Waits, as the distance table lacks it"),
    "no-products": Message("Waits, as its products are not known"),
}
WAITING = ("no-place", "no-distances", "no-products")
"""These are planned once today's files hold them."""


def title(customer: Place | Unplaced) -> str:
    name = f"{customer.name} ({customer.id})" if customer.name else customer.id
    return f"{wording.name(customer.kind)} {name}"


def whereabouts(stop: OpenStop) -> str:
    """Return where the pieces of a failed delivery are, or nothing for another stop."""
    if (parcel := stop.parcel) is None:
        return ""
    stores = ", ".join(parcel.stores)
    if parcel.van == CARRIER or parcel.base is None:
        return _("With the carrier. They left store {stores}.", stores=stores)
    return _(
        "Van {van} took them to {base}. They left store {stores}.",
        van=parcel.van,
        base=named(parcel.base),
        stores=stores,
    )


def open_rows(stops: Sequence[OpenStop]) -> list[Row]:
    has_parcels = any(stop.parcel for stop in stops)
    return [
        {
            _("Customer"): title(stop.customer),
            _("Why"): say(REASONS[stop.reason]),
            _("Pieces"): stop.customer.quantity,
        }
        | ({_("Where the pieces are"): whereabouts(stop)} if has_parcels else {})
        for stop in stops
    ]


def offer_rows(offers: list[Offer]) -> list[Row]:
    def today(offer: Offer) -> str:
        fate = say(FATES[offer.fate])
        return _("{fate}, says today's file", fate=fate) if offer.is_closed_by_the_files else fate

    rows = zip(offers, open_rows([each.stop for each in offers]), strict=True)
    return [{_("Left on"): str(offer.stop.left_on), _("Today"): today(offer)} | row for offer, row in rows]


def about_the_offers(offers: list[Offer]) -> str:
    planned, waiting = (
        sum(each.fate in fates for each in offers) for fates in (("planned",), (*WAITING, "later"))
    )
    sentences = {
        _(
            "Customers from earlier days who are in today's work: {count:,}.",
            count=planned,
        ): planned,
        _("Others who go on waiting: {count:,}.", count=waiting): waiting,
    }
    return " ".join(text for text, count in sentences.items() if count) or _(
        "Nobody from earlier days is still waiting."
    )


def count_not_served(day: Day, plan: Plan) -> int:
    """Return how many stops and rows neither a van nor the carrier will serve."""
    return len(plan.unserved) + len(day.unplaced) + day.skipped_rows


def off_the_van_rows(day: Day, plan: Plan) -> list[Row]:
    """Return a row for everyone who gets no van: unserved, unplaced, skipped, and then by carrier."""

    def who(place: Place) -> str:
        return " · ".join(filter(None, (title(place), wording.overdue(place))))

    entries = [
        *((_("Unserved"), who(day.places[item.key]), say(item.message)) for item in plan.unserved),
        *(
            (_("No place on the map"), title(each), f"{each.address}: {state_name(each.reason)}")
            for each in day.unplaced
        ),
        *((_("Row skipped"), each.value, wording.finding_text(each)) for each in day.left_out),
        *((_("By carrier"), who(day.places[stop.key]), say(stop.message)) for stop in plan.by_carrier),
    ]
    return [dict(zip((_("Today"), _("Who"), _("Why")), entry, strict=True)) for entry in entries]
