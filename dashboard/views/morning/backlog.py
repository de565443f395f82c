"""The customers whom earlier days left waiting, and the manager's word on them."""

from datetime import date

import streamlit as st

from dashboard.reporting import open_stops
from dashboard.reporting.language import _, say
from dashboard.state.archive import endings
from dashboard.state.archive.backlog import Backlog, backlog_of
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from dashboard.state.carrying_over import TodaysWork, todays_work
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, inputs, parts, session
from dashboard.views.morning.accepting import open_dispatch
from engine.model.message import Message
from engine.outcomes.carrying_over import Decision, Offer
from engine.outcomes.open_stops import Identity

RECENT_DAYS = 7
"""Nobody is asked for the outcomes of an older day."""
DECISIONS: dict[Decision, Message] = {
    "plan": Message("Plan today"),
    "later": Message("Not today"),
    "done": Message("Already done"),
    "cancelled": Message("Cancelled"),
}


def section(workspace: Workspace, files: Dataset, today: DayKey) -> TodaysWork:
    """Show who is still waiting, and return today's work with them in it."""
    archive, backlog = archive_access.archive(), Backlog()
    with archive_access.showing_errors():
        backlog = backlog_of(archive, today) if archive else backlog
    workspace.storage_problems.update(dict.fromkeys(backlog.damage))
    when = date.fromisoformat(today.date)
    work = workspace.todays_work = todays_work(workspace.uploads, files, when, backlog, workspace.todays_work)
    _ask_for_outcomes(today)
    if archive and (offers := work.carried.offers):
        with st.container(horizontal=True, vertical_alignment="center"):
            is_anyone_stuck = any(each.fate in open_stops.WAITING for each in offers)
            parts.text(open_stops.about_the_offers(offers), "warning" if is_anyone_stuck else "info")
            is_shown = inputs.kept(st.toggle, _("Show them"), "shows_backlog", False)
        if is_shown:
            _offers(archive, today, offers)
    return work


def _ask_for_outcomes(today: DayKey) -> None:
    earlier = [
        day
        for day in archive_access.past_days()
        if day.is_sample == today.is_sample and day.date < today.date
    ]
    if (
        earlier
        and earlier[0].done is None
        and (date.fromisoformat(today.date) - date.fromisoformat(earlier[0].date)).days <= RECENT_DAYS
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(
                _("Nothing is reported of {date} yet, so all its stops count as done.", date=earlier[0].date),
                "info",
            )
            st.button(
                _("Say what happened"),
                on_click=open_dispatch,
                args=(today._replace(date=earlier[0].date), True),
            )


def _offers(archive: Archive, today: DayKey, offers: list[Offer]) -> None:
    parts.listing(open_stops.offer_rows(offers), 260)
    if any(each.stop.parcel for each in offers):
        parts.text(
            _(
                "A failed delivery is picked anew. Its first pieces count as no store's stock until you book them back."
            ),
            "small",
        )
    if any(each.fate in open_stops.WAITING for each in offers):
        parts.text(
            _("A customer who waits is planned once today's files hold the order, with a place on the map."),
            "small",
        )
    names = {each.stop.identity: open_stops.title(each.stop.customer) for each in offers}
    chosen = frozenset(session.value("chosen_open_stops", ())).intersection(names)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.several(
            _("Customers to decide on"),
            "chosen_open_stops",
            names,
            chosen,
            lambda _seen, now: session.put("chosen_open_stops", now),
        )
        st.button(
            _("Choose all"),
            type="tertiary",
            on_click=session.put,
            args=("chosen_open_stops", frozenset(names)),
        )
        for decision, label in DECISIONS.items():
            st.button(
                say(label),
                f"decide_{decision}",
                disabled=not chosen,
                on_click=_decide,
                args=(archive, today, chosen, decision),
            )


def _decide(archive: Archive, today: DayKey, stops: frozenset[Identity], decision: Decision) -> None:
    with archive_access.showing_errors():
        endings.decide(archive, today, stops, decision)
        session.put("chosen_open_stops", frozenset())
