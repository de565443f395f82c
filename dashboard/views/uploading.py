"""Hand uploaded files and the choices about them to the workspace, so that a refresh loses nothing."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.reporting import explanations, wording
from dashboard.reporting.language import _
from dashboard.state import datasets
from dashboard.state.column_memory import Columns, merged
from dashboard.state.inbox import Inbox
from dashboard.state.planning import FAILED
from dashboard.state.remembered_files import RememberedFiles
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, downloads, parts, upload_box
from engine.intake.reading import FileUse
from engine.intake.sheet import Source


def slots(workspace: Workspace) -> None:
    labels = {"stores": _("Stores file"), "orders": _("Customers file"), "returns": _("Returns file")}
    files = workspace.uploads.reading.files if workspace.uploads.reading else []
    with st.expander(_("Upload your day"), expanded=True):
        for table, label in labels.items():
            upload_box.draw(label, table, hint=explanations.of(table))
            # One element whatever it holds: a box that moves is drawn anew, and drops an upload under way.
            own = (f for f in files if table in f.uses or workspace.uploads.sources[f.name].table == table)
            parts.text("\n".join(f"{file.name} · {file.time:%m-%d %H:%M}" for file in own), "small")
        parts.link("files", _("Several files at once"))
        with st.popover(_("Templates"), width="stretch"):
            for table in labels:
                downloads.button(
                    wording.name(table), partial(datasets.template, table), datasets.FILE_NAMES[table]
                )


def decide(inbox: Inbox, **changes: Any) -> None:
    inbox.uploads.decide(**changes)
    show_own_files(inbox)


def choose_columns(inbox: Inbox, columns: Columns) -> None:
    """Read the files with these columns, and remember them for later days."""
    before = inbox.uploads.choices.columns
    inbox.uploads.decide(columns=columns)
    archive_access.remember_columns(before, columns)


def remove(inbox: Inbox, file: FileUse) -> None:
    """Remove a file, unless another has taken its name since it was listed."""
    if (source := inbox.uploads.sources.get(file.name)) and source.time == file.time:
        inbox.uploads.remove(file.name)
        show_own_files(inbox)


def take_in(workspace: Workspace) -> None:
    """Take in uploads and finished look-ups. This comes before the sidebar is drawn, as they may change the day."""
    with workspace.taking_in:
        for table in (None, "stores", "orders", "returns"):
            if sources := upload_box.take_files(table, table):
                add(workspace, sources, archive_access.remembered_files())
    take_in_addresses(workspace)
    archive_access.remember_files(workspace)


def add(inbox: Inbox, sources: list[Source], remembered_files: RememberedFiles) -> None:
    uploads = inbox.uploads
    uploads.choices = replace(
        uploads.choices, columns=merged(uploads.choices.columns, archive_access.columns())
    )
    uploads.add(sources, remembered_files)
    show_own_files(inbox)


def take_in_addresses(inbox: Inbox) -> None:
    if (job := inbox.look_up.job) and job.finished:
        inbox.look_up.job = None
        if job.failed:
            inbox.look_up.problem = FAILED
        decide(inbox)


def show_own_files(inbox: Inbox) -> None:
    if isinstance(inbox, Workspace) and (reading := inbox.uploads.reading) and reading.day:
        inbox.chosen["day"] = "own"
