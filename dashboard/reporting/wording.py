"""Names and sentences that the page, the command line and the exports share."""

import math

from dashboard.reporting.language import _, current, say
from engine import Comparison, Day, Place, Plan
from engine.geo.districts import english_names
from engine.model.clock import time_text
from engine.model.day import ANY_TIME, total_goods
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.plan import Trips
from engine.model.settings import BREAK_HOURS, CARRIER_PRICES, PAY, STORE_HOURS, Settings
from engine.model.traffic import RushHour, Speed
from engine.model.vans import Van
from engine.scenarios.haste import is_rough
from engine.scenarios.scenario import Question
from engine.scenarios.whatif import simulates_nearby

WIDEST_TELLING_GAP = 0.25
"""A bound further off than this says more about the bound than about the plan."""
LEAST_SAVING = 0.0005
"""Any less would print as 0.0%."""

NAMES = {
    "integrated": Message("Integrated"),
    "two-stage": Message("Two-stage"),
    "three-stage": Message("Three-stage"),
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


def money(amount: float, beside: float = 0) -> str:
    """Return an amount in whole yuan, or in cents if both it and the amount `beside` it are small."""
    digits = 0 if max(abs(amount), beside) >= 100 else 2
    return f"{'−' if round(amount, digits) < 0 else ''}¥{abs(amount):,.{digits}f}"


def district(chinese: str) -> str:
    return chinese if current.get() == "zh" else english_names().get(chinese, chinese)


def on_off(flag: bool) -> str:
    return _("On") if flag else _("Off")


def clock(minutes: float) -> str:
    """`minutes` are after midnight."""
    days, minute = divmod(round(minutes), 1440)
    return time_text(minute) + (f" +{days}" if days else "")


def window(day: Day, place: Place) -> str:
    """Empty for any time."""
    earliest, latest = day.hours(place)
    if latest == math.inf:
        return _("from {time}", time=clock(earliest)) if earliest else ""
    return f"{clock(earliest)}–{clock(latest)}" if earliest else _("by {time}", time=clock(latest))


def title(place: Place) -> str:
    text = f"{place.name} ({place.id})" if place.name else place.id
    return _("{place} (simulated)", place=text) if place.simulated else text


def overdue(place: Place) -> str:
    """Return the mark of an overdue stop, or nothing."""
    return _("Overdue by {count} days", count=place.overdue_days) if place.overdue_days else ""


def van_title(number: int | str, trips: Trips, with_fleet: bool = True) -> str:
    parts = _("Van {number}", number=number), with_fleet and name(trips[0].fleet), trips[0].van_type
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


def gap_percent(gap: float) -> float:
    """Return a proven gap in per cent, rounded up to a tenth, so that the claim stays true."""
    return math.ceil(gap * 1000 - 1e-9) / 10


def quality(day: Day, plan: Plan) -> str:
    if day.estimated:
        return _("an estimate")
    if plan.status == "optimal":
        return _("proven best")
    if plan.gap is not None and plan.gap <= WIDEST_TELLING_GAP:
        return _("within {gap:.1f}% of the best possible", gap=gap_percent(plan.gap))
    return (
        _("best found in {seconds:.0f} s", seconds=max(1, plan.seconds)) if plan.efforts else _("best found")
    )


def headline(comparison: Comparison) -> str:
    finding = bare_headline(comparison)
    if comparison.stopped:
        return _("Rough, as planning was stopped early. {finding}", finding=finding)
    if is_rough(comparison):
        return _("Rough, as this day needs more time to plan. {finding}", finding=finding)
    return finding


def bare_headline(comparison: Comparison) -> str:
    """Without a word on the time that planning had."""
    finding = _finding(comparison) + unserved_by_both(comparison)
    return _("Estimate: {finding}", finding=finding) if comparison.day.estimated else finding


def left_unserved(plan: Plan) -> str:
    """Return what a plan's vans do not serve, to follow its cost."""
    carried = _(" ({count:,} by carrier)", count=len(plan.by_carrier)) if plan.by_carrier else ""
    return carried + (_(" ({count:,} unserved)", count=len(plan.unserved)) if plan.unserved else "")


def figures(plan: Plan) -> str:
    text = _(
        "{cost}, {vans:,} vans, {km:,.0f} km", cost=money(plan.cost), vans=plan.vans, km=plan.distance_km
    )
    return text + left_unserved(plan)


def unserved_by_both(comparison: Comparison) -> str:
    """To follow a sentence that states a saving."""
    count = len(comparison.plans["integrated"].unserved) if comparison.serves_alike("three-stage") else 0
    return _(" Stops that both leave unserved: {count:,}.", count=count) if count else ""


def _finding(comparison: Comparison) -> str:
    integrated, today = comparison.plans["integrated"], comparison.plans["three-stage"]
    saving = comparison.saving("three-stage")
    if not comparison.serves_alike("three-stage"):
        return _(
            "The systems leave different stops unserved (one fleet: {own}, three: {other}), so costs cannot be compared.",
            own=len(integrated.unserved),
            other=len(today.unserved),
        )
    difference = abs(today.cost - integrated.cost)
    if not saving or abs(saving) < LEAST_SAVING:
        return _(
            "One fleet costs about the same as three separate fleets: {cost} a day.", cost=money(today.cost)
        )
    values = {"amount": money(difference), "share": abs(saving), "base": money(today.cost)}
    if saving < 0:
        return _(
            "One fleet costs {amount} a day more: {share:.1%} above the {base} of three separate fleets.",
            **values,
        )
    return _(
        "One fleet saves {amount} a day: {share:.1%} of the {base} that three separate fleets cost.", **values
    )


def guarantee(comparison: Comparison) -> str:
    """Empty unless the bounds prove a saving."""
    if (saving := comparison.guaranteed_saving("three-stage")) is None:
        return ""
    return _(
        "At least {share:.1f}% of the three-stage cost is saved, however well those fleets are routed.",
        share=math.floor(saving * 1000) / 10,
    )


def assumptions(day: Day) -> str:
    settings = day.settings
    return _(
        "The separate online fleet starts from {base}, and its orders come from {matching}. Trips a van may make: {trips}. Distances: {source}.",
        base=_("the warehouse") if settings.online_base == "warehouse" else _("the stores"),
        matching=_("the best store")
        if settings.online_matching == "optimised"
        else _("the nearest store with enough"),
        trips=settings.trips,
        source=name(day.distance_source),
    )


def size(day: Day) -> str:
    text = _(
        "{stores:,} stores, {orders:,} orders, {returns:,} returns",
        stores=len(day.stores),
        orders=len(day.orders),
        returns=len(day.returns),
    )
    simulated = sum(place.simulated for place in day.returns)
    text += _(" ({count:,} simulated)", count=simulated) if simulated else ""
    text += _(", {count:,} products", count=len(total_goods(day.orders))) if day.by_product else ""
    timed = sum(day.window(place) != ANY_TIME for place in day.places.values())
    return text + (_(", {count:,} time windows", count=timed) if timed else "")


def _settings_in_force(day: Day) -> dict[str, str]:
    """Return the values of the settings as text, without those of rules that the day does not have."""
    settings, traffic = day.settings, day.traffic
    values = {key: getattr(settings, key) for key in SETTING_NAMES}
    values |= {"rivers": day.has_rivers and on_off(True), "traffic": ""}
    if (choice := traffic_choice(settings, day.speeds, day.rush_hours)) != "none":
        rush_hours = (
            f"{clock(start)}–{time_text(end)} ×{factor:g}" for start, end, factor in traffic.rush_hours
        )
        values["traffic"] = _(", ").join((say(TRAFFIC[choice]), *rush_hours))
    if len(traffic.speeds) > 1 or day.speeds:
        speeds = (_("{kmh:.10g} from {km:.10g} km", kmh=kmh, km=km) for km, kmh in traffic.speeds)
        values["speed_kmh"] = _(", ").join(speeds)
    values |= {} if settings.break_minutes else dict.fromkeys(BREAK_HOURS, "")
    values = {
        key: value
        for key, value in values.items()
        if day.has_carrier or key not in ("carrier", *CARRIER_PRICES)
    }
    optional = (*STORE_HOURS, *BREAK_HOURS, *PAY, "safety_minutes", "last_start", "break_minutes")
    return {
        key: name(value) if isinstance(value, str) else f"{value:,.10g}"
        for key, value in values.items()
        if value or key not in (*optional, "parking_minutes", "traffic", "rivers")
    }


def inputs(question: Question) -> dict[str, str]:
    """Everything that made a result, by label."""
    day = question.day
    values = {
        _("Day"): size(day),
        _("Inventory sharing"): on_off(question.sharing),
        _("Return rate"): f"{day.return_rate:.0%}",
        _("Stock level"): name(question.stock_level),
        _("Pieces ordered"): f"{sum(order.quantity for order in day.orders):,}",
        _("Pieces in stock"): f"{sum(store.stock for store in day.stores):,}",
        _("Distances"): name(day.distance_source),
    }
    values |= {say(SETTING_NAMES[key]): text for key, text in _settings_in_force(day).items()}
    if day.names_windows:
        values[_("Time windows")] = on_off(day.has_windows)
    if any(place.simulated for place in day.returns):
        values[_("Simulated returns lie")] = say(
            RETURN_PLACES["nearby" if simulates_nearby(day) else "orders"]
        )
    for van in day.warehouse_vans if day.van_types else ():
        values[_("Van type: {name}", name=van.name)] = van_figures(van)
    absent = {
        _("Bad rows left out"): day.skipped_rows,
        _("Unplaced, and not planned"): len(day.unplaced),
        _("Places that are estimated"): len(day.estimated),
    }
    return values | {label: f"{count:,}" for label, count in absent.items() if count}
