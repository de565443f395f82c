"""History: past days as trends and as a table, and the way back to each."""

from dataclasses import replace
from datetime import date
from functools import partial

import streamlit as st

from dashboard.reporting import findings, savings
from dashboard.reporting.exports.text_files import csv_file
from dashboard.reporting.figures.trends import trend_charts
from dashboard.reporting.history import PastDay, day_rows, history_rows, outcome_rows
from dashboard.reporting.language import _
from dashboard.state.archive import days, privacy
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Result, Workspace
from dashboard.views import archive_access, dispatch, downloads, parts, session, sidebar
from dashboard.views.history import past_days, storage


def page(workspace: Workspace) -> None:
    parts.text(_("History"), "headline")
    if (archive := archive_access.archive()) is None:
        parts.text(
            _("Without a password, stored days are offered only on the server's own computer."), "info"
        )
        return
    with st.container():
        storage.take_in(workspace, archive)
        storage.about_damage(archive)
    with st.container():
        if past := archive_access.past_days():
            _days(workspace, archive, past)
        else:
            parts.text(
                _("No day is stored yet. Accept a plan under “Daily plan”, or bring in past days."), "info"
            )
    past_days.panel(workspace, archive)
    storage.panels(archive)


def _days(workspace: Workspace, archive: Archive, past: list[PastDay]) -> None:
    if daily := days.real_savings(past):
        parts.text(
            savings.about_real_days(daily, session.value("working_days", findings.WORKING_DAYS)), "lead"
        )
    if len(charted := [day for day in past if not day.is_sample] or past) > 1:
        parts.chart(trend_charts(charted[::-1]), "trends")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = dispatch.choose_day(past, width=220)
        if st.button(_("Open its plan"), type="primary"):
            st.switch_page(st.session_state["pages"]["dispatch"])
        if st.button(_("Open its comparison")):
            with archive_access.showing_errors():
                _recall(workspace, archive, key, next(day.versions for day in past if day[:2] == key))
                st.switch_page(st.session_state["pages"]["plan"])
        with st.popover(_("Delete this day"), key=f"delete_{key}"):
            parts.text(
                _(
                    "All versions of {date} will be gone for good, and so will the customers that it left waiting.",
                    date=key.date,
                )
            )
            st.button(
                _("Delete it"),
                f"delete_for_good_{key}",
                type="primary",
                on_click=_delete,
                args=(workspace, archive, key, days.state_of(archive, key)),
            )
        downloads.button(_("Download this list"), partial(csv_file, history_rows(past)), "history.csv")
    parts.table(day_rows(past))
    parts.text(
        _("Each day by its last version. The saving is the morning's, of one fleet against three."), "small"
    )
    if rows := outcome_rows(past):
        parts.text(_("What happened on the road"), "heading")
        parts.table(rows)


def _recall(workspace: Workspace, archive: Archive, key: DayKey, version: int) -> None:
    """Show a day's comparison. It is planned again if the day has none yet, or has only the road distances that it drove."""
    scenario, origin = days.morning_of(archive, key), days.load(archive, key, version).origin
    day = scenario.question.uploaded
    if is_partial := bool(day.matrix and day.matrix.is_partial):
        day = replace(day, matrix=None)
    dataset = Dataset(key.date, day, origin=origin.driven_on(date.fromisoformat(key.date)))
    request = sidebar.request_for(dataset, scenario.question)
    if is_partial or not scenario.comparison.has_all_systems:
        sidebar.set_to(workspace, replace(request, roads=is_partial))
    else:
        sidebar.show(workspace, Result(request, scenario))


def _delete(workspace: Workspace, archive: Archive, key: DayKey, seen: State) -> None:
    with archive_access.showing_errors():
        privacy.delete_day(archive, key, seen)
        workspace.dispatch_sessions.pop(key, None)
