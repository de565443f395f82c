"""A plan as tables, a dictionary for each row, for the page and the exports alike."""

from collections.abc import Iterable, Mapping
from typing import Any

from dashboard.reporting import wording
from dashboard.reporting.details import for_the_driver
from dashboard.reporting.language import _, say
from engine import Comparison, Day, Plan
from engine.model.errors import Finding
from engine.model.plan import Route
from engine.model.schedule import Call, schedule
from engine.scenarios.scenario import Question

Row = dict[str, Any]
SHIFT_START = 8 * 60


def system_rows(comparison: Comparison) -> list[Row]:
    rows = []
    for system, plan in comparison.plans.items():
        saving = None if system == "integrated" else comparison.saving(system)
        rows.append(
            {
                _("System"): wording.name(system),
                _("Cost (¥)"): round(plan.cost, 2),
                _("Vans"): plan.vans,
                _("km"): plan.distance_km,
                _("Unserved"): len(plan.unserved),
                _("Integrating saves, of this cost"): "–" if saving is None else f"{saving:.1%}",
                _("How good"): wording.quality(comparison.day, plan),
            }
        )
    return rows


def route_rows(day: Day, plan: Plan) -> list[Row]:
    rows = []
    for van, route in enumerate(plan.routes, 1):
        calls, kinds = schedule(day, route), [stop.kind for stop in route.stops]
        rows.append(
            {
                _("Van"): van,
                _("Fleet"): wording.name(route.fleet),
                _("Stores"): kinds.count("store"),
                _("Orders"): kinds.count("order"),
                _("Returns"): kinds.count("return"),
                _("km"): round(route.distance_km, 1),
                _("Minutes"): round(calls[-1].arrival),
                _("Peak load"): max(call.load for call in calls),
                _("Cost (¥)"): round(route.cost, 2),
            }
        )
    return rows


def task(day: Day, call: Call, is_first: bool) -> str:
    place, stop = call.place, call.stop
    if stop is None:
        if is_first:
            return _("Load {count}", count=call.load) if call.load else _("Leave empty")
        return _("Unload {count} returned", count=call.returns) if call.returns else _("End of route")
    if place.kind == "order":
        return _(
            "Deliver {count}, from {stores}",
            count=place.quantity,
            stores=wording.sources(day, dict(stop.sources)),
        )
    if place.kind == "return":
        return _("Collect {count}", count=place.quantity)
    parts = [_("Drop {count}", count=stop.drop)] if stop.drop else []
    parts += [_("Pick up {count} for orders", count=call.picked_up)] if call.picked_up else []
    return "; ".join(parts) or _("Pass by")


def stop_rows(day: Day, route: Route, start: int = SHIFT_START, every_column: bool = False) -> list[Row]:
    """Names, addresses and further columns appear only where the files have them."""
    calls = schedule(day, route)
    details = [call.place.details if every_column else for_the_driver(call.place) for call in calls]
    labels = {"address": _("Address"), "phone": _("Phone")}
    headers = dict.fromkeys(header for own in details for header in own)
    rows = []
    for number, call in enumerate(calls):
        place, kind = call.place, wording.name(call.place.kind)
        row: Row = {
            _("#"): number,
            _("Arrival"): wording.clock(call.arrival, start),
            _("Type"): _("{place} (simulated)", place=kind) if place.simulated else kind,
            _("Id"): place.id,
            _("Name"): place.name,
            _("Task"): task(day, call, number == 0),
            _("Load"): call.load,
        }
        for header in headers:
            label = labels.get(header, header)
            row[f"{label} *" if label in row else label] = details[number].get(header, "")
        rows.append(row)
    return rows


def pick_rows(day: Day, routes: Mapping[int, Route], start: int) -> list[Row]:
    """Store by store: which orders to pack, for which van, by when."""
    picks = []
    for van, route in routes.items():
        calls = schedule(day, route)
        arrivals = {call.place.id: call.arrival for call in calls[:-1] if call.place.kind == "store"}
        for position, stop in enumerate(route.stops):
            picks += [(store, arrivals[store], van, position, stop, n) for store, n in stop.sources.items()]
    return [
        {
            _("Store"): wording.title(day.places["store", store]),
            _("Ready by"): wording.clock(arrival, start),
            _("Van"): van,
            _("Order"): stop.id,
            _("Pieces"): pieces,
            _("Of the order's"): day.places[stop.key].quantity,
        }
        for store, arrival, van, _position, stop, pieces in sorted(picks, key=lambda pick: pick[:4])
    ]


def input_rows(question: Question) -> list[Row]:
    return [{_("Setting"): label, _("Value"): value} for label, value in wording.inputs(question).items()]


def unserved_rows(day: Day, plan: Plan) -> list[Row]:
    return [
        {
            _("Type"): wording.name(item.kind),
            _("Place"): wording.title(place := day.places[item.key]),
            _("Pieces"): place.quantity or place.replenishment,
            _("Certain"): _("Yes") if item.certain else _("No"),
            _("Reason"): say(item.message),
        }
        for item in plan.unserved
    ]


def finding_rows(findings: Iterable[Finding]) -> list[Row]:
    ranked = sorted(findings, key=lambda finding: ("error", "warning", "note").index(finding.severity))
    return [
        {
            _("Kind"): wording.name(finding.severity),
            _("File"): finding.file,
            _("Row"): str(finding.row or ""),
            _("Value"): finding.value,
            _("Problem"): say(finding.cause),
            _("Remedy"): say(finding.remedy),
        }
        for finding in ranked
    ]
