"""What only the user can say of the rows: their statuses, their day, and hidden or identical ones."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.language import _, _n
from dashboard.state.inbox import Inbox
from dashboard.views import inputs, parts, uploading
from engine.intake.reading import Reading
from engine.intake.stops.statuses import METHODS, RETURN_LISTS, StatusCount
from engine.intake.user_words import remember_statuses

MOST_STATUSES = 60


def ask(inbox: Inbox, reading: Reading) -> None:
    choices = inbox.uploads.choices
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(reading.dates) > 1:
            days = {day: f"{day} ({count:,})" for day, count in reading.dates.items()}
            options: dict[Any, str] = {"all": _("All {count} days together", count=len(days))} | days
            _choice(
                inbox,
                "date",
                _("The files span several days. Plan"),
                options,
                reading.chosen_date or "all",
            )
        if hidden := sum(
            row.number in t.sheet.hidden_rows
            for t in reading.tables
            if t.kind != "addresses"
            for row in t.rows
        ):
            options = {False: _("Leave them out, as Excel shows it"), True: _("Take them in")}
            _choice(
                inbox,
                "hidden_rows",
                _("Hidden rows: {count:,}", count=hidden),
                options,
                choices.hidden_rows,
            )
        if reading.identical_rows:
            options = {"once": _("Exported twice: count once"), "add": _("Further lines: add them up")}
            _choice(inbox, "identical_rows", _("Identical rows are"), options, reading.identical_rows)
    if reading.statuses:
        _statuses(inbox, reading)


def _choice(inbox: Inbox, name: str, label: str, options: Mapping[Any, str], now: Any) -> None:
    def apply(_seen: Any, chosen: Any) -> None:
        uploading.decide(inbox, **{name: chosen})

    inputs.choice(st.selectbox, label, name, options, now, apply, width=290)


def _statuses(inbox: Inbox, reading: Reading) -> None:
    ranked = sorted(reading.statuses, key=lambda count: (count.is_known, count.word.list_name in METHODS))
    counts = ranked[:MOST_STATUSES]
    keys = [f"status_{number}_{hash(tuple(counts))}" for number in range(len(counts))]

    def apply() -> None:
        ticked = {count: st.session_state[key] for count, key in zip(counts, keys, strict=True)}
        remember_statuses(
            {count.word.key: planned for count, planned in ticked.items() if not count.is_known}
        )
        # To plan last month's finished orders is a study, which must not carry over to tomorrow's file.
        changed = {
            c.word.key: planned for c, planned in ticked.items() if not c.is_known or planned != c.is_planned
        }
        uploading.decide(inbox, statuses={**inbox.uploads.choices.statuses, **changed})

    unknown = sum(count.is_open for count in reading.statuses)
    title = _("Statuses: {count} to decide", count=unknown) if unknown else _("Statuses")
    with st.expander(title, expanded=bool(unknown)), st.form("statuses", border=False):
        parts.text(_("Ticked statuses are planned. Your choice for a new one is remembered."), "small")
        by_column: dict[tuple[str, str], list[tuple[StatusCount, str]]] = {}
        for count, key in zip(counts, keys, strict=True):
            by_column.setdefault((count.word.list_name, count.word.header), []).append((count, key))
        for (list_name, header), ticks in by_column.items():
            left, right = st.columns([1, 5])
            with left:
                table = wording.name("returns" if list_name in RETURN_LISTS.values() else "orders")
                parts.text(f"{table} · {header}", "small")
            with right, st.container(horizontal=True):
                for count, key in ticks:
                    _tick(count, key)
        st.form_submit_button(
            _("Use these statuses"), type="primary" if unknown else "secondary", on_click=apply
        )


def _tick(count: StatusCount, key: str) -> None:
    """Draw the checkbox of one status. The word stands beside the box, as a label would be read as Markdown."""
    with st.container(horizontal=True, width="content", vertical_alignment="center", gap="xsmall"):
        st.checkbox(_("Plan"), count.is_planned, key=key, label_visibility="collapsed")
        parts.text(count.word.text[:60], "marked" if count.is_open else "plain", width="content")
        parts.text(_n("{count:,} row", "{count:,} rows", count=count.rows), "small", width="content")
