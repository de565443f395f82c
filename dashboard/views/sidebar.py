"""The controls beside the pages. The morning has only those that describe the real day."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard.reporting import explanations, wording
from dashboard.reporting.language import LANGUAGES, _, say
from dashboard.state import controls, datasets, roads
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, fleet_panel, inputs, parts, session, uploading
from engine import Settings
from engine.model.settings import STORE_HOURS
from engine.scenarios.pilot import Pilot
from engine.scenarios.scenario import Question
from engine.scenarios.stock_levels import STOCK_LEVELS

CONTROLLED = (*wording.SETTING_NAMES, "return_places", "use_windows")


def masthead() -> None:
    with st.sidebar, st.container(horizontal=True, vertical_alignment="center"):
        st.html('<div class="sr-brand">StoreRoute</div>', width="content")
        inputs.kept_choice(
            st.segmented_control,
            _("Language"),
            "language",
            LANGUAGES,
            required=True,
            label_visibility="collapsed",
        )


def sidebar(workspace: Workspace, is_morning: bool) -> Request:
    """Draw the controls, and return what they ask for. The morning takes the files as they are, with no what-if."""
    with st.sidebar:
        dataset = _dataset(workspace)
        if session.value("dataset") != dataset.id:
            _start_from(dataset, "own" if dataset == workspace.uploads.dataset else dataset.id)
        sharing = inputs.kept(
            st.toggle,
            _("Inventory sharing"),
            "sharing",
            False,
            help=_("Lets one order be filled from several stores."),
        )
        has_windows = dataset.day.names_windows or any(map(session.value, STORE_HOURS))
        if has_windows and not (is_morning and session.value("use_windows")):
            inputs.kept(
                st.toggle,
                _("Time windows"),
                "use_windows",
                True,
                help=_("Turn this off to see what the windows cost."),
            )
        return_rate, stock_level = (
            (None, "uploaded") if is_morning else (_return_rate(dataset), _stock_level())
        )
        can_use_roads = roads.server() is not None and dataset.day.matrix is None
        on_roads = can_use_roads and inputs.kept(st.toggle, _("Real roads"), "roads", True)
        uploading.slots(workspace)
        changed = _remember_changes(dataset) if dataset == workspace.uploads.dataset else []
        if panel := inputs.kept_panel(_("Fleet, costs and time"), "fleet_panel"):
            with panel:
                fleet_panel.controls(dataset.day, on_roads, is_morning)
        if changed:
            parts.text(_("Changed by hand: {settings}", settings=_(", ").join(changed)), "small")
            st.button(
                _("Back to the files' settings"), on_click=_put_all, args=(controls.brought_by(dataset.day),)
            )
    settings = Settings(**{key: session.value(key) for key in CONTROLLED})
    seconds, tables = session.value("seconds"), {name: session.value(name) for name in controls.TABLES}
    return Request(
        dataset,
        settings,
        sharing,
        return_rate,
        stock_level,
        seconds,
        on_roads,
        **tables,
        pilot=Pilot() if is_morning else session.value("pilot", Pilot()),
    )


def request_for(dataset: Dataset, question: Question) -> Request:
    """Return the request that the controls will make once they are set to a saved question."""
    day = question.uploaded
    settings = Settings(**{key: getattr(day.settings, key) for key in CONTROLLED})
    percent = round(100 * (day.return_rate if question.return_rate is None else question.return_rate))
    rate = None if percent == round(100 * dataset.day.return_rate) else percent / 100
    return Request(
        dataset,
        settings,
        question.sharing,
        rate,
        question.stock_level,
        datasets.usual_seconds(dataset.day),
        **{name: getattr(day, name) for name in controls.TABLES},
        pilot=question.pilot,
    )


def show(workspace: Workspace, result: Result) -> None:
    """Set the controls to a kept result, which then needs no solving."""
    workspace.keep(result)
    set_to(workspace, result.request)


def set_to(workspace: Workspace, request: Request) -> None:
    dataset = request.dataset
    if dataset.id not in datasets.SAMPLE_NAMES and dataset != workspace.uploads.dataset:
        workspace.recalled = dataset
    rate = dataset.day.return_rate if request.return_rate is None else request.return_rate
    values = {key: getattr(request.settings, key) for key in CONTROLLED}
    values |= {
        key: getattr(request, key)
        for key in ("sharing", "stock_level", "seconds", "roads", "pilot", *controls.TABLES)
    }
    day = "own" if dataset == workspace.uploads.dataset else dataset.id
    values |= {"day": day, "dataset": dataset.id, "brought": None, "return_rate": round(100 * rate)}
    _put_all(values | {"remembered": None})


def _dataset(workspace: Workspace) -> Dataset:
    own = workspace.uploads.dataset
    options = {name: say(label) for name, label in datasets.SAMPLE_NAMES.items()}
    recalled = workspace.recalled
    options |= ({"own": _("Your files")} if own else {}) | ({recalled.id: recalled.label} if recalled else {})
    choice = inputs.kept_choice(st.selectbox, _("Day"), "day", options, help=explanations.of("day"))
    if recalled and choice == recalled.id:
        return recalled
    return own if own and choice == "own" else datasets.sample(choice)


def _put_all(values: Mapping[str, Any]) -> None:
    for key, value in values.items():
        session.put(key, value)


def _remember_changes(dataset: Dataset) -> list[str]:
    """Store the fleet's controls that differ from the files, and return their names, as they may be from another day."""
    brought = controls.brought_by(dataset.day) | {"sharing": False}
    changes = controls.changes(brought, {key: session.value(key) for key in brought})
    if session.value("remembered") not in (None, changes):
        archive_access.remember_controls(session.value("remembered"), changes)
    session.put("remembered", changes)
    names = wording.SETTING_NAMES | {"van_types": wording.NAMES["vans"]}
    names |= dict.fromkeys(("speeds", "rush_hours"), names["traffic"])
    return list(dict.fromkeys(say(names[key]) for key in changes if key in names))


