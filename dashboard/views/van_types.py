"""The table of van types, to edit."""

from dataclasses import asdict
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.reporting import language, wording
from dashboard.reporting.language import _, say
from dashboard.views import parts, session
from engine import VanType
from engine.model.settings import RANGES, WHOLE
from engine.model.validity import van_type_faults
from engine.model.vans import SETTING_OF


def editor() -> None:
    van_types: tuple[VanType, ...] = session.value("van_types", ())
    label = _("Van types: {count}", count=len(van_types)) if van_types else _("Van types: all alike")
    with (
        st.popover(label, width="stretch"),
        st.container(key="van_editor", width=1260),
        st.form("van_types", border=False),
    ):
        parts.text(
            _(
                "Each fleet chooses its own mix. Click the last row to add a type. An empty cell takes the setting of that name, as do vans based at stores."
            ),
            "small",
        )
        table = pd.DataFrame(
            [asdict(each) for each in van_types or [VanType(_("Usual van"))]], columns=["name", *SETTING_OF]
        )
        edited = st.data_editor(
            table.astype({"name": "string"} | dict.fromkeys(SETTING_OF, "Float64")),
            key=f"van_table_{hash(van_types)}_{session.value('dataset')}_{language.current.get()}",
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config={"name": st.column_config.TextColumn(_("Type"), max_chars=40)}
            | {field: _column(field) for field in SETTING_OF},
        )
        if st.form_submit_button(_("Use these types"), type="primary"):
            _use(tuple(_van_type(row) for row in edited.dropna(how="all").to_dict("records")))


def _use(van_types: tuple[VanType, ...]) -> None:
    if faults := list(van_type_faults(van_types)):
        parts.text("\n".join(map(say, faults)), "error")
    else:
        session.put("van_types", van_types)
        st.rerun()


def _column(field: str) -> Any:
    (low, high), is_whole = RANGES[SETTING_OF[field]], SETTING_OF[field] in WHOLE
    label = say(wording.VAN_FIGURES[field])
    return st.column_config.NumberColumn(
        label, min_value=low, max_value=high, step=1 if is_whole else None, format="plain"
    )


def _van_type(row: dict[Any, Any]) -> VanType:
    figures = {field: float(row[field]) for field in SETTING_OF if pd.notna(row[field])}
    whole: dict[str, Any] = {field: int(n) if n.is_integer() else n for field, n in figures.items()}
    return VanType(str(row["name"]).strip() if pd.notna(row["name"]) else "", **whole)
