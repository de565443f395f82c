"""The choice of traffic, its chart, and the tables of one's own figures."""

from datetime import time
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.reporting import drivers_day, explanations, language, wording
from dashboard.reporting.figures.traffic import speed_chart
from dashboard.reporting.language import _, say
from dashboard.views import inputs, parts, session
from engine import Settings
from engine.model.clock import DAY_MINUTES
from engine.model.settings import RANGES
from engine.model.traffic import (
    FACTOR_RANGE,
    SHANGHAI_RUSH_HOURS,
    SHANGHAI_SPEEDS,
    RushHour,
    Speed,
    Traffic,
    rush_hour_faults,
    speed_faults,
    traffic_under,
)


def controls(has_driving_times: bool) -> None:
    """Draw the choice of traffic.

    Where a table or a road server gives the driving times, only the rush hours apply.
    """
    settings = Settings(traffic=session.value("traffic"), speed_kmh=session.value("speed_kmh"))
    speeds, rush_hours = session.value("speeds", ()), session.value("rush_hours", ())
    choice, traffic = (
        wording.traffic_choice(settings, speeds, rush_hours),
        traffic_under(settings, speeds, rush_hours),
    )
    options = {key: say(name) for key, name in wording.TRAFFIC.items()}
    inputs.choice(
        st.selectbox, _("Traffic"), "traffic", options, choice, _choose, help=explanations.of("traffic")
    )
    if has_driving_times:
        parts.text(_("The driving times are the roads' own. Only the rush hours are added to them."), "small")
    else:
        if choice != "none":
            parts.chart(speed_chart(traffic), "speed_chart")
        parts.text(drivers_day.about_the_traffic(choice), "small")
    if choice == "own":
        _editor(traffic)


def uses_one_speed() -> bool:
    """Whether the setting `speed_kmh` holds."""
    return session.value("traffic") == "none" and not session.value("speeds")


def _choose(_seen: str, choice: str) -> None:
    """Switch to another kind of traffic.

    The user's own figures begin as those that were last in use, or else as Shanghai's.
    """
    if own := session.value("speeds", ()) + session.value("rush_hours", ()):
        session.put("own_traffic", (session.value("speeds", ()), session.value("rush_hours", ())))
    if choice != "own":
        _put(choice, (), ())
    elif not own:
        _put("none", *session.value("own_traffic", (SHANGHAI_SPEEDS, SHANGHAI_RUSH_HOURS)))


def _put(traffic: str, speeds: tuple[Speed, ...], rush_hours: tuple[RushHour, ...]) -> None:
    for name, value in (("traffic", traffic), ("speeds", speeds), ("rush_hours", rush_hours)):
        session.put(name, value)


def _editor(traffic: Traffic) -> None:
    key = f"{hash(traffic)}_{session.value('dataset')}_{language.current.get()}"
    with (
        st.popover(_("Edit speeds and rush hours"), width="stretch"),
        st.container(width=420),
        st.form("own_traffic", border=False),
    ):
        parts.text(
            _("Each speed holds from its kilometre of a leg on. Click the last row to add one."), "small"
        )
        speeds = _edited(
            pd.DataFrame(traffic.speeds, columns=Speed._fields, dtype="Float64"),
            f"speeds_{key}",
            st.column_config.NumberColumn(_("From km"), min_value=0, format="plain"),
            _number(_("Speed (km/h)"), *RANGES["speed_kmh"]),
        )
        parts.text(_("In a rush hour, a minute of driving takes as many minutes as its factor."), "small")
        hours = [(_time(start), _time(end), float(factor)) for start, end, factor in traffic.rush_hours]
        rush_hours = _edited(
            pd.DataFrame(hours, columns=RushHour._fields).astype({"factor": "Float64"}),
            f"rush_hours_{key}",
            st.column_config.TimeColumn(_("Begins"), format="HH:mm", step=60),
            st.column_config.TimeColumn(_("Ends"), format="HH:mm", step=60),
            _number(_("Factor"), *FACTOR_RANGE),
        )
        if st.form_submit_button(_("Use these figures"), type="primary"):
            _use(speeds, rush_hours)


def _number(label: str, low: float, high: float) -> Any:
    return st.column_config.NumberColumn(label, min_value=low, max_value=high, format="plain")


def _edited(table: pd.DataFrame, key: str, *columns: Any) -> pd.DataFrame:
    config = dict(zip(table.columns, columns, strict=True))
    edited = st.data_editor(
        table, key=key, num_rows="dynamic", hide_index=True, placeholder="", column_config=config
    )
    return edited.dropna(how="all")


def _time(minute: int) -> time:
    return time(*divmod(minute % DAY_MINUTES, 60))


def _minute(value: time | str) -> int:
    """Return a time as minutes after midnight. A row that is added to an empty table brings its times as text."""
    value = time.fromisoformat(value) if isinstance(value, str) else value
    return 60 * value.hour + value.minute


def _use(speed_rows: pd.DataFrame, rush_rows: pd.DataFrame) -> None:
    if speed_rows.isna().to_numpy().any() or rush_rows.isna().to_numpy().any():
        parts.text(_("Fill in every cell of a row, or delete the row."), "error")
        return
    speeds = sorted(Speed(float(km), float(kmh)) for km, kmh in speed_rows.itertuples(index=False))
    rush_hours = sorted(
        RushHour(_minute(start), _minute(end) or DAY_MINUTES, float(factor))
        for start, end, factor in rush_rows.itertuples(index=False)
    )
    if faults := [*speed_faults(speeds), *rush_hour_faults(rush_hours)]:
        parts.text("\n".join(map(say, faults)), "error")
    else:
        _put("none", tuple(speeds), tuple(rush_hours))
        st.rerun()
