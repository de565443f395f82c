"""Your files: what was understood, what is wrong, and the means to put it right."""

import streamlit as st

from dashboard.reporting import readings, wording
from dashboard.reporting.figures.route_map import points_drawing
from dashboard.reporting.language import _, say
from dashboard.reporting.places import caveats
from dashboard.state import datasets
from dashboard.state.inbox import Inbox
from dashboard.state.workspace import Request, Workspace
from dashboard.views import earlier_files, notices, parts, uploading
from dashboard.views.files import accounts, addresses, columns, corrections, problems, questions
from engine.intake.reading import Reading


def page(workspace: Workspace, request: Request) -> None:
    parts.text(_("Your files"), "headline")
    label = _("Drop the day's files together, as the shop systems export them: CSV, Excel or one workbook")
    uploading.box(label, None)
    if (reading := workspace.uploads.reading) is None:
        _before_any_upload(request)
        return
    _file_list(workspace, reading)
    understood(
        workspace, reading, _("Ready to plan: {size}.", size=wording.size(reading.day)) if reading.day else ""
    )
    if reading.places:
        parts.show_map(points_drawing(reading.places), "points", 480)


def understood(inbox: Inbox, reading: Reading, ready: str) -> None:
    """`ready` is said of files that make a day."""
    with st.container():
        earlier_files.section(inbox, reading)
        _verdict(reading, ready)
        if reading.unclear:
            columns.ask(inbox, reading)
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
    parts.text(_("Nothing is uploaded yet. The sidebar has templates."), "info")
    if (name := request.dataset.id) in datasets.SAMPLE_NAMES:
        title = _("Every row of “{sample}”", sample=say(datasets.SAMPLE_NAMES[name]))
        accounts.section(datasets.sample_reading(name), title)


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
        gaps = caveats(reading.day)
        parts.text(
            " ".join((ready, *gaps)),
            "warning" if gaps else "good",
        )
    elif notices.lacks_only_places(reading):
        parts.text(notices.places_wanted(reading), "warning")
    else:
        parts.text(_("The day cannot be planned. Errors: {count}.", count=len(reading.errors)), "error")
