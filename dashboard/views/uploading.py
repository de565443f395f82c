"""The upload boxes. A box hands its files to the workspace and empties, so a refresh loses nothing."""

from datetime import datetime
from functools import partial
from typing import Any

import streamlit as st

from dashboard import datasets, wording
from dashboard.language import _
from dashboard.planning import FAILED
from dashboard.views import parts, session
from dashboard.workspace import Workspace
from engine.intake.sheet import Source


def slots(workspace: Workspace) -> None:
    labels = {"stores": _("Stores file"), "orders": _("Customers file"), "returns": _("Returns file")}
    files = workspace.uploads.reading.files if workspace.uploads.reading else []
    with st.expander(_("Upload your day"), expanded=True):
        for table, label in labels.items():
            box(workspace, label, table)
            for file in files:
                if table in file.uses or workspace.uploads.sources[file.name].table == table:
                    parts.text(f"{file.name} · {file.time:%m-%d %H:%M}", "small")
        with st.popover(_("Templates"), width="stretch"):
            for table in labels:
                parts.download(
                    wording.name(table), partial(datasets.template, table), datasets.FILE_NAMES[table]
                )


def box(workspace: Workspace, label: str, table: str | None) -> None:
    turn = st.session_state.setdefault(f"turn_{table}", 0)
    key = f"upload_{table}_{turn}"

    def take() -> None:
        if sources := [
            Source(file.name, file.getvalue(), table, datetime.now()) for file in st.session_state[key]
        ]:
            workspace.uploads.add(sources)
            st.session_state[f"turn_{table}"] += 1
            show_own_files(workspace)

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def decide(workspace: Workspace, **changes: Any) -> None:
    workspace.uploads.decide(**changes)
    show_own_files(workspace)


def remove(workspace: Workspace, name: str) -> None:
    workspace.uploads.remove(name)
    show_own_files(workspace)


def take_in_look_up(workspace: Workspace) -> None:
    """Before the sidebar is drawn, as it may change the day."""
    if (job := workspace.look_up.job) and job.finished:
        workspace.look_up.job = None
        if job.failed:
            workspace.look_up.problem = FAILED
        decide(workspace)


def show_own_files(workspace: Workspace) -> None:
    if (reading := workspace.uploads.reading) and reading.day:
        session.put("day", "own")
