"""What every page says of the user's files, in as few lines as will do."""

from datetime import date
from functools import partial

import streamlit as st

from dashboard.reporting import business_case, effects, findings, wording
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.places import caveats
from dashboard.state.inbox import Inbox
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, earlier_files, parts, session, uploading
from engine.intake.assembly import NO_ORDER_PLACED, NO_PLACE
from engine.intake.reading import Reading
from engine.scenarios.pilot import Pilot

SHOWN_ERRORS = 3


def about_the_files(workspace: Workspace, request: Request) -> None:
    if (reading := workspace.uploads.reading) is None:
        _welcome_back()
        return
    if reading.day is None:
        _cannot_plan(workspace, reading)
    elif request.dataset == workspace.uploads.dataset and reading.questions:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(
                "\n".join(f"{each.file}: {say(each.cause)}" for each in reading.questions[:SHOWN_ERRORS]),
                "warning",
            )
            parts.link("files", _("Decide"))
    if reading.day is None or request.dataset == workspace.uploads.dataset:
        earlier_files.section(workspace, reading)


def _welcome_back() -> None:
    if not (stores := archive_access.remembered_files().stores):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        files = ", ".join(
            f"{each.name} ({each.time:%Y-%m-%d})" if each.time else each.name for each in stores
        )
        parts.text(
            _("Your stores are remembered: {files}. Drop today's orders on the left.", files=files), "info"
        )
        if any(
            day.date == date.today().isoformat() and not day.is_sample for day in archive_access.past_days()
        ):
            parts.link("dispatch", _("Today's accepted plan"))


def about_the_pilot(request: Request) -> None:
    if sentence := business_case.about_the_pilot(request.dataset.day, request.pilot):
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(sentence, "info")
            st.button(_("Back to the whole day"), on_click=session.put, args=("pilot", Pilot()))


def about_the_places(workspace: Workspace, result: Result) -> None:
    reading = workspace.uploads.reading
    if reading and reading.day is None:
        parts.text(
            " ".join((_("The result below is not for these files."), *caveats(result.scenario.day))), "small"
        )
    elif sentences := caveats(result.scenario.day):
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(" ".join(sentences), "warning")
            if reading and result.request.dataset == workspace.uploads.dataset:
                has_gaps = any(result.scenario.day.gaps.values())
                parts.link("files", _("Place the addresses") if has_gaps else _("Put it right"))


def about_the_result(workspace: Workspace, result: Result, hints: bool) -> None:
    """Say what the last change did, and whether the result was a stored one."""
    before = workspace.shown_before
    if before and (before.request.dataset, before.request.pilot) == (
        result.request.dataset,
        result.request.pilot,
    ):
        before = workspace.results.get(before.request, before)
        blur = findings.blur_of(result.points or before.points)
        if sentence := effects.about_the_change(before.scenario, result.scenario, blur):
            parts.text(sentence, "good")
    elif result.is_stored and hints and not archive_access.remembered_files().stores:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(
                _("This sample is an eighth of a full day, on which the share saved is smaller."), "info"
            )
            st.button(_("Open a full day"), type="tertiary", on_click=session.put, args=("day", "full"))


def lacks_only_places(reading: Reading) -> bool:
    return reading.day is None and all(error.cause in (NO_ORDER_PLACED, NO_PLACE) for error in reading.errors)


def places_wanted(reading: Reading) -> str:
    count = sum(len(location.stops) for location in reading.locations if not location.is_placed)
    return _n(
        "Your files are read, but {count:,} stop has only an address, and needs a place on the map.",
        "Your files are read, but {count:,} stops have only an address, and need a place on the map.",
        count=count,
    )


def offer_estimate(inbox: Inbox) -> None:
    st.button(
        _("Estimate the cost by district"),
        help=_(
            "Needs no key. Each unplaced address gets a made-up point in its district. No driver sheets are made."
        ),
        on_click=partial(uploading.decide, inbox, estimate=True),
    )


def _cannot_plan(workspace: Workspace, reading: Reading) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if lacks_only_places(reading):
            parts.text(places_wanted(reading), "warning")
            offer_estimate(workspace)
            parts.link("files", _("Place the addresses"))
            return
        first = _(
            "Your files cannot be planned yet. Errors: {count}. The page “Your files” lists them all.",
            count=len(reading.errors),
        )
        parts.text("\n".join([first, *map(wording.finding_text, reading.errors[:SHOWN_ERRORS])]), "error")
        parts.link("files", _("Put it right"))
