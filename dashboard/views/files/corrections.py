"""What the user has corrected on the page, each with the means to undo it."""

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from dashboard.reporting.language import _, say
from dashboard.state.inbox import Inbox
from dashboard.views import parts, uploading
from engine.intake.reading import Reading
from engine.intake.sheet import text_of
from engine.model.message import Message

SWITCHES = {
    "swap_coordinates": Message("Latitude and longitude are swapped where they were the wrong way round."),
    "skip_bad_rows": Message("Bad rows are left out."),
    "one_piece_each": Message("Each row counts as one piece."),
}
WAREHOUSE = ("warehouse_lat", "warehouse_lon")

Correction = tuple[str, Callable[[], None]]
"""What was done, and how to undo it."""


def section(inbox: Inbox, reading: Reading) -> None:
    if not (corrections := [*_of_the_whole(inbox), *_of_cells(inbox, reading)]):
        return
    if not (panel := parts.panel(_("Your corrections"), "corrections")):
        return
    for text, undo in corrections:
        with panel, st.container(horizontal=True, vertical_alignment="center"):
            parts.text(text, width="content")
            st.button(_("Undo"), f"uncorrect_{hash(text)}", type="tertiary", on_click=undo)


def _of_the_whole(inbox: Inbox) -> Iterator[Correction]:
    def forget_warehouse() -> None:
        settings = inbox.uploads.choices.settings
        uploading.decide(inbox, settings={key: settings[key] for key in settings if key not in WAREHOUSE})

    choices = inbox.uploads.choices
    if choices.settings.keys() >= set(WAREHOUSE):
        lat, lon = (choices.settings[key] for key in WAREHOUSE)
        yield _("The warehouse is put at {lat}, {lon}.", lat=lat, lon=lon), forget_warehouse
    for name, sentence in SWITCHES.items():
        if getattr(choices, name):
            yield say(sentence), partial(uploading.decide, inbox, **{name: False})


def _of_cells(inbox: Inbox, reading: Reading) -> Iterator[Correction]:
    def forget(cell: tuple[str, int, int]) -> None:
        corrections = inbox.uploads.choices.corrections
        uploading.decide(inbox, corrections={each: corrections[each] for each in corrections if each != cell})

    tables = {table.name: table for table in reading.tables}
    for (name, row, column), new in sorted(inbox.uploads.choices.corrections.items()):
        if table := tables.get(name):
            old = dict(enumerate(table.sheet.rows[row - 1])).get(column, "")
            text = _(
                "{file}, row {row}, {column}: “{old}” is now “{new}”.",
                file=name,
                row=row,
                column=dict(enumerate(table.headers)).get(column) or f"#{column + 1}",
                old=text_of(old),
                new=new,
            )
            yield text, partial(forget, (name, row, column))
