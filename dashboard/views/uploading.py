"""The upload boxes. A box hands its files to the workspace and empties, so a refresh loses nothing."""

from functools import partial

import streamlit as st

from dashboard import datasets, wording
from dashboard.language import _
from dashboard.views import parts, session
from dashboard.workspace import Workspace
from engine.intake.headers import TABLES
from engine.intake.sheet import Source


def slots(workspace: Workspace) -> None:
    labels = {"stores": _("Stores file"), "orders": _("Customers file"), "returns": _("Returns file")}
    with st.expander(_("Upload your day"), expanded=True):
        for table in TABLES:
            box(workspace, labels[table], table)
            if source := workspace.uploads.sources.get(table):
                parts.text(source.name, "small")
        with st.popover(_("Templates"), width="stretch"):
            for table in TABLES:
                parts.download(
                    wording.name(table), partial(datasets.template, table), datasets.FILE_NAMES[table]
                )


def box(workspace: Workspace, label: str, table: str | None) -> None:
    turn = st.session_state.setdefault(f"turn_{table}", 0)
    key = f"upload_{table}_{turn}"

    def take() -> None:
        files = st.session_state[key] if table is None else [st.session_state[key]]
        if sources := [Source(file.name, file.getvalue(), table) for file in files if file]:
            datasets.add_files(workspace.uploads, sources)
            st.session_state[f"turn_{table}"] += 1
            show_own_files(workspace)

    st.file_uploader(label, accept_multiple_files=table is None, key=key, on_change=take)


def show_own_files(workspace: Workspace) -> None:
    if (reading := workspace.uploads.reading) and reading.day:
        session.put("day", "own")
