"""Dispatch: an accepted day's plan, its sheets, and the changes that come during the day."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.reporting import carrier, day_facts, tables, wording
from dashboard.reporting.amounts import money
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.history import PastDay
from dashboard.reporting.language import _
from dashboard.reporting.origin import stock_dates
from dashboard.reporting.places import caveats, unplaced_rows
from dashboard.state import dispatching
from dashboard.state.accepted import Accepted
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.dispatch_session import DispatchSession, Draft
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, handouts, inputs, parts, plan, session
from dashboard.views.dispatch import drafts, late, outcomes, what_changed
from engine import Day, Plan


def page(workspace: Workspace) -> None:
    past, archive = archive_access.past_days(), archive_access.archive()
    if not (past and archive):
        parts.text(_("Dispatch"), "headline")
        parts.text(_("No plan is accepted yet. Accept one under “Daily plan”."), "info")
        return
    with st.sidebar:
        key = choose_day(past)
    with archive_access.showing_errors():
        if state := days.state_of(archive, key):
            _day(workspace, archive, key, state)


def choose_day(past: list[PastDay], **more: Any) -> DayKey:
    titles = {DayKey(day.date, day.is_sample): day.title for day in past}
    return inputs.kept_choice(st.selectbox, _("Accepted day"), "accepted_day", titles, **more)


def _day(workspace: Workspace, archive: Archive, key: DayKey, state: State) -> None:
    dispatch = dispatching.session_for(workspace, session.server().queue, archive, key, state)
    with st.sidebar:
        numbers = {n: _("Version {number}", number=n) for n in range(state.versions, 0, -1)}
        number = inputs.kept_choice(st.selectbox, _("Version"), f"version {key} {state.stamp}", numbers)
    accepted = dispatch.accepted if number == state.versions else days.load(archive, key, number)
    parts.text(_("The plan for {date}", date=key.date) + f" · {accepted.edition.version.text}", "headline")
    with st.container():
        _cautions(accepted, state)
    _figures(accepted)
    if number < state.versions:
        _map(accepted.day, accepted.plan)
        return
    _sheets(accepted)
    outcomes.panel(archive, accepted)
    is_under_way = bool(state.locked) or state.versions > 1 or dispatch.is_in_use
    if panel := inputs.kept_panel(_("Changes during the day"), "day_changes", is_under_way):
        with panel:
            shown = _changes(workspace, archive, key, dispatch, state)
        _map(shown.day, shown.plan)
        return
    if accepted.plan.unserved:
        parts.table(tables.unserved_rows(accepted.day, accepted.plan))
    _map(accepted.day, accepted.plan)


def _changes(
    workspace: Workspace, archive: Archive, key: DayKey, dispatch: DispatchSession, state: State
) -> Draft:
    """Draw the controls for changing an accepted day, and return the draft in view."""
    locked = _locked(archive, key, dispatch, state)
    late.take_in(archive, dispatch)
    what_changed.section(
        dispatch, locked, lambda vans: _change_locks(archive, key, state, {*state.locked, *vans})
    )
    return drafts.section(workspace, archive, dispatch, dispatch.day_changes(locked), state)


def _cautions(accepted: Accepted, state: State) -> None:
    if sentences := [*filter(None, [accepted.handout.caution]), *caveats(accepted.day)]:
        parts.text(" ".join(sentences), "warning")
    if accepted.number < state.versions:
        parts.text(_("This version is out of date, and is only for looking at."), "warning")
    if not state.has_people:
        parts.text(_("This day's names, phones and addresses have been deleted."), "info")


def _figures(accepted: Accepted) -> None:
    own = accepted.plan
    out = ", ".join(str(van.number) for van in accepted.out)
    parts.figures(
        [
            (_("Cost"), money(own.cost), "" if own.system == "integrated" else wording.name(own.system)),
            (_("Vans"), str(own.vans), out and _("out of use: {vans}", vans=out)),
            (_("Distance"), _("{km:,.0f} km", km=own.distance_km), ""),
            *(
                [(_("By carrier"), str(len(own.by_carrier)), money(own.carrier_cost))]
                if own.by_carrier
                else []
            ),
            (_("Not served"), str(len(own.unserved)), ""),
        ]
    )
    parts.text(
        " · ".join(filter(None, (day_facts.size(accepted.day), stock_dates(accepted.origin)))), "small"
    )


def _sheets(accepted: Accepted) -> None:
    edition, since = accepted.edition, 0
    if accepted.number > 1:
        options = {
            n: _("Only what changed since version {number}", number=n)
            for n in range(accepted.number - 1, 0, -1)
        }
        options[0] = _("All sheets")
        since = inputs.kept_choice(
            st.selectbox,
            _("Sheets"),
            f"since {edition.version}",
            options,
            label_visibility="collapsed",
            width=300,
        )
    drivers = archive_access.roster().on_duty(accepted.date.isoformat())
    handouts.day_rows(replace(accepted.handout, changed_since=since, drivers=drivers))
    if since:
        vans = ", ".join(map(str, edition.vans_changed(since))) or "–"
        parts.text(
            _(
                "Vans to reprint: {vans}. Pick lists to reprint: {count}.",
                vans=vans,
                count=len(edition.stores_changed(since)),
            ),
            "small",
        )


def _locked(archive: Archive, key: DayKey, dispatch: DispatchSession, state: State) -> frozenset[int]:
    """Draw the choice of vans that have left, and return it.

    It is stored at once, as it holds for every browser.
    """
    names = plan.van_names(dispatch.accepted.plan)

    def store(seen: frozenset[int], chosen: frozenset[int]) -> None:
        _change_locks(archive, key, state._replace(locked=list(seen)), chosen)

    hint = _("They are locked: they keep their routes, and the stock that they took.")
    inputs.several(
        _("Vans that have left"), "locked", names, state.locked, store, (key, state.stamp), help=hint
    )
    return frozenset(state.locked).intersection(names)


def _change_locks(archive: Archive, key: DayKey, seen: State, chosen: Collection[int]) -> None:
    with archive_access.showing_errors():
        days.change_locks(archive, key, seen, chosen)


def _map(day: Day, shown: Plan) -> None:
    drawing = parts.made_once(
        "dispatched", lambda: routes_drawing(day, {shown.system: shown}, finds_phones=True), day, shown
    )
    parts.show_map(drawing, "dispatched", 480)
    plan.routes_and_stops(day, shown)
    if shown.by_carrier:
        parts.text(carrier.heading(shown), "heading")
        parts.table(carrier.carried_rows(day, shown))
    if day.unplaced:
        parts.text(_("Unplaced: {count}", count=len(day.unplaced)), "heading")
        parts.table(unplaced_rows(day))
