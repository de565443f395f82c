"""A plan as tables, a dictionary for each row, for the page and the exports alike."""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any

from dashboard.reporting import day_facts, verdicts, wording
from dashboard.reporting.digits import LARGE, places_for
from dashboard.reporting.language import _, say
from engine import Comparison, Day, Plan
from engine.dispatch.details import for_the_driver
from engine.model.errors import Finding
from engine.model.place import goods_text
from engine.model.plan import Trips
from engine.model.schedule import Call, schedule
from engine.model.timeline import van_minutes
from engine.scenarios.scenario import Question

Row = dict[str, Any]


def system_rows(comparison: Comparison, whole_from: float = LARGE) -> list[Row]:
    """Return a row for each system. A column that reaches `whole_from` has no fractions."""
    rows, plans = [], comparison.plans.values()
    cost_places = places_for((plan.cost for plan in plans), 2, whole_from)
    km_places = places_for((plan.distance_km for plan in plans), 1, whole_from)
    for system, plan in comparison.plans.items():
        saving = comparison.saving(system) if system != "integrated" and len(comparison.plans) > 1 else None
        rows.append(
            {
                _("Fleets"): wording.name(system),
                _("Cost (¥)"): round(plan.cost, cost_places),
                _("Vans"): plan.vans,
                _("km"): round(plan.distance_km, km_places),
                **({_("By carrier"): len(plan.by_carrier)} if any(each.by_carrier for each in plans) else {}),
                _("Unserved"): len(plan.unserved),
                _("One fleet saves, of this cost"): "–" if saving is None else f"{saving:.1%}",
                _("How good"): verdicts.quality(comparison.day, plan),
            }
        )
    return rows


def route_rows(day: Day, plan: Plan, labels: Mapping[int, str] | None = None) -> list[Row]:
    """Return a row for each route. Types and trips appear only where the plan has them."""
    rows, reloads = [], plan.vans < len(plan.routes)
    has_overtime = any(each.overtime_minutes for each in (*day.warehouse_vans, day.van(None)))
    for van, trips in plan.by_van.items():
        overtime = day.van(trips[0].van_type).overtime(van_minutes(day, trips)) if has_overtime else 0
        for number, route in enumerate(trips, 1):
            calls, kinds = schedule(day, route), [stop.kind for stop in route.stops]
            rows.append(
                {_("Van"): (labels or {}).get(van, van), _("Fleet"): wording.fleet_name(route.fleet)}
                | ({_("Van type"): route.van_type or ""} if day.van_types else {})
                | ({_("Trip"): number} if reloads else {})
                | (
                    {_("Leaves"): wording.clock(calls[0].start)}
                    if reloads or day.has_windows or day.settings.last_start
                    else {}
                )
                | {
                    _("Stores"): kinds.count("store"),
                    _("Orders"): kinds.count("order"),
                    _("Returns"): kinds.count("return"),
                    _("km"): round(route.distance_km, 1),
                    _("Minutes"): round(calls[-1].arrival - calls[0].start),
                    **(
                        {_("Minutes waiting"): round(sum(c.start - c.arrival for c in calls))}
                        if day.has_windows
                        else {}
                    ),
                    **(
                        {_("Overtime (minutes)"): round(overtime) if number == len(trips) else 0}
                        if has_overtime
                        else {}
                    ),
                    _("Peak load (pieces)"): max(call.load for call in calls),
                    _("Cost (¥)"): round(route.cost, 2),
                }
            )
    return rows


def van_rows(day: Day, trips: Trips, every_column: bool = False) -> list[Row]:
    """Return all of a van's stops as one table."""
    by_trip = trip_rows(day, trips, every_column)
    if len(by_trip) == 1:
        return by_trip[0]
    return [{_("Trip"): number} | row for number, rows in enumerate(by_trip, 1) for row in rows]


def task(day: Day, call: Call, is_first: bool, with_lunch: bool = True) -> str:
    work = _work(day, call, is_first)
    if overdue := wording.overdue(call.place):
        work = _("★ {overdue}. {task}", overdue=overdue, task=work)
    if round(call.start) > round(call.arrival):
        work = _("Wait until {time}. {task}", time=wording.clock(call.start), task=work)
    return (
        _("{task}. Then lunch, {hours}", task=work, hours=hours)
        if with_lunch and (hours := lunch_hours(call))
        else work
    )


def lunch_hours(call: Call) -> str:
    """Return when the break after this call is, or nothing."""
    return f"{wording.clock(call.lunch.start)}–{wording.clock(call.lunch.end)}" if call.lunch else ""


def _work(day: Day, call: Call, is_first: bool) -> str:
    place, stop = call.place, call.stop
    if stop is None:
        if is_first:
            return _("Load {count}", count=call.load) if call.load else _("Leave empty")
        return _("Unload {count} returned", count=call.returns) if call.returns else _("End of route")
    if place.kind == "order" and stop.lines:
        stores = ", ".join(wording.title(day.places["store", store]) for store in stop.sources)
        return _("Deliver {goods}, from {stores}", goods=goods_text(place.goods), stores=stores)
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


def trip_rows(day: Day, trips: Trips, every_column: bool = False) -> list[list[Row]]:
    """Return a table of stops for each trip.

    Stops are numbered through the van's day, as on the map. Further columns appear where the files have them.
    """
    schedules = [schedule(day, route) for route in trips]
    details = {
        call.place.key: call.place.details if every_column else for_the_driver(call.place)
        for calls in schedules
        for call in calls
    }
    labels = {"address": _("Address"), "phone": _("Phone")}
    headers = dict.fromkeys(header for own in details.values() for header in own)

    def row_of(number: int, call: Call, is_first: bool) -> Row:
        place, kind = call.place, wording.name(call.place.kind)
        row: Row = {
            _("#"): number,
            _("Arrival"): wording.clock(call.arrival),
            **({_("Window"): wording.window(day, place)} if day.names_windows else {}),
            _("Type"): _("{place} (simulated)", place=kind) if place.simulated else kind,
            _("Id"): place.id,
            _("Name"): place.name,
            _("Task"): task(day, call, is_first),
            _("Load"): call.load,
        }
        for header in headers:
            label = labels.get(header, header)
            row[f"{label} *" if label in (*row, _("Trip")) else label] = details[place.key].get(header, "")
        return row

    return [
        [row_of(first + at, call, at == 0) for at, call in enumerate(calls)]
        for first, calls in zip(first_numbers(trips), schedules, strict=True)
    ]


def first_numbers(trips: Trips) -> list[int]:
    """Return the number of the call that each trip starts from.

    A reload is one call, which ends a trip and starts the next.
    """
    return list(accumulate((len(route.stops) + 1 for route in trips[:-1]), initial=0))


def input_rows(question: Question) -> list[Row]:
    return [{_("Setting"): label, _("Value"): value} for label, value in day_facts.inputs(question).items()]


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
