"""Where the data is, its backup, and its deletion."""

from datetime import date
from functools import partial

import streamlit as st

from dashboard.reporting.language import _
from dashboard.state.archive import backup, privacy, setup
from dashboard.state.archive.database import Archive
from dashboard.views import downloads, memory, parts, session, uploading

BOX = "backup"


def take_in(archive: Archive) -> None:
    for source in uploading.arrived(BOX):
        with memory.reporting():
            count = backup.restore(archive, source.content, source.name)
            st.session_state["restored"] = _(
                "The backup is restored. Days that came back: {count:,}.", count=count
            )
    if restored := st.session_state.get("restored"):
        parts.text(restored, "good")


def about_damage(archive: Archive) -> None:
    if copies := archive.damaged_copies():
        text = _(
            "A damaged database was set aside as {file}. Restore a backup below. That file still holds names and phones, so delete it once nobody needs it.",
            file=copies[-1],
        )
        parts.text(text, "warning")


def panels(archive: Archive) -> None:
    with st.expander(_("Backup and restore")):
        name = f"storeroute-{date.today()}.backup"
        downloads.button(_("Download a backup"), partial(backup.backup, archive), name)
        parts.text(_("It holds customers' names and phones. Keep it as safe as your order files."), "small")
        uploading.box(
            _("Restore a backup. It adds what is missing here, and deletes no day."), BOX, several=False
        )
    with st.expander(_("Customers' data, and deleting")), memory.reporting():
        parts.text(
            _(
                "Stored days and scenarios hold customers' names, phones and addresses. They are on this computer alone, in {folder}.",
                folder=archive.path.parent,
            )
        )
        _days_kept(archive)
        with st.container(horizontal=True):
            st.button(
                _("Forget the stores and settings"),
                on_click=_forget,
                args=(archive,),
                help=_("The next upload then begins with nothing."),
            )
            with st.popover(_("Delete everything")):
                parts.text(
                    _(
                        "All days, scenarios, stores, settings, choices and looked-up addresses will be gone for good."
                    )
                )
                st.button(_("Delete it all"), type="primary", on_click=_delete_everything, args=(archive,))


def _days_kept(archive: Archive) -> None:
    """In a form, as a half-typed number must not delete anything."""
    seen = privacy.days_kept(archive)

    def apply() -> None:
        with memory.reporting():
            privacy.keep_for(archive, seen, st.session_state[f"days_kept_{seen}"])

    with st.form("days_kept", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        label = _("Delete names and phones after this many days")
        st.number_input(label, 1, 3650, seen, key=f"days_kept_{seen}", width=340)
        st.form_submit_button(_("Apply"), on_click=apply)


def _forget(archive: Archive) -> None:
    with memory.reporting():
        setup.remember(archive, "standing", None)
        setup.remember(archive, "controls", {})


def _delete_everything(archive: Archive) -> None:
    with memory.reporting():
        session.server().forget_all()
        privacy.delete_everything(archive)
        st.session_state.pop("made_file", None)
        st.session_state.pop("restored", None)
