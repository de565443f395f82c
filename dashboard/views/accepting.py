"""Accept the plan in view for a date."""

from contextlib import suppress
from datetime import date

import streamlit as st

from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.state.accepted import accept
from dashboard.state.archive import days
from dashboard.state.archive.batch import NO_WHAT_IFS
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.standing import Standing
from dashboard.views import memory, parts, session


def offer(handout: Handout, standing: Standing | None, withheld: bool) -> None:
    if (archive := memory.archive()) is None:
        return
    is_unreal = handout.scenario.question.is_what_if or handout.day.estimated
    with memory.reporting(), st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.date_input(_("Driven on"), _likely_date(handout), format="YYYY-MM-DD", width=150)
        key = DayKey(when.isoformat(), handout.origin.is_sample)
        state = days.state_of(archive, key)
        label = _("Replace that day's plan") if state else _("Accept this plan")
        is_barred = withheld or bool(is_unreal or (state and state.locked))
        if st.button(label, "accept", type="secondary" if state else "primary", disabled=is_barred):
            _accept(archive, handout, standing, when, state)
            session.put("accepted_day", key)
            st.switch_page(st.session_state["pages"]["dispatch"])
        parts.text(say(NO_WHAT_IFS) if is_unreal else _about(state), "small")


def _likely_date(handout: Handout) -> date:
    """Orders are driven on their own day or a later one, so only a date ahead tells."""
    with suppress(ValueError):
        return max(date.today(), date.fromisoformat(handout.origin.day))
    return date.today()


def _about(state: State | None) -> str:
    if state is None:
        return _("An accepted plan is stored, takes late orders, and goes into the history.")
    if state.locked:
        return _("Vans have left with that day's plan. Change it under “Dispatch”.")
    return _(
        "That day has version {number}. To add late orders to it, go to “Dispatch”.", number=state.versions
    )


def _accept(
    archive: Archive, handout: Handout, standing: Standing | None, when: date, state: State | None
) -> None:
    before = state and days.load(archive, DayKey(when.isoformat(), handout.origin.is_sample), state.versions)
    accepted = accept(when, handout.origin, handout.day, handout.plan, before)
    days.store(archive, accepted, handout.scenario, standing, locked=())
