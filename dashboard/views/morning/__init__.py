"""The daily plan: see who is served and who is not, accept it, and hand it out."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

import streamlit as st

from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.reporting.origin import Origin, stock_dates
from dashboard.reporting.places import NO_DRIVER_SHEETS
from dashboard.state import morning as mornings
from dashboard.state.archive.days import DayKey
from dashboard.state.morning import Morning
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import fleet_panel, handouts, inputs, notices, parts, session, status
from dashboard.views.morning import accepting, backlog, balancing, details, drivers, learning, overview


def page(workspace: Workspace, request: Request) -> None:
    with st.container():
        notices.about_the_files(workspace, request)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parts.text(_("The daily plan"), "headline")
        when = _choose_date(request.dataset.origin)
    system = fleet_panel.driven_system()
    key = DayKey(when.isoformat(), request.dataset.origin.is_sample)
    with st.container():
        work = backlog.section(workspace, request.dataset, key)
    crew = drivers.crew_for(key)
    free = Morning(
        drivers.with_its_vans(replace(request, dataset=work.dataset(request.dataset)), system, crew), system
    )
    morning = crew.keeping(free) if mornings.result_of(workspace, free) else free
    with st.container():
        result = _planned(workspace, morning)
        if morning.usual_vans and not result:
            drivers.keeping_switch(crew)
    if result:
        in_use = drivers.numbered(balancing.result_in_use(workspace, result, morning), system, crew)
        handout = handouts.handout_of(in_use, morning.request, system)
        handout = replace(handout, origin=handout.origin.driven_on(when), drivers=crew.on_duty)
        withheld = status.why_withheld(workspace, morning.request, result)
        overview.figures(handout)
        with st.container():
            notices.about_the_places(workspace, replace(result, request=request))
            _cautions(handout, result)
            drivers.about_the_plan(workspace, morning, handout, crew)
        overview.map_and_list(handout)
        acceptance = accepting.Acceptance(
            handout, result, request.dataset.remembered_files, work.carried.taken
        )
        handout = accepting.offer(workspace, acceptance, bool(withheld))
        handouts.day_rows(handout, disabled=bool(withheld))
        parts.text(withheld or stock_dates(handout.origin), "small")
        details.shifts(workspace, morning, in_use)
        details.picks(handout)
    drivers.panel(key, crew, request)
    learning.panel(request, key.is_sample)


def _choose_date(origin: Origin) -> date:
    """Draw the choice of the date on which the plan is driven.

    The files' date is suggested only if it lies ahead.
    """
    likely = date.today()
    with suppress(ValueError):
        likely = max(likely, date.fromisoformat(origin.day))
    # A date that was chosen holds until the files, or the calendar, suggest another.
    return inputs.kept(
        st.date_input, _("Driven on"), f"driven on {likely}", likely, format="YYYY-MM-DD", width=150
    )


def _planned(workspace: Workspace, morning: Morning) -> Result | None:
    """Return the morning's result. Until there is one, show how far its job is."""
    queue = session.server().queue
    if job := mornings.ensure_planned(workspace, queue, morning):
        status.progress(job)
        return None
    result = mornings.result_of(workspace, morning)
    if result is None or result.scenario.comparison.stopped:
        status.offer_to_plan_again(
            morning.request,
            workspace.declined.get(morning),
            lambda: mornings.ensure_planned(workspace, queue, morning, again=True),
        )
    return result


def _cautions(handout: Handout, result: Result) -> None:
    if text := " ".join(filter(None, (handout.caution, say(result.note)))):
        parts.text(text, "warning")
    if handout.day.estimated:
        parts.text(say(NO_DRIVER_SHEETS), "info")
