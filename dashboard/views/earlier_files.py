"""What an upload has replaced, and which of the earlier files may be out of date."""

from collections.abc import Callable

import streamlit as st

from dashboard.reporting import readings
from dashboard.reporting.language import _
from dashboard.state.inbox import Inbox
from dashboard.state.replacing import Replaced
from dashboard.views import parts, uploading
from engine.intake.reading import Reading


def section(inbox: Inbox, reading: Reading) -> None:
    uploads = inbox.uploads

    def then_show(change: Callable[..., None], *arguments: str) -> None:
        """Apply a change, unless the files have changed since this was drawn, in another tab or by an earlier click."""
        if uploads.reading is reading:
            change(*arguments)
            uploading.show_own_files(inbox)

    if uploads.replaced:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text("\n".join(map(_about, uploads.replaced)), "info")
            if uploads.replaced_orders:
                st.button(_("Use both"), on_click=then_show, args=(uploads.use_both,))
            st.button(_("Undo"), "undo_replacing", on_click=then_show, args=(uploads.undo_replacing,))
            if reading.day:
                st.button(_("OK"), on_click=uploads.replaced.clear)
    for file in reading.files:
        for sheet in (sheet for sheet in file.sheets if sheet.name in uploads.questioned):
            about = {
                "file": sheet.name,
                "use": readings.use_names(sheet.uses),
                "time": readings.file_time(file),
            }
            key = hash((sheet.name, file.time))
            with st.container(horizontal=True, vertical_alignment="center"):
                parts.text(
                    _("{use}: {file} is from an earlier upload, on {time}. Is it still right?", **about),
                    "warning",
                )
                st.button(
                    _("Keep it"),
                    f"keep_{key}",
                    on_click=lambda name: uploads.questioned.discard(name),
                    args=(sheet.name,),
                )
                st.button(
                    _("Remove"), f"drop_{key}", on_click=then_show, args=(uploads.remove_sheet, sheet.name)
                )


def _about(replaced: Replaced) -> str:
    new, old = ", ".join(sorted(replaced.by)), replaced.source.name
    if new == old:
        return _("{file} has replaced the earlier file of that name.", file=new)
    return _(
        "{use}: {new} is now used in place of {old}.", new=new, old=old, use=readings.use_names(replaced.uses)
    )
