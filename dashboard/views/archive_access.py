"""The page's way to the archive. A browser without access gets nothing from it, and puts nothing in."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.history import PastDay
from dashboard.reporting.language import _
from dashboard.reporting.roster import Roster
from dashboard.state import access, column_memory, controls, remembering
from dashboard.state.archive import days, rosters, setup, upkeep
from dashboard.state.archive.database import Archive
from dashboard.state.column_memory import Columns
from dashboard.state.controls import Controls
from dashboard.state.datasets import is_sample
from dashboard.state.remembered_files import RememberedFiles
from dashboard.state.workspace import Workspace
from dashboard.views import parts, session
from engine import InputError


def archive() -> Archive | None:
    is_allowed = access.may_use_archive(st.get_option("server.address"), st.context.headers.to_dict())
    return Archive() if is_allowed else None


@contextmanager
def showing_errors() -> Iterator[None]:
    """Catch an `InputError` in the block, and show it at the top of the page."""
    try:
        yield
    except InputError as error:
        session.workspace().storage_problems.update(dict.fromkeys(error.findings))


def show_problems(workspace: Workspace) -> None:
    if problems := workspace.storage_problems:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text("\n".join(map(wording.finding_text, problems)), "error")
            st.button(_("OK"), "storage_read", on_click=problems.clear)


def start_upkeep() -> None:
    """Start the database's upkeep.

    Old names and phones are removed whoever is looking, but only those with access are told of damage.
    """
    with showing_errors():
        upkeep.begin(Archive(), may_check=archive() is not None)


def past_days() -> list[PastDay]:
    with showing_errors():
        return days.past_days(own) if (own := archive()) else []
    return []


def real_savings() -> list[float]:
    return days.real_savings(past_days())


def roster() -> Roster:
    with showing_errors():
        return rosters.recall(own) if (own := archive()) else Roster()
    return Roster()


def remembered_files() -> RememberedFiles:
    with showing_errors():
        return setup.recall_remembered_files(own) if (own := archive()) else RememberedFiles()
    return RememberedFiles()


def remember_files(workspace: Workspace) -> None:
    """Store the files that later mornings reuse, if this browser has changed them.

    An idle browser must not undo another's change.
    """
    uploads = workspace.uploads
    if not (uploads.reading and uploads.reading.day and uploads.dataset and (own := archive())):
        return
    if (now := uploads.dataset.remembered_files) and now != uploads.remembered:
        saw, uploads.remembered = uploads.remembered, now
        if not is_sample(uploads.dataset.day):
            with showing_errors():
                remembering.remember_files(own, saw, now, uploads.choices.columns)


def columns() -> Columns:
    with showing_errors():
        return setup.recall(own, "columns", {}) if (own := archive()) else {}
    return {}


def remember_columns(saw: Columns, chosen: Columns) -> None:
    if own := archive():
        with showing_errors():
            remembering.remember_columns(own, saw, chosen)
    else:
        column_memory.remember(session.workspace().token, chosen)


def with_remembered(brought: Controls) -> Controls:
    with showing_errors():
        return (
            controls.with_changes(brought, setup.recall(own, "controls", {}))
            if (own := archive())
            else brought
        )
    return brought


def remember_controls(saw: Controls, changes: Controls) -> None:
    if own := archive():
        with showing_errors():
            remembering.remember_controls(own, saw, changes)
