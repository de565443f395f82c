"""Scenarios: keep a result, save it, open it, and set two side by side."""

import re
from functools import partial

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.language import _
from dashboard.reporting.origin import Origin
from dashboard.reporting.places import caveats
from dashboard.state import kept_scenarios
from dashboard.state.archive import scenarios as stored
from dashboard.state.datasets import is_sample
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, downloads, handouts, parts, session, side_by_side, sidebar, status
from engine import InputError
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import open_scenario
from engine.scenarios.sweeps.runs import Point

MOST_SCENARIOS = 12
LONGEST_NAME = 120


def page(workspace: Workspace, request: Request) -> None:
    parts.text(_("Scenarios"), "headline")
    result = status.current_result(workspace, request)
    with archive_access.showing_errors():
        _catch_up(workspace)
    left, right = st.columns(2, vertical_alignment="top")
    with left, st.form("keep", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(_("Name for the current result"), key="scenario_name")
        answered = result is not None and result.request == request
        st.form_submit_button(
            _("Keep"), type="primary", disabled=not answered, on_click=_keep, args=(result,)
        )
    with right:
        key = f"scenario_file_{st.session_state.get('opened', 0)}"
        st.file_uploader(_("Open a scenario file"), key=key, on_change=_open, args=(key,))
    if problem := st.session_state.pop("scenario_problem", None):
        parts.text(problem, "error")
    for name, kept in workspace.scenarios.items():
        _row(workspace, name, kept)
    if len(workspace.scenarios) > 1:
        side_by_side.section(workspace)
    else:
        parts.text(_("Keep two scenarios to see them side by side."), "info")


def _add(workspace: Workspace, name: str, result: Result) -> None:
    if len(workspace.scenarios) >= MOST_SCENARIOS:
        st.session_state["scenario_problem"] = _(
            "At most {count} scenarios are kept. Remove one first.", count=MOST_SCENARIOS
        )
        return
    with archive_access.showing_errors():
        kept_scenarios.keep(workspace, archive_access.archive(), name, result)


def _catch_up(workspace: Workspace) -> None:
    """Bring this browser's scenarios in line with the stored ones, which another browser may have changed."""
    if (archive := archive_access.archive()) is None:
        return
    marks = stored.listed(archive)
    for name in workspace.stored_scenarios.keys() - marks.keys():
        kept_scenarios.forget_here(workspace, name)
    for name, mark in marks.items():
        with archive_access.showing_errors():
            kept_scenarios.load(workspace, archive, name, mark, _result_of)


def _result_of(scenario: Scenario, points: list[Point], files: tuple[str, ...] = ()) -> Result:
    day = scenario.question.uploaded
    dataset = Dataset(scenario.name, day, origin=Origin(scenario.name, files, is_sample(day)))
    return Result(sidebar.request_for(dataset, scenario.question), scenario, points=points)


def _keep(result: Result) -> None:
    workspace, name = session.workspace(), st.session_state["scenario_name"].strip()[:LONGEST_NAME]
    if same := [each for each in kept_scenarios.names_of(workspace, result) if name in ("", each)]:
        st.session_state["scenario_problem"] = _("This result is kept already, as “{name}”.", name=same[0])
    else:
        _add(workspace, name or _("Scenario {number}", number=len(workspace.scenarios) + 1), result)


def _open(key: str) -> None:
    workspace = session.workspace()
    if (file := st.session_state[key]) is None:
        return
    st.session_state["opened"] = st.session_state.get("opened", 0) + 1
    try:
        scenario, points = open_scenario(file.getvalue(), file.name)
    except InputError as error:
        st.session_state["scenario_problem"] = wording.finding_text(error.findings[0])
        return
    result = _result_of(scenario, points, (file.name,))
    _add(workspace, scenario.name, result)
    sidebar.show(workspace, result)


def _forget(workspace: Workspace, name: str, seen: Result) -> None:
    with archive_access.showing_errors():
        kept_scenarios.forget(workspace, archive_access.archive(), name, seen)


def _row(workspace: Workspace, name: str, kept: Result) -> None:
    # The keys name the scenario, so that a late click cannot act on the one that takes its place.
    key = hash((name, id(kept)))
    plan = kept.scenario.plans["integrated"]
    with st.container(horizontal=True, border=True, vertical_alignment="center"):
        parts.text(" ".join((f"{name}: {wording.figures(plan)}", *caveats(kept.scenario.day, briefly=True))))
        st.button(_("Show"), f"show_{key}", on_click=sidebar.show, args=(workspace, kept))
        file_name = re.sub(r"[^\w\- ]+", "_", name)[:60].strip("_ ") + ".scenario.json"
        downloads.button(
            _("Save to a file"),
            partial(EXPORTS["scenario.json"], handouts.handout_of(kept, kept.request)),
            file_name,
            key=f"save_{key}",
        )
        with st.popover(_("Remove"), key=f"remove_{key}"):
            parts.text(_("“{name}” and its sweeps will be gone for good.", name=name))
            st.button(
                _("Delete it"),
                f"forget_{key}",
                type="primary",
                on_click=_forget,
                args=(workspace, name, kept),
            )
