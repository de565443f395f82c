"""For routes whose stops are given: which store supplies each order, and what is dropped at each call."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.store_choice import Pieces, from_one_store, from_the_first_stores
from engine.model.day import Day
from engine.model.plan import DUTIES, Line, Route, Stop
from engine.model.schedule import schedule
from engine.sourcing.integer_model import Choice, Drops, Position, Want, solve_sourcing
from engine.sourcing.stock import Taken, held, less_stock, lines_of, taken_by, total, wanted_by, with_lines

IsOpen = Callable[[int, Stop], bool]
"""Given a route's place in the list. An open stop's sources or drop are only a wish."""


class Supplied(NamedTuple):
    routes: list[Route]
    """An order that cannot be supplied has no sources."""
    is_settled: bool
    """If not, time ran out, and other choices may break fewer rules."""


def supplied(
    day: Day,
    routes: Sequence[Route],
    sharing: bool,
    is_open: IsOpen,
    budget: Budget,
    locked: Collection[int] = (),
) -> Supplied:
    """Choose the open stops' stores and drops.

    It supplies as many orders as it can, then overloads least, then meets most wishes. `locked` is as in a
    `Plan`.
    """
    stops = {(r, at): stop for r, route in enumerate(routes) for at, stop in enumerate(route.stops)}
    opened = {position for position, stop in stops.items() if is_open(position[0], stop)}
    fixed = taken_by(day, (stop for position, stop in stops.items() if position not in opened))
    wants = list(wants_of(day, routes, opened, sharing, _nearest_stores(day, routes, locked)))
    drops = _open_drops(day, routes, opened)
    choice = Choice(_first_fit(day, wants, fixed.copy()), _even_drops(routes, drops))
    troubled = {w.position[0] for w in wants if w.position not in choice.lines and _pick(day, w, fixed)}
    drafts = _applied(day, routes, wants, choice)
    troubled |= {r for r in {r for r, _ in opened} if _overload(day, drafts[r])}
    groups, is_settled = [group for group in _linked(routes) if group & troubled], True
    for left, group in enumerate(groups):
        if not budget.seconds:
            return Supplied(drafts, False)
        own = [want for want in wants if want.position[0] in group]
        calls = {store: each for store, each in drops.items() if each.calls[0][0] in group}
        part = {r: routes[r] for r in sorted(group)}
        found, is_proven = solve_sourcing(
            day, part, own, calls, fixed, budget.share(1 / (len(groups) - left))
        )
        is_settled &= is_proven
        if found:
            rival = _applied(day, drafts, own, found)
            drafts = min(rival, drafts, key=lambda each: _trouble(day, [each[r] for r in group]))
    return Supplied(drafts, is_settled)


def without_idle_stops(route: Route) -> Route:
    """Return a route without the orders that get nothing, and the stores that neither get nor give."""
    givers = {store for stop in route.stops for store in stop.sources}
    return route.keeping(
        lambda stop: (
            stop.drop or stop.id in givers if stop.kind == "store" else stop.sources or stop.kind == "return"
        )
    )


def wants_of(
    day: Day, routes: Sequence[Route], opened: Container[Position], sharing: bool, ruled: Mapping[str, str]
) -> Iterator[Want]:
    """Yield each open order with the stores that its van has passed. `ruled` gives some orders their one store."""
    for r, route in enumerate(routes):
        passed = [route.base[1]] if route.base[0] == "store" else []
        for at, stop in enumerate(route.stops):
            if stop.kind == "store" and stop.id not in passed:
                passed.insert(0, stop.id)
            elif stop.kind == "order" and (r, at) in opened:
                stores = [ruled[stop.id]] if ruled.get(stop.id) in passed else list(passed)
                goods = wanted_by(day, day.places[stop.key])
                yield Want((r, at), goods, stores, lines_of(day, stop), sharing and len(stores) > 1)


def _nearest_stores(day: Day, routes: Sequence[Route], locked: Collection[int]) -> dict[str, str]:
    """Return, by order, the store that the nearest-store rule gives it.

    There are none where that rule does not hold.
    """
    if day.settings.online_matching != "nearest" or all(route.fleet != "online" for route in routes):
        return {}
    from engine.fleet.problem import build_problem  # brings in numba, which most pricing does without

    gone = {stop.key: stop for route in routes if route.van in locked for stop in route.stops}
    rest = less_stock(day, taken_by(day, gone.values()))
    problem = build_problem(
        replace(rest, orders=tuple(o for o in day.orders if o.key not in gone)), "online", False
    )
    sources = problem.net.sites["source"].tolist()
    return {p.id: problem.places[store].id for p, store in zip(problem.places, sources, strict=True) if store}


def _first_fit(day: Day, wants: list[Want], taken: Taken) -> dict[Position, tuple[Line, ...]]:
    """Supply the orders by first fit: the wishes that can be met, then the orders with the least choice, each from the latest store."""
    lines = {}
    for want in wants:
        if _can_be_met(day, want, taken):
            lines[want.position] = want.wish
            taken.update(total(want.wish))
    for want in sorted(wants, key=lambda want: (len(want.stores), -sum(want.goods.values()))):
        if want.position not in lines and (picked := _pick(day, want, taken)):
            lines[want.position] = picked
            taken.update(total(picked))
    return lines


def _can_be_met(day: Day, want: Want, taken: Taken) -> bool:
    products: Counter[str] = Counter()
    for line in want.wish:
        products[line.product] += line.quantity
    stores = {line.store for line in want.wish}
    is_allowed = stores <= set(want.stores) and (want.may_split or len(stores) == 1)
    return (
        is_allowed
        and products == Counter(want.goods)
        and all(taken[cell] + pieces <= held(day, *cell) for cell, pieces in total(want.wish).items())
    )


def _pick(day: Day, want: Want, taken: Taken) -> tuple[Line, ...]:
    """Supply an order, from one store if that can be. Return no lines if the stock does not reach."""

    def left(product: str) -> Pieces:
        return np.array(
            [held(day, store, product) - taken[store, product] for store in want.stores], np.int64
        )

    picks = from_one_store(want.goods, want.stores, left)
    if not picks and want.may_split:
        picks = from_the_first_stores(want.goods, want.stores, left)
    return tuple(Line(*pick) for pick in picks)


def _open_drops(day: Day, routes: Sequence[Route], opened: set[Position]) -> dict[str, Drops]:
    calls: dict[str, list[Position]] = defaultdict(list)
    dropped: Counter[str] = Counter()
    for r, route in enumerate(routes):
        for at, stop in enumerate(route.stops if "store" in DUTIES[route.fleet] else ()):
            if stop.kind == "store" and (r, at) in opened:
                calls[stop.id].append((r, at))
            elif stop.kind == "store":
                dropped[stop.id] += stop.drop
    return {
        store: Drops(own, max(0, day.places["store", store].replenishment - dropped[store]))
        for store, own in calls.items()
    }


def _even_drops(routes: Sequence[Route], drops: dict[str, Drops]) -> dict[Position, int]:
    """Split each store's replenishment among its calls: as wished where that adds up, and else evenly."""
    chosen: dict[Position, int] = {}
    for calls, due in drops.values():
        wished = [routes[r].stops[at].drop for r, at in calls]
        even = [(due + number) // len(calls) for number in range(len(calls))]
        chosen.update(zip(calls, wished if sum(wished) == due else even, strict=True))
    return chosen


def _applied(day: Day, routes: Sequence[Route], wants: list[Want], choice: Choice) -> list[Route]:
    stops = [list(route.stops) for route in routes]
    for r, at in (want.position for want in wants):
        stops[r][at] = with_lines(day, stops[r][at], choice.lines.get((r, at), ()))
    for (r, at), drop in choice.drops.items():
        stops[r][at] = replace(stops[r][at], drop=drop)
    return [replace(route, stops=tuple(own)) for route, own in zip(routes, stops, strict=True)]


def _overload(day: Day, route: Route) -> int:
    return max(0, max(call.load for call in schedule(day, route)) - day.van(route.van_type).capacity)


def _trouble(day: Day, routes: Sequence[Route]) -> tuple[int, int]:
    unsupplied = sum(stop.kind == "order" and not stop.sources for route in routes for stop in route.stops)
    return unsupplied, sum(_overload(day, route) for route in routes)


def _linked(routes: Sequence[Route]) -> list[set[int]]:
    """Group the routes so that no two groups share a store's stock or replenishment."""
    groups: list[tuple[set[int], set[tuple[str, str]]]] = []
    for r, route in enumerate(routes):
        members, stores = {r}, {(route.fleet, id_) for kind, id_ in route.places if kind == "store"}
        for other in [group for group in groups if group[1] & stores]:
            groups.remove(other)
            members, stores = members | other[0], stores | other[1]
        groups.append((members, stores))
    return [members for members, _stores in groups]
