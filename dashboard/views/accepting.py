"""Accept the plan in view for a date, and keep its sheets in step with what is accepted."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

import streamlit as st

from dashboard.reporting import changes
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.state import dispatching
from dashboard.state.accepted import Accepted
from dashboard.state.archive import days
from dashboard.state.archive.batch import NO_WHAT_IFS
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.standing import Standing
from dashboard.state.workspace import Workspace
from dashboard.views import inputs, memory, parts, session


def offer(workspace: Workspace, handout: Handout, standing: Standing | None, withheld: bool) -> Handout:
    """Returns the handout with its date, and with its version or the one that supersedes it."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # A date that was chosen holds until the files, or the calendar, suggest another.
        likely = _likely_date(handout)
        when = inputs.kept(
            st.date_input, _("Driven on"), f"driven on {likely}", likely, format="YYYY-MM-DD", width=150
        )
        handout = replace(handout, origin=handout.origin.driven_on(when))
        if (archive := memory.archive()) is None:
            return handout
        with memory.reporting():
            key = DayKey(when.isoformat(), handout.origin.is_sample)
            state = days.state_of(archive, key)
            is_unreal = bool(handout.scenario.question.is_what_if or handout.day.estimated)
            accept = partial(_accept, archive, handout, standing, when, state)
            # What the button was drawn for is part of its key, so a late click cannot act on anything else.
            button = partial(
                st.button, key=f"accept_{hash((key, str(state), id(handout.plan)))}", on_click=accept
            )
            if state is None:
                button(_("Accept this plan"), type="primary", disabled=withheld or is_unreal)
                about = _("An accepted plan is stored, takes late orders, and goes into the history.")
                parts.text(say(NO_WHAT_IFS) if is_unreal else about, "small")
                return handout
            latest = dispatching.desk_for(workspace, session.server().queue, archive, key, state).accepted
            st.button(_("Open the accepted plan"), on_click=_open, args=(key,))
            if dispatching.is_the_plan(latest, handout):
                parts.text(_("This plan is accepted, as version {number}.", number=latest.number), "small")
                return replace(handout, edition=latest.edition)
            with st.popover(
                _("Replace that day's plan"), disabled=withheld or is_unreal or bool(state.locked)
            ):
                parts.text("\n".join(_lost_by_replacing(latest, handout)))
                button(_("Replace it"), type="primary")
            if is_unreal or state.locked:
                parts.text(
                    say(NO_WHAT_IFS) if is_unreal else _("Vans have left with that day's plan."), "small"
                )
            return replace(handout, superseded_by=latest.number)
    return handout


def _likely_date(handout: Handout) -> date:
    """Orders are driven on their own day or a later one, so only a date ahead tells."""
    with suppress(ValueError):
        return max(date.today(), date.fromisoformat(handout.origin.day))
    return date.today()


def _lost_by_replacing(latest: Accepted, handout: Handout) -> list[str]:
    sentences = [_("This plan takes the place of version {number}.", number=latest.number)]
    if lost := [key for key in latest.day.places if key not in handout.day.places]:
        sentences.append(_("These stops would no longer be planned: {stops}.", stops=changes.ids(lost)))
    if latest.out:
        vans = ", ".join(str(van.number) for van in latest.out)
        sentences.append(_("These vans would count as fit to drive again: {vans}.", vans=vans))
    return sentences


def _accept(
    archive: Archive, handout: Handout, standing: Standing | None, when: date, seen: State | None
) -> None:
    with memory.reporting():
        dispatching.accept_plan(archive, handout, standing, when, seen)
        _open(DayKey(when.isoformat(), handout.origin.is_sample))


def _open(key: DayKey) -> None:
    session.put("accepted_day", key)
    st.switch_page(st.session_state["pages"]["dispatch"])
