"""Hand to the carrier what a fleet's vans leave. Its orders get their pieces from the same stock as the vans' orders."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from engine.fleet.budget import Budget
from engine.model.checker import van_faults
from engine.model.day import Day
from engine.model.measuring import driven_by, states_departures
from engine.model.place import Key, Place
from engine.model.plan import Carried, Route, Trips, by_van
from engine.model.travel import leg
from engine.sourcing.allocation import Allocation, allocation
from engine.sourcing.claims import Claim, Contest
from engine.sourcing.given_routes import wants_of, without_idle_stops
from engine.sourcing.leftovers import carried_stop, from_what_is_left
from engine.sourcing.shelves import Shelves, parcels_in
from engine.sourcing.stock import total, wanted_by

MOST_CLAIMS, MOST_PROGRAMS = 40, 60
"""In one integer program; and of those, for the orders that would else be unsupplied or come in needless parcels."""
LAST_RESORT_YUAN = 1e4
"""What it counts to take an order off its van, where as many as can be are to go by van."""


class Handover(NamedTuple):
    routes: list[Route]
    """An order may have got other stores, or have gone to the carrier, so that another could be filled."""
    by_carrier: list[Carried]
    surcharges: dict[Key, float]
    """For the carrier's orders that the vans left short of stock: their shares of what it cost to fill them."""


def handed_over(
    day: Day, sharing: bool, routes: Sequence[Route], customers: Sequence[Place], budget: Budget
) -> Handover:
    """Give the carrier these customers, whom the routes do not serve. Their orders must be in the day's allocation."""
    returns = [carried_stop(day, place) for place in customers if place.kind == "return"]
    if not (orders := [place for place in customers if place.kind == "order"]):
        return Handover(list(routes), returns, {})
    known, seated = allocation(day, sharing), _seated(day, sharing, routes)
    waiting = [Claim(order, wanted_by(day, order), day.carrier_price(order)) for order in orders]
    # An order of one piece finds it somewhere, as the allocation shows that there are enough in all.
    singles, larger = (
        [claim for claim in waiting if (claim.order.quantity == 1) == is_single]
        for is_single in (True, False)
    )
    contest = Contest(Shelves(day), [*seated, *larger], routes, sharing)
    contest.shelves.take(line for claim in seated for line in claim.lines)
    short = _supply(contest, larger, known, budget)
    _first_fit(contest, singles, known)
    if (rest := _without_carried_orders(day, sharing, contest.routes)) is None:
        return Handover(list(routes), [*from_what_is_left(day, sharing, routes, orders)[0], *returns], {})
    carried = [carried_stop(day, claim.order, claim.lines) for claim in (*seated, *waiting) if not claim.seat]
    excess = sum(claim.cost for claim in (*seated, *waiting))
    excess -= sum(claim.price * known.fewest_parcels[claim.order.id] for claim in waiting)
    surcharges = {claim.order.key: excess / len(short) for claim in short if excess > 1e-6}
    return Handover(rest, [*carried, *returns], surcharges)


def _seated(day: Day, sharing: bool, routes: Sequence[Route]) -> list[Claim]:
    """Return the claims of the vans' orders."""
    stops = {(r, at): stop for r, route in enumerate(routes) for at, stop in enumerate(route.stops)}
    is_ruled = day.settings.online_matching == "nearest" and any(route.fleet == "online" for route in routes)
    ruled = {stop.id: store for stop in stops.values() for store in stop.sources} if is_ruled else {}
    paths, claims = [route.places for route in routes], []
    for want in wants_of(day, routes, stops, sharing, ruled):
        number, at = want.position
        before, order, after = (day.places[key] for key in paths[number][at : at + 3])
        detour = leg(day, before, order)[0] + leg(day, order, after)[0] - leg(day, before, after)[0]
        leaving = LAST_RESORT_YUAN * (day.settings.carrier == "last-resort")
        leaving -= detour / 1000 * day.van(routes[number].van_type).cost_per_km
        claims.append(Claim(order, want.goods, day.carrier_price(order), want.wish, want, leaving))
    return claims


def _supply(contest: Contest, waiting: Sequence[Claim], known: Allocation, budget: Budget) -> list[Claim]:
    """Supply every waiting claim, as cheaply as the time allows. Return those that first fit left short."""
    _first_fit(contest, waiting, known)
    short = sorted(
        (claim for claim in waiting if _is_short(claim, known)), key=lambda claim: bool(claim.lines)
    )
    for claim in islice((claim for claim in short if _is_short(claim, known)), MOST_PROGRAMS):
        if not budget.expired():
            contest.settle(contest.rivals_of(claim, MOST_CLAIMS), budget)
    _displace(contest, [claim for claim in contest.claims if not claim.lines], known)
    return short


def _is_short(claim: Claim, known: Allocation) -> bool:
    return not claim.lines or parcels_in(claim.lines) > known.fewest_parcels[claim.order.id]


def _first_fit(contest: Contest, claims: Sequence[Claim], known: Allocation) -> None:
    """Give each claim the stores that the allocation has for it, or else others, the largest orders first."""
    for claim in claims:
        if contest.shelves.has(lines := known.lines[claim.order.id]):
            contest.give(claim, lines)
    for claim in sorted(claims, key=lambda claim: -claim.order.quantity):
        if _is_short(claim, known):
            before = claim.lines
            contest.give(claim, ())
            lines = contest.shelves.pick(claim.goods, contest.sharing)
            contest.give(claim, min(filter(None, (before, lines)), key=parcels_in, default=()))


def _displace(contest: Contest, unsupplied: list[Claim], known: Allocation) -> None:
    """Give each of these claims its stores of the allocation, and find others for whoever held their pieces.

    This ends, as all claims fit their allocated stores together, and one that has those is never displaced.
    """
    while unsupplied:
        claim = unsupplied.pop()
        contest.give(claim, contest.shelves.pick(claim.goods, contest.sharing) or known.lines[claim.order.id])
        for store, product in total(claim.lines):
            rivals = contest.claimants[product] if contest.shelves.left(store, product) < 0 else []
            for rival in sorted(rivals, key=lambda each: each.seat is not None):
                has, due = (
                    total(lines)[store, product] for lines in (rival.lines, known.lines[rival.order.id])
                )
                if has > due and contest.shelves.left(store, product) < 0:
                    contest.give(rival, ())
                    unsupplied.append(rival)


def _without_carried_orders(day: Day, sharing: bool, routes: Sequence[Route]) -> list[Route] | None:
    """Return the routes without the orders that have no stores, or None if a van could then not keep its rules."""
    kept: list[Route] = []
    for number, trips in by_van(routes).items():
        if all(stop.sources for route in trips for stop in route.stops if stop.kind == "order"):
            kept += trips
            continue
        ways = (_driven(day, number, trips, keeps_idle_stores) for keeps_idle_stores in (False, True))
        if (
            own := next((way for way in ways if not (way and any(van_faults(day, way, sharing)))), None)
        ) is None:
            return None
        kept += own
    return kept


def _driven(day: Day, number: int, trips: Trips, keeps_idle_stores: bool) -> Trips:
    rest = (route.keeping(lambda stop: stop.sources or stop.kind != "order") for route in trips)
    kept = [route for route in (rest if keeps_idle_stores else map(without_idle_stops, rest)) if route.stops]
    routes = driven_by(day, number, kept) if kept else ()
    return (
        routes if states_departures(day) else tuple(replace(r, van=None, start_minute=None) for r in routes)
    )
