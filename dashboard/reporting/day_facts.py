"""What a result rests on: the day's size, its settings and its assumptions."""

from dashboard.reporting import wording
from dashboard.reporting.language import _, _n, say
from engine import Day
from engine.model.clock import time_text
from engine.model.place import ANY_TIME, total_goods
from engine.model.settings import BREAK_HOURS, CARRIER_PRICES, PAY, STORE_HOURS
from engine.scenarios.scenario import Question
from engine.scenarios.whatif import simulates_nearby


def assumptions(day: Day) -> str:
    settings = day.settings
    return _(
        "The separate online fleet starts from {base}, and its orders come from {matching}. Trips a van may make: {trips}. Distances: {source}.",
        base=_("the warehouse") if settings.online_base == "warehouse" else _("the stores"),
        matching=_("the best store")
        if settings.online_matching == "optimised"
        else _("the nearest store with enough"),
        trips=settings.trips,
        source=wording.name(day.distance_source),
    )


def size(day: Day) -> str:
    text = wording.counts(stores=len(day.stores), orders=len(day.orders), returns=len(day.returns))
    simulated = sum(place.simulated for place in day.returns)
    text += _(" ({count:,} simulated)", count=simulated) if simulated else ""
    text += (
        _n(", {count:,} product", ", {count:,} products", count=len(total_goods(day.orders)))
        if day.by_product
        else ""
    )
    timed = sum(day.window(place) != ANY_TIME for place in day.places.values())
    return text + (_n(", {count:,} time window", ", {count:,} time windows", count=timed) if timed else "")


def _settings_in_force(day: Day) -> dict[str, str]:
    """Return the values of the settings as text, without those of rules that the day does not have."""
    settings, traffic = day.settings, day.traffic
    values = {key: getattr(settings, key) for key in wording.SETTING_NAMES}
    values |= {"rivers": day.has_rivers and wording.on_off(True), "traffic": ""}
    if (choice := wording.traffic_choice(settings, day.speeds, day.rush_hours)) != "none":
        rush_hours = (
            f"{wording.clock(start)}–{time_text(end)} ×{factor:g}"
            for start, end, factor in traffic.rush_hours
        )
        values["traffic"] = _(", ").join((say(wording.TRAFFIC[choice]), *rush_hours))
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
        key: wording.name(value) if isinstance(value, str) else f"{value:,.10g}"
        for key, value in values.items()
        if value or key not in (*optional, "parking_minutes", "traffic", "rivers")
    }


def inputs(question: Question) -> dict[str, str]:
    """Return, by label, every input that made a result."""
    day = question.day
    values = {
        _("Day"): size(day),
        _("Inventory sharing"): wording.on_off(question.sharing),
        _("Return rate"): f"{day.return_rate:.0%}",
        _("Stock level"): wording.name(question.stock_level),
        _("Pieces ordered"): f"{sum(order.quantity for order in day.orders):,}",
        _("Pieces in stock"): f"{sum(store.stock for store in day.stores):,}",
        _("Distances"): wording.name(day.distance_source),
    }
    values |= {say(wording.SETTING_NAMES[key]): text for key, text in _settings_in_force(day).items()}
    if day.names_windows:
        values[_("Time windows")] = wording.on_off(day.has_windows)
    if any(place.simulated for place in day.returns):
        values[_("Simulated returns lie")] = say(
            wording.RETURN_PLACES["nearby" if simulates_nearby(day) else "orders"]
        )
    for van in day.warehouse_vans if day.van_types else ():
        values[_("Van type: {name}", name=van.name)] = wording.van_figures(van)
    absent = {
        _("Bad rows left out"): day.skipped_rows,
        _("Unplaced, and not planned"): len(day.unplaced),
        _("Places that are estimated"): len(day.estimated),
    }
    return values | {label: f"{count:,}" for label, count in absent.items() if count}
