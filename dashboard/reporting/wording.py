"""The names of things, and the forms of money and time, that the page, the command line and the exports share."""

import math

from dashboard.reporting.amounts import money
from dashboard.reporting.language import _, _n, current, say
from engine import Day, Place, Plan
from engine.geo.districts import english_names
from engine.model.clock import time_text
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.plan import Trips
from engine.model.settings import PAY, Settings
from engine.model.traffic import RushHour, Speed
from engine.model.vans import Van

STUDY_NAMES = {
    "integrated": Message("Integrated"),
    "two-stage": Message("Two-stage"),
    "three-stage": Message("Three-stage"),
}
NAMES = {
    "integrated": Message("One fleet"),
    "two-stage": Message("Two fleets"),
    "three-stage": Message("Three fleets"),
    "own": Message("Your routes"),
    "replenishment+returns": Message("Replenishment + returns"),
    "replenishment": Message("Replenishment"),
    "online": Message("Online orders"),
    "returns": Message("Returns"),
    "warehouse": Message("Warehouse"),
    "store": Message("Store"),
    "order": Message("Order"),
    "return": Message("Return"),
    "stores": Message("Stores"),
    "orders": Message("Orders"),
    "items": Message("Items of the orders"),
    "addresses": Message("Addresses"),
    "vans": Message("Van types"),
    "speeds": Message("Speeds"),
    "rush_hours": Message("Rush hours"),
    "distances": Message("Distances"),
    "durations": Message("Driving times"),
    "settings": Message("Settings"),
    "words": Message("Words"),
    "uploaded": Message("As uploaded"),
    "tight": Message("Tight"),
    "relaxed": Message("Relaxed"),
    "abundant": Message("Abundant"),
    "optimised": Message("Optimised"),
    "nearest": Message("Nearest store with enough"),
    "wgs84": Message("WGS-84 (GPS)"),
    "gcj02": Message("GCJ-02 (Amap, Tencent)"),
    "bd09": Message("BD-09 (Baidu)"),
    "straight-line": Message("straight lines times the detour factor"),
    "matrix": Message("the uploaded distance table"),
    "osrm": Message("real roads (OSRM)"),
    "return-rate": Message("Return rate"),
    "stock": Message("Stock level and sharing"),
    "network-size": Message("Network size"),
    "order-volume": Message("Order volume"),
    "capacity": Message("Van capacity"),
    "fleet-size": Message("Fleet size"),
    "case": Message("Vans or carrier?"),
    "none": Message("Never"),
    "last-resort": Message("For what vans cannot do"),
    "where-cheaper": Message("Where it is cheaper"),
    "always": Message("For every door"),
    "carrier": Message("Carrier"),
    "noise": Message("Measuring the search's noise"),
    "error": Message("Error"),
    "warning": Message("Warning"),
    "note": Message("Note"),
    "search": Message("the search"),
    "earlier plan": Message("an earlier plan"),
    "integer master": Message("the integer master"),
    "branch-and-price": Message("branch-and-price"),
    "compact model": Message("the compact model"),
}
SETTING_NAMES = {
    "van_capacity": Message("Van capacity (pieces)"),
    "vans": Message("Vans in a fleet"),
    "shift_minutes": Message("Shift (minutes)"),
    "shift_start": Message("The shift starts at"),
    "last_start": Message("The last van leaves by"),
    "break_minutes": Message("Lunch (minutes)"),
    "break_earliest": Message("Lunch starts from"),
    "break_latest": Message("Lunch starts by"),
    "cost_per_hour": Message("Pay per hour (¥)"),
    "overtime_minutes": Message("Overtime (minutes)"),
    "overtime_per_hour": Message("Overtime per hour (¥)"),
    "store_earliest": Message("Stores take vans from"),
    "store_latest": Message("Stores take vans until"),
    "safety_minutes": Message("Safety margin (minutes)"),
    "trips": Message("Trips a van may make"),
    "reload_minutes": Message("Minutes to reload"),
    "traffic": Message("Traffic"),
    "speed_kmh": Message("Speed (km/h)"),
    "store_minutes": Message("Minutes at a store"),
    "customer_minutes": Message("Minutes at a customer"),
    "parking_minutes": Message("Minutes to park"),
    "detour_factor": Message("Detour factor"),
    "rivers": Message("Cross rivers by bridge or tunnel"),
    "cost_per_km": Message("Cost per km (¥)"),
    "cost_per_van": Message("Cost per van (¥)"),
    "store_calls": Message("Vans that may call at a store"),
    "online_base": Message("Separate online fleet is based at"),
    "online_matching": Message("Separate online fleet's choice of store"),
    "carrier": Message("Use a carrier"),
    "parcel_price": Message("A parcel (¥)"),
    "pickup_price": Message("A return by carrier (¥)"),
    "timed_price": Message("Either, with a window (¥)"),
}
VAN_FIGURES = {
    "count": Message("How many"),
    "capacity": Message("Capacity (pieces)"),
    "cost_per_van": SETTING_NAMES["cost_per_van"],
    "cost_per_km": SETTING_NAMES["cost_per_km"],
    **{key: SETTING_NAMES[key] for key in ("shift_minutes", *PAY)},
}
TRAFFIC = {"shanghai": Message("Shanghai"), "none": Message("None"), "own": Message("My own")}
RETURN_PLACES = {"nearby": Message("Near today's orders"), "orders": Message("At today's orders")}


