"""The controls that every page shares."""

from typing import Any

import streamlit as st

from dashboard import datasets, wording
from dashboard.language import _, say
from dashboard.views import parts, session, uploading
from dashboard.workspace import Dataset, Request, Workspace
from engine import Settings
from engine.model.settings import CHOICES, RANGES, WHOLE
from engine.whatif import STOCK_LEVELS

BUDGETS = (2, 5, 10, 30, 60, 120, 300)


def sidebar(workspace: Workspace) -> Request:
    with st.sidebar:
        parts.text("StoreRoute", "brand")
        dataset = _dataset(workspace)
        if session.value("dataset") != dataset.id:
            _start_from(dataset)
        sharing = st.toggle(
            _("Inventory sharing"),
            key=session.kept("sharing", False),
            help=_("Lets one order be filled from several stores."),
        )
        return_rate = _return_rate(dataset)
        levels = {level: wording.name(level) for level in STOCK_LEVELS}
        stock_level = parts.choose(
            st.selectbox,
            _("Stock level"),
            "stock_level",
            levels,
            help=_("Tight is 10 to 20% above demand, relaxed 50 to 100%; abundant lets any store serve all."),
        )
        uploading.slots(workspace)
        with st.expander(_("Fleet, costs and time")):
            budgets = {seconds: _("{seconds} s", seconds=seconds) for seconds in BUDGETS}
            seconds = parts.choose(st.selectbox, _("Time to plan"), "seconds", budgets)
            settings = Settings(**{key: _setting(key) for key in wording.SETTING_NAMES})
    return Request(dataset, settings, sharing, return_rate, stock_level, seconds)


def _dataset(workspace: Workspace) -> Dataset:
    own = workspace.uploads.dataset
    options = {name: say(label) for name, label in datasets.SAMPLE_NAMES.items()}
    choice = parts.choose(st.selectbox, _("Day"), "day", options | ({"own": _("Your files")} if own else {}))
    return own if own and choice == "own" else datasets.sample(choice)


def _start_from(dataset: Dataset) -> None:
    """Another day brings its own settings. One's own files, read again, keep what was changed by hand."""
    day = dataset.day
    brought = {key: getattr(day.settings, key) for key in wording.SETTING_NAMES}
    if (dataset.label, brought) != session.value("brought"):
        for key, value in brought.items():
            session.put(key, value)
    session.put("brought", (dataset.label, brought))
    session.put("dataset", dataset.id)
    session.put("return_rate", round(100 * day.return_rate))
    session.put("stock_level", "uploaded")
    session.put("seconds", 5 if len(day.places) < 100 else 10 if len(day.places) < 500 else 30)


def _return_rate(dataset: Dataset) -> float | None:
    own = round(100 * dataset.day.return_rate)
    percent = st.slider(
        _("Return rate"),
        0,
        max(50, own),
        format="%d%%",
        key=session.kept("return_rate", own),
        disabled=not dataset.day.orders,
        help=_("Returns per order. The files have {rate}%; returns beyond those are simulated.", rate=own),
    )
    return None if percent == own else percent / 100


def _setting(key: str) -> Any:
    label = say(wording.SETTING_NAMES[key])
    if key in CHOICES:
        return parts.choose(
            st.selectbox, label, key, {choice: wording.name(choice) for choice in CHOICES[key]}
        )
    low, high = RANGES[key]
    if key in WHOLE:
        return st.number_input(label, int(low), int(high), key=session.kept(key, None))
    step = 0.1 if key in ("detour_factor", "cost_per_km") else 1.0
    return st.number_input(
        label, float(low), float(high), step=step, format="%g", key=session.kept(key, None)
    )
