"""Bring in a folder of past days."""

import streamlit as st

from dashboard.reporting import tables
from dashboard.reporting.language import _, say
from dashboard.state import backfilling
from dashboard.state.archive.batch import past_file
from dashboard.state.archive.database import Archive
from dashboard.state.batch_progress import Batch
from dashboard.state.planning import FAILED
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, parts, session, status, upload_box

BOX = "past"


def panel(workspace: Workspace, archive: Archive) -> None:
    with st.expander(_("Bring in past days")):
        if (batch := workspace.batch) and batch.job and not batch.job.finished:
            status.progress(batch.job)
            return
        about = _(
            "Choose a folder with a folder for each day, or with files that have their date in their names. Each day is planned with your settings, and with the remembered stores if it has none."
        )
        parts.text(about, "small")
        upload_box.draw(_("Folder of past days"), BOX, "directory")
        # The browser sends a folder's files one by one, so only the user knows when all are there.
        if st.button(_("Plan and store these days"), disabled=not upload_box.holds_files(BOX)):
            paths = (
                (source.name.partition("/")[2] or source.name, source)
                for source in upload_box.take_files(BOX)
            )
            files = [(path, past_file(path.rpartition("/")[2], source.content)) for path, source in paths]
            with archive_access.showing_errors():
                backfilling.start(workspace, session.server().queue, archive, files)
            st.rerun()
        if batch:
            _outcome(batch)


def _outcome(batch: Batch) -> None:
    stored = sum(outcome.is_stored for outcome in batch.outcomes)
    text = _("Days brought in: {stored:,} of {count:,}.", stored=stored, count=batch.count)
    parts.text(
        f"{text} {say(FAILED) if batch.job and batch.job.failed else ''}",
        "good" if stored == batch.count else "warning",
    )
    failures_first = sorted(batch.outcomes, key=lambda each: each.is_stored)
    if rows := [
        {_("Date"): each.name} | row for each in failures_first for row in tables.finding_rows(each.findings)
    ]:
        parts.table(rows)
