"""Which column holds what, and the form to say otherwise."""

from functools import partial

import streamlit as st

from dashboard.reporting import readings, wording
from dashboard.reporting.language import _, say
from dashboard.state.inbox import Inbox
from dashboard.views import inputs, parts, uploading
from engine.intake.choices import chosen_under
from engine.intake.reading import Reading
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import normalise
from engine.model.settings import CHOICES

PLACE = ("address", "lat", "lon", "lat_lon")
WINDOW = ("slot", "earliest", "latest")
CUSTOMER = (
    "id",
    "quantity",
    *PLACE,
    "district",
    "name",
    "phone",
    "status",
    "method",
    "date",
    *WINDOW,
    "service_minutes",
    "carrier_price",
)
OFFERED = {
    "stores": (
        "id",
        "name",
        "type",
        "replenishment",
        "stock",
        *PLACE,
        "phone",
        "product",
        *WINDOW,
        "service_minutes",
    ),
    "stock": ("store", "stock", "replenishment", "product"),
    "orders": (*CUSTOMER, "refund", "order_total", "product"),
    "items": ("id", "quantity", "status", "refund", "product"),
    "returns": CUSTOMER,
    "addresses": PLACE,
    "vans": ("type", *wording.VAN_FIGURES),
    "speeds": ("from_km", "kmh"),
    "rush_hours": ("from", "to", "factor"),
}


def ask(inbox: Inbox, reading: Reading) -> None:
    """Ask about the columns of the tables that cannot be read until the user has chosen."""
    parts.text(_("Columns"), "heading")
    for table, doubt in reading.unclear.items():
        with st.container(border=True):
            parts.text(
                "\n".join([readings.title(table), *(say(error.cause) for error in doubt.errors)]), "strong"
            )
            rows = [dict(zip(_names(table), row.texts, strict=False)) for row in table.rows[:3]]
            if rows:
                parts.table(rows)
            _form(inbox, reading, table, doubt.suggestions)
            if "quantity" in doubt.missing and table.has_places:
                one_each = partial(uploading.decide, inbox, one_piece_each=True)
                st.button(
                    _("There is no such column: count each row as one piece"),
                    f"one_{table.name}",
                    on_click=one_each,
                )


def section(inbox: Inbox, reading: Reading) -> None:
    if not (tables := [table for table in reading.tables if table not in reading.unclear]):
        return
    panel = st.expander(_("Columns: what was used, and what was not"), key="columns", on_change="rerun")
    for table in tables if panel.open else ():
        with panel, st.container(border=True):
            parts.text(readings.title(table), "strong")
            parts.text(
                "\n".join((readings.columns_used(table), readings.columns_unused(table))).strip(), "small"
            )
            _form(inbox, reading, table, {})
            if table.chosen:
                key = f"forget_{reading.tables.index(table)}"
                st.button(
                    _("Forget my choices for these columns"), key, on_click=_forget, args=(inbox, table)
                )
    if any(
        table.has_coordinates and not table.datum and table.kind != "addresses" for table in reading.tables
    ):
        _coordinates(inbox, reading)


def _forget(inbox: Inbox, table: Table) -> None:
    before, kind = inbox.uploads.choices.columns, chosen_under(table.kind)
    own = {normalise(table.headers[at]) for at in table.chosen}
    rest = {header: field for header, field in before.get(kind, {}).items() if normalise(header) not in own}
    uploading.choose_columns(inbox, {**before, kind: rest})
    uploading.show_own_files(inbox)


def _names(table: Table) -> list[str]:
    return [header or f"#{column + 1}" for column, header in enumerate(table.headers)]


def _form(inbox: Inbox, reading: Reading, table: Table, suggestions: dict[str, int]) -> None:
    headers, number = ["", *filter(None, table.headers)], reading.tables.index(table)
    now = {
        field: table.headers[table.columns[field][0]] if table.has(field) else ""
        for field in OFFERED[table.kind]
    }
    shown = now | {field: table.headers[column] for field, column in suggestions.items() if field in now}
    keys = {field: f"column_{number}_{field}_{hash((table.headers, *shown.values()))}" for field in now}
    disputed = {rivals.field for rivals in table.rivals} | suggestions.keys()

    def apply() -> None:
        picked = {field: st.session_state[key] for field, key in keys.items()}
        changed = [field for field in picked if picked[field] != now[field] or field in disputed]
        chosen = {shown[field]: "" for field in changed} | {picked[field]: field for field in changed}
        chosen.pop("", None)
        columns, kind = inbox.uploads.choices.columns, chosen_under(table.kind)
        earlier = {
            h: field for h, field in columns.get(kind, {}).items() if field not in changed or h not in headers
        }
        uploading.choose_columns(inbox, {**columns, kind: earlier | chosen})
        uploading.show_own_files(inbox)

    with st.form(f"columns_{number}", border=False):
        with st.container(horizontal=True):
            for field, key in keys.items():
                label = say(readings.FIELD_NAMES[field])
                st.selectbox(
                    label, headers, headers.index(shown[field]), lambda h: h or "–", key=key, width=160
                )
        st.form_submit_button(
            _("Use and remember these columns"),
            type="primary" if table in reading.unclear else "secondary",
            on_click=apply,
        )


def _coordinates(inbox: Inbox, reading: Reading) -> None:
    def apply(_seen: str, system: str) -> None:
        uploading.decide(inbox, settings={**inbox.uploads.choices.settings, "coordinates": system})

    chosen = inbox.uploads.choices.settings.get("coordinates", CHOICES["coordinates"][0])
    inputs.choice(
        st.selectbox,
        _("The coordinates come from"),
        "coordinates",
        {system: wording.name(system) for system in CHOICES["coordinates"]},
        reading.day.settings.coordinates if reading.day else chosen,
        apply,
        width=320,
        help=_("Chinese maps shift every point by hundreds of metres, which the numbers do not show."),
    )