def name(key: str) -> str:
    return say(NAMES[key]) if key in NAMES else key


def fleet_name(fleet: str) -> str:
    return _("All work") if fleet == "integrated" else name(fleet)


def counts(**by_kind: int) -> str:
    """Return numbers of stores, orders or returns as a list, such as “1 order, 2 returns”."""
    forms = {
        "stores": lambda count: _n("{count:,} store", "{count:,} stores", count=count),
        "orders": lambda count: _n("{count:,} order", "{count:,} orders", count=count),
        "returns": lambda count: _n("{count:,} return", "{count:,} returns", count=count),
    }
    return _(", ").join(forms[kind](count) for kind, count in by_kind.items())


def district(chinese: str) -> str:
    return chinese if current.get() == "zh" else english_names().get(chinese, chinese)


def on_off(flag: bool) -> str:
    return _("On") if flag else _("Off")


def clock(minutes: float) -> str:
    """Write minutes after midnight as a time, with "+1" on the next day."""
    days, minute = divmod(round(minutes), 1440)
    return time_text(minute) + (f" +{days}" if days else "")


def window(day: Day, place: Place) -> str:
    """Write a place's time window, or return "" if any time will do."""
    earliest, latest = day.hours(place)
    if latest == math.inf:
        return _("from {time}", time=clock(earliest)) if earliest else ""
    return f"{clock(earliest)}–{clock(latest)}" if earliest else _("by {time}", time=clock(latest))


def title(place: Place) -> str:
    text = f"{place.name} ({place.id})" if place.name else place.id
    return _("{place} (simulated)", place=text) if place.simulated else text


def overdue(place: Place) -> str:
    """Return the mark of an overdue stop, or nothing."""
    return (
        _n("Overdue by {count} day", "Overdue by {count} days", count=place.overdue_days)
        if place.overdue_days
        else ""
    )


def van_title(number: int | str, trips: Trips) -> str:
    """Return a van's number, with its fleet if there are several, and with its type if it has one."""
    fleet = trips[0].fleet
    parts = _("Van {number}", number=number), fleet != "integrated" and name(fleet), trips[0].van_type
    return " · ".join(part for part in parts if part)


def traffic_choice(settings: Settings, speeds: tuple[Speed, ...], rush_hours: tuple[RushHour, ...]) -> str:
    """Return a key of `TRAFFIC`."""
    return "own" if speeds or rush_hours else settings.traffic


def van_figures(van: Van) -> str:
    text = _(
        "{count:,} × {capacity:,} pieces, {fixed} + {rate} a km, {shift:,.10g} min",
        count=van.most,
        capacity=van.capacity,
        fixed=money(van.cost_per_van),
        rate=money(van.cost_per_km),
        shift=van.shift_minutes,
    )
    text += _(", {rate} an hour", rate=money(van.cost_per_hour)) if van.cost_per_hour else ""
    overtime = {"minutes": van.overtime_minutes, "rate": money(van.overtime_per_hour)}
    return text + (
        _(", {minutes:,.10g} min of overtime at {rate} an hour", **overtime) if van.overtime_minutes else ""
    )


def sources(day: Day, pieces: dict[str, int]) -> str:
    amount = " × {}" if len(pieces) > 1 else ""
    return ", ".join(
        title(day.places["store", store]) + amount.format(count) for store, count in pieces.items()
    )


def finding_text(finding: Finding) -> str:
    where = _("{file}, row {row}", file=finding.file, row=finding.row) if finding.row else finding.file
    return " ".join(filter(None, (where and f"{where}:", say(finding.cause), say(finding.remedy))))


def with_severity(finding: Finding) -> str:
    return f"{name(finding.severity)}: {finding_text(finding)}"


def left_unserved(plan: Plan) -> str:
    """Return what a plan's vans do not serve, to follow its cost."""
    carried = _(" ({count:,} by carrier)", count=len(plan.by_carrier)) if plan.by_carrier else ""
    return carried + (_(" ({count:,} unserved)", count=len(plan.unserved)) if plan.unserved else "")


def figures(plan: Plan) -> str:
    text = _n(
        "{cost}, {vans:,} van, {km:,.0f} km",
        "{cost}, {vans:,} vans, {km:,.0f} km",
        vans=plan.vans,
        cost=money(plan.cost),
        km=plan.distance_km,
    )
    return text + left_unserved(plan)
