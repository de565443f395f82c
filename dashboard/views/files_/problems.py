"""Your files: what was understood, what is wrong, and the means to put it right."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard import column_memory, datasets, tables, wording
from dashboard.exports.text_files import csv_file
from dashboard.figures.route_map import points_map
from dashboard.language import _, say
from dashboard.views import parts, session, uploading
from dashboard.workspace import Request, Workspace
from engine.intake.geography import SWAPPED
from engine.intake.headers import FIELDS
from engine.intake.reader import NO_WAREHOUSE, Reading
from engine.intake.sheet import text_of
from engine.intake.tables import Table
from engine.model.settings import CHOICES

MOST_EDITED_ROWS = 500


def page(workspace: Workspace, request: Request) -> None:
    parts.text(_("Your files"), "headline")
    label = _(
        "Drop the day's files together: CSV, Excel or one workbook, with any settings or distance table"
    )
    uploading.box(workspace, label, None)
    if (reading := workspace.uploads.reading) is None:
        parts.text(_("Nothing is uploaded yet. The sidebar has templates."), "info")
        return
    _file_list(workspace)
    if reading.day:
        parts.text(_("Ready to plan: {size}.", size=wording.size(reading.day)), "good")
    else:
        parts.text(_("The day cannot be planned. Errors: {count}.", count=len(reading.errors)), "error")
    if reading.findings:
        _problems(workspace, reading)
    if reading.tables:
        parts.text(_("What was understood"), "heading")
        parts.table(tables.reading_rows(reading))
        with st.expander(_("Columns"), expanded=any(t.missing or t.rivals for t in reading.tables.values())):
            for table in sorted(
                reading.tables.values(), key=lambda table: not (table.missing or table.rivals)
            ):
                _columns(workspace, table)
    _coordinates(workspace)
    if reading.places:
        parts.show_map(points_map(reading.places, parts.wants_tiles()), "points", 480)


def _decide(workspace: Workspace, **changes: Any) -> None:
    workspace.uploads.choices = replace(workspace.uploads.choices, **changes)
    datasets.read_again(workspace.uploads)
    uploading.show_own_files(workspace)


def _set(workspace: Workspace, **keys: str) -> None:
    """Take reading settings from the controls with these keys."""
    chosen = {name: st.session_state[key] for name, key in keys.items() if st.session_state[key] is not None}
    _decide(workspace, settings={**workspace.uploads.choices.settings, **chosen})


def _file_list(workspace: Workspace) -> None:
    def remove(key: str) -> None:
        workspace.uploads.sources.pop(key, None)
        _decide(workspace)

    with st.container(horizontal=True):
        for number, (key, source) in enumerate(workspace.uploads.sources.items()):
            with st.container(horizontal=True, border=True, width="content", vertical_alignment="center"):
                st.text(source.name)
                st.button(_("Remove"), f"remove_{number}", type="tertiary", on_click=remove, args=(key,))


def _problems(workspace: Workspace, reading: Reading) -> None:
    parts.text(_("Problems and notes"), "heading")
    rows = tables.finding_rows(reading.findings)
    parts.table(rows, height=300)
    with st.container(horizontal=True):
        parts.download(_("Download this list"), partial(csv_file, rows), "problems.csv")
        if any(finding.cause == SWAPPED for finding in reading.findings):
            st.button(
                _("Swap latitude and longitude"),
                type="primary",
                on_click=partial(_decide, workspace, swap_coordinates=True),
            )
        if reading.bad_rows and not workspace.uploads.choices.skip_bad_rows:
            st.button(
                _("Plan without the bad rows"), on_click=partial(_decide, workspace, skip_bad_rows=True)
            )
    if any(finding.cause == NO_WAREHOUSE for finding in reading.findings):
        with st.form("warehouse"), st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input(_("Warehouse latitude"), -90.0, 90.0, None, format="%.6f", key="warehouse_lat")
            st.number_input(_("Warehouse longitude"), -180.0, 180.0, None, format="%.6f", key="warehouse_lon")
            use = partial(_set, workspace, warehouse_lat="warehouse_lat", warehouse_lon="warehouse_lon")
            st.form_submit_button(_("Put the warehouse here"), on_click=use)
    for table in reading.tables.values():
        _corrections(
            workspace, table, {error.row for error in reading.errors if error.file == table.sheet.name}
        )


def _corrections(workspace: Workspace, table: Table, bad: set[int | None]) -> None:
    rows = [row for row in table.rows(workspace.uploads.choices) if row[0] in bad][:MOST_EDITED_ROWS]
    if not rows:
        return
    frame = pd.DataFrame(
        [list(map(text_of, cells)) for _number, cells in rows], [n for n, _cells in rows]
    ).fillna("")
    frame.columns = [str(column) for column in frame.columns]
    # A new key for each reading, or an edit would stick to whichever row next takes its place.
    key = f"edit_{table.kind}_{hash(frame.to_csv())}"

    def apply() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        cells = {
            (table.sheet.name, rows[at][0], int(c)): text or ""
            for at, row in edits
            for c, text in row.items()
        }
        _decide(workspace, corrections={**workspace.uploads.choices.corrections, **cells})

    with st.form(f"corrections_{table.kind}"):
        parts.text(
            _("Correct the rows of {file} here. The file itself is not changed.", file=table.sheet.name)
        )
        labels = {str(column): header or " " for column, header in enumerate(table.headers)}
        st.data_editor(
            frame,
            key=key,
            column_config=labels | {"_index": st.column_config.Column(_("Row"), disabled=True)},
        )
        st.form_submit_button(_("Apply corrections"), on_click=apply)


def _columns(workspace: Workspace, table: Table) -> None:
    headers = ["", *dict.fromkeys(filter(None, table.headers))]
    now = {
        field: table.headers[table.columns[field]] if field in table.columns else ""
        for field in FIELDS[table.kind]
    }
    keys = {field: f"column_{table.kind}_{field}_{hash((table.headers, *now.values()))}" for field in now}

    def apply() -> None:
        columns = workspace.uploads.choices.columns
        chosen = dict.fromkeys(now.values(), "") | {
            st.session_state[key]: field for field, key in keys.items()
        }
        chosen.pop("", None)
        earlier = {h: field for h, field in columns.get(table.kind, {}).items() if h not in table.headers}
        _decide(workspace, columns={**columns, table.kind: earlier | chosen})
        column_memory.remember(workspace.token, workspace.uploads.choices.columns)

    with st.form(f"columns_{table.kind}"):
        parts.text(table.sheet.name)
        with st.container(horizontal=True):
            for field, key in keys.items():
                label = say(wording.FIELD_NAMES[field])
                st.selectbox(
                    label, headers, headers.index(now[field]), lambda h: h or "–", key=key, width=160
                )
        st.form_submit_button(_("Use and remember these columns"), on_click=apply)


def _coordinates(workspace: Workspace) -> None:
    reading = workspace.uploads.reading
    if reading and reading.day:
        session.put("coordinates", reading.day.settings.coordinates)
    parts.choose(
        st.selectbox,
        _("The coordinates come from"),
        "coordinates",
        {system: wording.name(system) for system in CHOICES["coordinates"]},
        width=320,
        help=_("Chinese maps shift every point by hundreds of metres, which the numbers do not show."),
        on_change=partial(_set, workspace, coordinates=session.kept("coordinates", "wgs84")),
    )
