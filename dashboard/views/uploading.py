"""The upload boxes. A box hands its files to the workspace and empties, so a refresh loses nothing."""

from datetime import datetime
from functools import partial
from typing import Any

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.language import _
from dashboard.state import datasets
from dashboard.state.planning import FAILED
from dashboard.state.workspace import Workspace
from dashboard.views import downloads, parts, session
from engine.intake.sheet import Source


def slots(workspace: Workspace) -> None:
    labels = {"stores": _("Stores file"), "orders": _("Customers file"), "returns": _("Returns file")}
    files = workspace.uploads.reading.files if workspace.uploads.reading else []
    with st.expander(_("Upload your day"), expanded=True):
        for table, label in labels.items():
            box(label, table)
            # One element whatever it holds: a box that moves is drawn anew, and drops an upload under way.
            own = (f for f in files if table in f.uses or workspace.uploads.sources[f.name].table == table)
            parts.text("\n".join(f"{file.name} · {file.time:%m-%d %H:%M}" for file in own), "small")
        with st.popover(_("Templates"), width="stretch"):
            for table in labels:
                downloads.button(
                    wording.name(table), partial(datasets.template, table), datasets.FILE_NAMES[table]
                )


def box(label: str, table: str | None) -> None:
    st.file_uploader(label, accept_multiple_files=True, key=_box_key(table))


def _box_key(table: str | None) -> str:
    return f"upload_{table}_{st.session_state.setdefault(f'turn_{table}', 0)}"


def decide(workspace: Workspace, **changes: Any) -> None:
    workspace.uploads.decide(**changes)
    show_own_files(workspace)


def remove(workspace: Workspace, name: str) -> None:
    workspace.uploads.remove(name)
    show_own_files(workspace)


def take_in(workspace: Workspace) -> None:
    """Uploads and finished look-ups, before the sidebar is drawn, as they may change the day.

    A callback would miss an upload that arrives just as a progress bar runs the page again.
    """
    for table in (None, "stores", "orders", "returns"):
        if files := st.session_state.get(_box_key(table)):
            workspace.uploads.add(
                [Source(file.name, file.getvalue(), table, datetime.now()) for file in files]
            )
            st.session_state[f"turn_{table}"] += 1
            show_own_files(workspace)
    if (job := workspace.look_up.job) and job.finished:
        workspace.look_up.job = None
        if job.failed:
            workspace.look_up.problem = FAILED
        decide(workspace)


def show_own_files(workspace: Workspace) -> None:
    if (reading := workspace.uploads.reading) and reading.day:
        session.put("day", "own")
