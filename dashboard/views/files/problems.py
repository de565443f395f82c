"""Every problem and note, and the means to correct or skip a row."""

from functools import partial

import pandas as pd
import streamlit as st

from dashboard.reporting import tables
from dashboard.reporting.exports.text_files import csv_file
from dashboard.reporting.language import _
from dashboard.state.inbox import Inbox
from dashboard.views import downloads, parts, uploading
from engine.intake.assembly import NO_ORDER_PLACED
from engine.intake.places.positions import SWAPPED
from engine.intake.reader import CORRECT_THE_WAREHOUSE, NO_WAREHOUSE
from engine.intake.reading import Reading
from engine.intake.tables.diagnosis import COUNT_ROWS
from engine.intake.tables.table import Table

MOST_EDITED_ROWS = 500


def section(inbox: Inbox, reading: Reading) -> None:
    parts.text(_("Problems and notes"), "heading")
    rows = tables.finding_rows(reading.findings)
    parts.table(rows, height=300)
    with st.container(horizontal=True):
        downloads.button(_("Download this list"), partial(csv_file, rows), "problems.csv")
        if any(finding.cause == SWAPPED for finding in reading.findings):
            st.button(
                _("Swap latitude and longitude"),
                type="primary",
                on_click=partial(uploading.decide, inbox, swap_coordinates=True),
            )
        if reading.bad_rows and not inbox.uploads.choices.skip_bad_rows:
            st.button(
                _("Plan without the bad rows"),
                on_click=partial(uploading.decide, inbox, skip_bad_rows=True),
            )
        if any(finding.remedy == COUNT_ROWS for finding in reading.findings):
            st.button(
                _("Count each row as one piece"),
                on_click=partial(uploading.decide, inbox, one_piece_each=True),
            )
    if any(
        finding.cause == NO_WAREHOUSE or finding.remedy == CORRECT_THE_WAREHOUSE
        for finding in reading.findings
    ):
        _warehouse(inbox)
    for number, table in enumerate(reading.tables):
        _corrections(
            inbox,
            table,
            number,
            {
                e.row
                for e in reading.errors
                if e.file == table.name and table not in reading.unclear and e.cause != NO_ORDER_PLACED
            },
        )


def _warehouse(inbox: Inbox) -> None:
    def apply() -> None:
        point = {key: st.session_state[key] for key in ("warehouse_lat", "warehouse_lon")}
        if None not in point.values():
            uploading.decide(inbox, settings={**inbox.uploads.choices.settings, **point})

    with st.form("warehouse"), st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(_("Warehouse latitude"), -90.0, 90.0, None, format="%.6f", key="warehouse_lat")
        st.number_input(_("Warehouse longitude"), -180.0, 180.0, None, format="%.6f", key="warehouse_lon")
        st.form_submit_button(_("Put the warehouse here"), on_click=apply)


def _corrections(inbox: Inbox, table: Table, number: int, bad: set[int | None]) -> None:
    if not (rows := [row for row in table.rows if row.number in bad][:MOST_EDITED_ROWS]):
        return
    frame = pd.DataFrame([row.texts for row in rows], [row.number for row in rows]).fillna("")
    frame.columns = [str(column) for column in frame.columns]
    # A new key for each reading, or an edit would stick to whichever row next takes its place.
    key = f"edit_{number}_{hash(frame.to_csv())}"

    def apply() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        cells = {
            (table.name, rows[at].number, int(c)): text or "" for at, row in edits for c, text in row.items()
        }
        uploading.decide(inbox, corrections={**inbox.uploads.choices.corrections, **cells})

    with st.form(f"corrections_{number}"):
        parts.text(_("Correct the rows of {file} here. The file itself is not changed.", file=table.name))
        labels = {str(column): header or " " for column, header in enumerate(table.headers)}
        st.data_editor(
            frame,
            key=key,
            column_config=labels | {"_index": st.column_config.Column(_("Row"), disabled=True)},
        )
        st.form_submit_button(_("Apply corrections"), on_click=apply)
