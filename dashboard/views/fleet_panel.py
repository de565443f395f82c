"""The settings of the fleet, in groups. One that has no effect under the others is not shown."""

from typing import Any

import streamlit as st

from dashboard.reporting import explanations, wording
from dashboard.reporting.language import _, say
from dashboard.views import inputs, parts, session, traffic, van_types
from engine import Day
from engine.model.clock import minute_of, time_text
from engine.model.message import Message
from engine.model.plan import SYSTEMS
from engine.model.settings import (
    CARRIER_PRICES,
    CHOICES,
    OPTIONAL_TIMES,
    RANGES,
    SWITCHES,
    TIMES,
    TIMES_IN_ORDER,
    WHOLE,
)

BUDGETS = (2, 5, 10, 30, 60, 120, 300)
TIMES_OFFERED = [time_text(minute) for minute in range(0, 24 * 60, 15)]
GROUPS = {
    Message("The vans"): ("van_capacity", "vans", "cost_per_van", "cost_per_km", "trips", "reload_minutes"),
    Message("The shift"): (
        *("shift_start", "last_start", "shift_minutes", "break_minutes", "break_earliest", "break_latest"),
        *("cost_per_hour", "overtime_minutes", "overtime_per_hour", "safety_minutes"),
    ),
    Message("The roads"): ("traffic", "speed_kmh", "detour_factor", "rivers"),
    Message("The stops"): (
        *("store_minutes", "customer_minutes", "parking_minutes"),
        *("store_earliest", "store_latest", "store_calls"),
    ),
    Message("The fleets"): ("carrier", "online_base", "online_matching"),
}


def controls(day: Day, is_on_roads: bool, is_morning: bool) -> None:
    """Draw the settings. The workspace keeps their values, so this is needed only while they can be seen."""
    budgets = {seconds: _("{seconds} s", seconds=seconds) for seconds in BUDGETS}
    inputs.kept_choice(st.selectbox, _("Time to plan"), "seconds", budgets, help=explanations.of("seconds"))
    has_distances = is_on_roads or day.matrix is not None
    has_times = is_on_roads or bool(day.matrix and day.matrix.minutes is not None)
    has_types_with_overtime = any(each.overtime_minutes for each in session.value("van_types", ()))
    is_shown = {
        "break_earliest": session.value("break_minutes"),
        "break_latest": session.value("break_minutes"),
        "overtime_per_hour": session.value("overtime_minutes") or has_types_with_overtime,
        "speed_kmh": traffic.uses_one_speed() and not has_times,
        "rivers": day.is_in_shanghai and not has_distances,
    }
    has_online_fleet = not is_morning or driven_system() != "integrated"
    is_shown |= dict.fromkeys(("online_base", "online_matching"), has_online_fleet)
    for heading, keys in GROUPS.items():
        parts.text(say(heading), "group")
        if "vans" in keys:
            van_types.editor()
        if is_morning and "carrier" in keys:
            systems = {system: wording.name(system) for system in SYSTEMS}
            inputs.kept_choice(st.selectbox, _("The day is driven by"), "driven_system", systems)
        for key in (key for key in keys if is_shown.get(key, True)):
            traffic.controls(has_times) if key == "traffic" else setting(key)
    if not (is_morning or has_distances):  # a table leaves no choice
        _return_places()


def driven_system() -> str:
    """Return the system that the morning plans."""
    return session.value("driven_system", "integrated")


def _return_places() -> None:
    inputs.kept_choice(
        st.selectbox,
        _("Simulated returns lie"),
        "return_places",
        {key: say(name) for key, name in wording.RETURN_PLACES.items()},
        help=_("Returns come from customers of earlier days. At today's orders they would look almost free."),
    )


def setting(key: str, **look: Any) -> Any:
    label, hint = say(wording.SETTING_NAMES[key]), explanations.of(key)
    if key in CHOICES:
        return inputs.kept_choice(
            st.selectbox, label, key, {each: wording.name(each) for each in CHOICES[key]}, help=hint
        )
    if key in SWITCHES:
        return inputs.kept(st.toggle, label, key, help=hint)
    if key in TIMES:
        return inputs.kept_choice(st.selectbox, label, key, _times(key), help=hint)
    low, high = RANGES[key]
    if key in WHOLE:
        return inputs.kept(st.number_input, label, key, min_value=int(low), max_value=int(high), help=hint)
    step = 0.1 if key in ("detour_factor", "cost_per_km") else 0.5 if key in CARRIER_PRICES else 1.0
    return inputs.kept(
        _decimal_input, label, key, min_value=float(low), max_value=float(high), step=step, help=hint, **look
    )


def _decimal_input(label: str, value: float, **more: Any) -> None:
    """Draw an input for a decimal number, which a settings file may give as a whole one."""
    st.number_input(label, value=float(value), format="%g", **more)


def _times(key: str) -> dict[str, str]:
    """Return the times to offer: every quarter of an hour and the files' own, but none before the time that this one must follow."""
    times = sorted(filter(None, {*TIMES_OFFERED, session.value(key)}), key=minute_of)
    for first, second in TIMES_IN_ORDER:
        if key == second and (earlier := session.value(first)):
            times = [each for each in times if minute_of(each) >= minute_of(earlier)] or [earlier]
    unset = _("Not set") if key == "last_start" else _("Any time")
    return ({"": unset} if key in OPTIONAL_TIMES else {}) | {each: each for each in times}
