"""Your files: what was understood, what is wrong, and the means to put it right."""

import streamlit as st

from dashboard.reporting import readings
from dashboard.reporting.figures.route_map import points_drawing
from dashboard.reporting.language import _, say
from dashboard.reporting.places import caveats
from dashboard.state import datasets
from dashboard.state.inbox import Inbox
from dashboard.state.workspace import Request, Workspace
from dashboard.views import earlier_files, hunches, notices, parts, upload_box, uploading
from dashboard.views.files import accounts, addresses, columns, corrections, problems, questions
from engine.intake.reading import Reading


def page(workspace: Workspace, request: Request) -> None:
    parts.text(_("Your files"), "headline")
    label = _("Drop the day's files here, as CSV or Excel")
    upload_box.draw(label, None)
    if (reading := workspace.uploads.reading) is None:
        _before_any_upload(request)
        return
    _file_list(workspace, reading)
    understood(workspace, reading, readings.readiness(reading))
    if reading.places:
        parts.show_map(points_drawing(reading.places), "points", 480)


def understood(inbox: Inbox, reading: Reading, ready: str) -> None:
    """Draw what was read from the files, and the open questions. `ready` is shown if they make a day."""
    with st.container():
        earlier_files.section(inbox, reading)
        _verdict(reading, ready)
        if reading.unclear:
            columns.ask(inbox, reading)
        hunches.ask(inbox, reading.hunches)
        questions.ask(inbox, reading)
    with st.container():
        if reading.locations:
            addresses.section(inbox, reading)
    with st.container():
        # Errors come before the sums, and mere remarks after them.
        if has_errors := reading.day is None and not notices.lacks_only_places(reading):
            problems.section(inbox, reading)
        accounts.section(reading)
        if reading.findings and not has_errors:
            problems.section(inbox, reading)
        corrections.section(inbox, reading)
        columns.section(inbox, reading)


def _before_any_upload(request: Request) -> None:
    parts.text(_("Nothing is uploaded yet."), "info")
    name = request.dataset.id
    if name in datasets.SAMPLE_NAMES and (panel := parts.panel(_("How this sample was read"), "sample_rows")):
        with panel:
            accounts.section(datasets.sample_reading(name))


def _file_list(inbox: Inbox, reading: Reading) -> None:
    with st.container(horizontal=True):
        for file in reading.files:
            with st.container(horizontal=True, border=True, width="content", vertical_alignment="center"):
                parts.labelled(file.name, f"{readings.file_use(file)} · {readings.file_time(file)}")
                st.button(
                    _("Remove"),
                    f"remove_{hash((file.name, file.time))}",
                    type="tertiary",
                    on_click=uploading.remove,
                    args=(inbox, file),
                )


def _verdict(reading: Reading, ready: str) -> None:
    if reading.day:
        gaps, asked = caveats(reading.day), [hunch.finding for hunch in reading.hunches]
        first = " ".join((ready, *gaps))
        others = (f"{each.file}: {say(each.cause)}" for each in reading.questions if each not in asked)
        parts.text("\n".join((first, *others)), "warning" if gaps or reading.questions else "good")
    elif notices.lacks_only_places(reading):
        parts.text(notices.places_wanted(reading), "warning")
    else:
        parts.text(readings.readiness(reading), "error")
