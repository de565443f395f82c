"""What somebody's own routes cost, by the day's figures, and which rules they break."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from engine.fleet.budget import Budget
from engine.intake.hunches.hunch import Hunch
from engine.intake.route_file import RouteRow, read_route_file
from engine.intake.sheet import Source
from engine.model.checker import broken_rules
from engine.model.day import Day
from engine.model.errors import Finding, input_error
from engine.model.measuring import measured, plan_of, timed
from engine.model.message import Message
from engine.model.place import Key, named
from engine.model.plan import DUTIES, FLEETS, Plan, Route, Stop
from engine.sourcing.given_routes import supplied
from engine.sourcing.leftovers import with_the_rest_carried
from engine.sourcing.stock import with_lines

SOURCING_SECONDS = 10.0
NOT_VISITED = Message("It is on none of these routes.")

Rows = Mapping[int, Sequence[RouteRow]]
"""By van."""


@dataclass(frozen=True)
class OwnRoutes:
    plan: Plan
    faults: list[Message]
    """Each rule that is broken, and each stop that is left out."""
    labels: Mapping[int, str]
    """What the file calls each van."""
    remarks: list[Finding]
    hunches: Sequence[Hunch] = ()


def price_routes(
    day: Day, source: Source, sharing: bool, columns: Mapping[str, str] | None = None
) -> OwnRoutes:
    """Price the routes in a file.

    Without a `fleet` column they are read as the system under which they break fewest rules. Raises
    `InputError`.
    """
    rows, remarks, hunches = read_route_file(source, day, columns or {})
    numbers = _numbers([row.van for row in rows])
    vans: dict[int, list[RouteRow]] = {}
    for row in rows:
        vans.setdefault(numbers[row.van], []).append(row)
    labels = {number: label for label, number in numbers.items()}
    given = {row.fleet for row in rows} - {None}
    if not (systems := [system for system, fleets in FLEETS.items() if given <= set(fleets)]):
        raise input_error(
            Message(
                "No system has these fleets together: {fleets}.", fleets=", ".join(sorted(map(str, given)))
            ),
            Message("Correct the column “fleet”, or leave it out."),
            source.name,
        )
    # A system for which some van does another fleet's work is tried only if there is no other.
    fitting = [s for s in systems if all(_fleet_of(own, s)[1] for own in vans.values())] or systems[:1]
    best = None
    for system in fitting:
        own = _priced(day, vans, system, sharing, labels, Budget(SOURCING_SECONDS / len(fitting)))
        best = own if best is None or len(own.faults) < len(best.faults) else best
        if not own.faults:
            break
    assert best is not None
    remarks += (replace(each, file=source.name) for each in best.remarks)
    return replace(best, remarks=remarks, hunches=hunches)


def _numbers(labels: Sequence[str]) -> dict[str, int]:
    """Number the vans of a route file. A van that is called by a number keeps it."""
    numbers = {
        label: int(label)
        for label in labels
        if label.isascii() and label.isdigit() and label[0] != "0" and len(label) < 10
    }
    free = (number for number in count(1) if number not in numbers.values())
    return {label: numbers.get(label) or next(free) for label in dict.fromkeys(labels)}


def _fleet_of(rows: Sequence[RouteRow], system: str) -> tuple[str, bool]:
    """Return the fleet that the rows name or that their work points to, and whether it is all that fleet's work."""
    kinds = {row.key[0] for row in rows} - {"warehouse"}
    work = kinds - {"store"} if "order" in kinds else kinds
    fleet = next((row.fleet for row in rows if row.fleet), None)
    fleet = fleet or max(FLEETS[system], key=lambda each: len(work & set(DUTIES[each])))
    return fleet, work <= set(DUTIES[fleet])


def _priced(
    day: Day, vans: Rows, system: str, sharing: bool, labels: Mapping[int, str], budget: Budget
) -> OwnRoutes:
    routes: list[Route] = []
    given: set[tuple[int, Key]] = set()
    for number, rows in sorted(vans.items()):
        trips = list(_trips(day, rows, _fleet_of(rows, system)[0]))
        for at, (_route, own) in enumerate(trips, len(routes)):
            given |= {(at, row.key) for row in own if row.drop is not None or row.lines is not None}
        routes += measured(day, number, timed(day, [route for route, _ in trips])) if trips else ()
    routes, is_settled = supplied(day, routes, sharing, lambda r, stop: (r, stop.key) not in given, budget)
    plan = with_the_rest_carried(
        day, plan_of(day, Plan(system, sharing, ()), routes, lambda place: NOT_VISITED)
    )
    by_carrier = Message(
        "Customers on none of these routes are priced as the carrier's: {count:,}.",
        count=len(plan.by_carrier),
    )
    left_out = (Message("{place} is not served", place=named(item.key)) for item in plan.unserved)
    is_untyped = day.van_types and any(not any(row.van_type for row in rows) for rows in vans.values())
    remarks = {
        Message("Time ran out in choosing the stores. Other choices may break fewer rules."): not is_settled,
        Message("A van with no type is taken to be the cheapest that holds its load."): is_untyped,
        by_carrier: plan.by_carrier,
    }
    return OwnRoutes(
        plan,
        [*broken_rules(day, plan, labels), *left_out],
        labels,
        [Finding("warning", cause) for cause, holds in remarks.items() if holds],
    )


def _trips(day: Day, rows: Sequence[RouteRow], fleet: str) -> Iterator[tuple[Route, list[RouteRow]]]:
    base = _base_of(day, rows, fleet)
    groups: list[list[RouteRow]] = [[]]
    for row in rows:
        if row.key in (base, day.warehouse.key):
            groups.append([])
        elif groups[-1] and _starts_a_trip(row, groups[-1][0], fleet):
            groups.append([row])
        else:
            groups[-1].append(row)
    named_type = next((row.van_type for row in rows if row.van_type), None)
    usual = named_type or (_likely_type(day, groups, fleet) if base[0] == "warehouse" else None)
    for own in filter(None, groups):
        stops = tuple(
            with_lines(
                day, Stop(*row.key, row.drop or 0, simulated=day.places[row.key].simulated), row.lines or ()
            )
            for row in own
        )
        van_type = next((row.van_type for row in own if row.van_type), usual)
        yield Route(own[0].fleet or fleet, base, stops, 0, 0, van_type=van_type), own


def _starts_a_trip(row: RouteRow, first: RouteRow, fleet: str) -> bool:
    return (row.fleet or fleet) != (first.fleet or fleet) or row.trip not in (None, first.trip)


def _base_of(day: Day, rows: Sequence[RouteRow], fleet: str) -> Key:
    first, last = rows[0].key, rows[-1].key
    is_round = len(rows) > 2 and first == last
    is_at_a_store = (
        fleet == "online" and first[0] == "store" and (is_round or day.settings.online_base == "stores")
    )
    return first if is_at_a_store else day.warehouse.key


def _likely_type(day: Day, trips: Sequence[Sequence[RouteRow]], fleet: str) -> str | None:
    def load(rows: Sequence[RouteRow]) -> int:
        places = [(day.places[row.key], row.drop) for row in rows]
        drops = sum(
            p.replenishment if drop is None else drop for p, drop in places if "store" in DUTIES[fleet]
        )
        return max(
            drops, *(sum(p.quantity for p, _ in places if p.kind == kind) for kind in ("order", "return"))
        )

    most = max(map(load, trips))
    return min(day.warehouse_vans, key=lambda van: (max(0, most - van.capacity), van.cost_per_van)).name
