"""The sum of each file's rows. Each count opens to its rows."""

from functools import partial

import streamlit as st

from dashboard.reporting import readings
from dashboard.reporting.exports.text_files import csv_file
from dashboard.reporting.language import _
from dashboard.views import downloads, parts
from engine.intake.ledger import Account
from engine.intake.reading import Reading

MOST_SHOWN_ROWS = 2000


def section(reading: Reading) -> None:
    if not reading.accounts:
        return
    parts.text(_("Every row"), "heading")
    parts.text(
        f"{readings.totals(reading)} " + _("Click a count to see its rows."),
        "small",
    )
    for number, account in enumerate(readings.in_order(reading)):
        with st.container(border=True):
            _account(account, number)


def _account(account: Account, number: int) -> None:
    terms = readings.terms(account)
    parts.text(readings.title(account.table), "strong")
    with st.container(horizontal=True, vertical_alignment="center", key=f"sum_{number}"):
        parts.text(f"{readings.row_count(account)} =", width="content")
        key = f"fate_{number}_{hash(tuple(terms.values()))}"
        fate = st.pills(
            _("Rows"), list(terms), format_func=terms.__getitem__, key=key, label_visibility="collapsed"
        )
    if fate:
        rows = readings.rows_of(account, fate)
        parts.table(rows[:MOST_SHOWN_ROWS], height=280)
        label = (
            _("Download these {count:,} rows", count=len(rows)) if len(rows) > 1 else _("Download this row")
        )
        downloads.button(label, partial(csv_file, rows), f"rows-{fate}.csv", key=f"rows_{number}")