def _start_from(dataset: Dataset, source: str) -> None:
    """Set the controls for another day.

    A sample brings its own settings, and the user's files keep what was changed by hand.
    """
    day, brought = dataset.day, controls.brought_by(dataset.day)
    if (source, brought) != session.value("brought"):
        _put_all(brought | {"return_places": "nearby", "remembered": None})
        if source == "own":
            usual = brought | {"sharing": False}
            earlier = dict(archive_access.with_remembered(usual))
            sharing = earlier["sharing"] or session.value("sharing", False)
            _put_all(earlier | {"sharing": sharing, "remembered": controls.changes(usual, earlier)})
    session.put("brought", (source, brought))
    session.put("dataset", dataset.id)
    session.put("return_rate", round(100 * day.return_rate))
    session.put("stock_level", "uploaded")
    _put_all({"pilot": Pilot(), "pilot_chosen": Pilot()})
    session.put("seconds", datasets.usual_seconds(dataset.day))


def _return_rate(dataset: Dataset) -> float | None:
    own = round(100 * dataset.day.return_rate)
    percent = inputs.kept(
        st.slider,
        _("Return rate"),
        "return_rate",
        own,
        min_value=0,
        max_value=max(100, own, session.value("return_rate", 0)),
        format="%d%%",
        disabled=not dataset.day.orders,
        help=_("Returns per order. The files have {rate}%; returns beyond those are simulated.", rate=own),
    )
    return None if percent == own else percent / 100


def _stock_level() -> str:
    levels = {level: wording.name(level) for level in STOCK_LEVELS}
    return inputs.kept_choice(
        st.selectbox,
        _("Stock level"),
        "stock_level",
        levels,
        help=_("Tight is 10 to 20% above demand, relaxed 50 to 100%; abundant lets any store serve all."),
    )
