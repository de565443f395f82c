"""Accept the plan in view for its date, and keep its sheets in step with what is accepted."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import streamlit as st

from dashboard.reporting import changes
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.open_stops import count_not_served
from dashboard.state import dispatching, later_comparison
from dashboard.state.accepted import Accepted
from dashboard.state.archive import days
from dashboard.state.archive.batch import NO_WHAT_IFS
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.remembered_files import RememberedFiles
from dashboard.state.workspace import Result, Workspace
from dashboard.views import archive_access, inputs, parts, session
from engine.outcomes.open_stops import Identity


class Acceptance(NamedTuple):
    """Everything that accepting a plan stores or starts."""

    handout: Handout
    result: Result
    remembered_files: RememberedFiles | None
    taken: Collection[Identity]

    @property
    def key(self) -> DayKey:
        return DayKey(self.handout.origin.day, self.handout.origin.is_sample)


def offer(workspace: Workspace, acceptance: Acceptance, withheld: bool) -> Handout:
    """Return the handout with its version, or with the one that supersedes it."""
    handout, key = acceptance.handout, acceptance.key
    if (archive := archive_access.archive()) is None:
        return handout
    with st.container(horizontal=True, vertical_alignment="center"), archive_access.showing_errors():
        state = days.state_of(archive, key)
        is_unreal = bool(handout.scenario.question.is_what_if or handout.day.estimated)
        accept = partial(_accept, workspace, archive, acceptance, state)
        if state is None:
            _button(_("Accept this plan"), handout, state, accept, disabled=withheld or is_unreal)
            parts.text(say(NO_WHAT_IFS) if is_unreal else "", "small")
            return handout
        latest = dispatching.session_for(workspace, session.server().queue, archive, key, state).accepted
        st.button(_("Open the accepted plan"), on_click=open_dispatch, args=(key,))
        if dispatching.is_the_plan(latest, handout):
            parts.text(_("This plan is accepted, as version {number}.", number=latest.number), "small")
            return replace(handout, edition=latest.edition)
        with st.popover(_("Replace that day's plan"), disabled=withheld or is_unreal or bool(state.locked)):
            parts.text("\n".join(_lost_by_replacing(latest, handout)))
            _button(_("Replace it"), handout, state, accept, disabled=False)
        text = _(
            "That day has another plan, version {number}. Its sheets and its late orders are under “Dispatch”.",
            number=latest.number,
        )
        obstacle = (
            say(NO_WHAT_IFS)
            if is_unreal
            else _("Vans have left with that day's plan.")
            if state.locked
            else ""
        )
        parts.text(f"{text} {obstacle}".strip(), "warning")
        return replace(handout, superseded_by=latest.number)
    return handout


def _button(
    label: str, handout: Handout, state: State | None, accept: Callable[[], None], disabled: bool
) -> None:
    # What the controls were drawn for is part of their keys, so a late click cannot act on anything else.
    subject = hash((handout.origin.day, handout.origin.is_sample, str(state), id(handout.plan)))
    if not disabled and (missing := count_not_served(handout.day, handout.plan)):
        warning = _n(
            "I know that {count:,} stop is not served",
            "I know that {count:,} stops are not served",
            count=missing,
        )
        disabled = not inputs.confirmation(warning, "knows_unserved", subject)
    st.button(label, f"accept_{subject}", type="primary", disabled=disabled, on_click=accept)


def _lost_by_replacing(latest: Accepted, handout: Handout) -> list[str]:
    sentences = [_("This plan takes the place of version {number}.", number=latest.number)]
    if lost := [key for key in latest.day.places if key not in handout.day.places]:
        sentences.append(_("These stops would no longer be planned: {stops}.", stops=changes.ids(lost)))
    if latest.out:
        vans = ", ".join(str(van.number) for van in latest.out)
        sentences.append(_("These vans would count as fit to drive again: {vans}.", vans=vans))
    return sentences


def _accept(workspace: Workspace, archive: Archive, acceptance: Acceptance, seen: State | None) -> None:
    handout, result, remembered_files, taken = acceptance
    with archive_access.showing_errors():
        dispatching.accept_plan(
            archive, handout, remembered_files, date.fromisoformat(acceptance.key.date), seen, taken
        )
        later_comparison.start(workspace, session.server().queue, archive, acceptance.key, result)
        open_dispatch(acceptance.key)


def open_dispatch(key: DayKey, shows_outcomes: bool = False) -> None:
    """Go to an accepted day's page, with the panel for its outcomes open or closed."""
    session.put("accepted_day", key)
    session.put("outcomes_panel", shows_outcomes)
    st.switch_page(st.session_state["pages"]["dispatch"])
