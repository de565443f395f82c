"""Ask once about each unused column that could change the plan, and remember the answer."""

from collections.abc import Sequence

import streamlit as st

from dashboard.reporting.language import _, say
from dashboard.reporting.readings import FIELD_NAMES
from dashboard.state import column_memory
from dashboard.state.inbox import Inbox
from dashboard.views import parts, uploading
from engine.intake import route_table
from engine.intake.hunches.hunch import Hunch
from engine.model.message import Message

ANSWERS = {
    "leave_if_yes": Message("Leave out “yes”"),
    "leave_if_no": Message("Leave out “no”"),
    "taken_off": Message("Take them off"),
    "earliest": Message("Not before these times"),
    "latest": Message("Not after these times"),
}
"""Where a bare yes would not say what happens."""


def ask(inbox: Inbox, hunches: Sequence[Hunch]) -> None:
    for hunch in hunches:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container():
                parts.labelled(say(hunch.cause), " · ".join(filter(None, (hunch.file, hunch.examples))))
            if not hunch.can_be_answered:
                parts.text(say(hunch.finding.remedy), "small", "content")
                continue
            for field in (*hunch.fields, None):
                key = f"hunch_{hash((hunch.headings, hunch.file, field))}"
                st.button(_label(hunch, field), key, on_click=_answer, args=(inbox, hunch, field))


def _label(hunch: Hunch, field: str | None) -> str:
    if field is None:
        return _("No") if len(hunch.fields) == 1 and hunch.fields[0] not in ANSWERS else _("Do not use it")
    if field in ANSWERS:
        return say(ANSWERS[field])
    return _("Use as: {field}", field=say(FIELD_NAMES[field])) if len(hunch.fields) > 1 else _("Yes")


def _answer(inbox: Inbox, hunch: Hunch, field: str | None) -> None:
    uploading.choose_columns(inbox, column_memory.merged(inbox.uploads.choices.columns, hunch.answer(field)))
    if hunch.headings[0].table != route_table.TABLE:
        uploading.show_own_files(inbox)
