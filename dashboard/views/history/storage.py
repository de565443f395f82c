"""Where the data is, its backup, and its deletion."""

from datetime import date
from functools import partial

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.history import about_a_restore
from dashboard.reporting.language import _
from dashboard.state.archive import backup, privacy, restoring, setup
from dashboard.state.archive.database import RESTORE, Archive
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, downloads, parts, session, upload_box

BOX = "backup"


def take_in(workspace: Workspace, archive: Archive) -> None:
    for source in upload_box.take_files(BOX):
        st.session_state.pop("restored", None)
        with archive_access.showing_errors():
            st.session_state["restored"] = restoring.restore(archive, source.content, source.name)
            # These have just been answered.
            for finding in [each for each in workspace.storage_problems if each.remedy == RESTORE]:
                del workspace.storage_problems[finding]
    if restored := st.session_state.get("restored"):
        first = about_a_restore(restored.days, is_whole=not restored.gaps)
        others = map(wording.finding_text, (*restored.notes, *restored.gaps))
        parts.text("\n".join((first, *others)), "warning" if restored.gaps else "good")


def about_damage(archive: Archive) -> None:
    if copies := archive.damaged_copies():
        text = _(
            "A damaged database was set aside as {file}. Its days can be restored from a backup. That file still holds names and phones, so delete it once nobody needs it.",
            file=copies[-1],
        )
        parts.text(text, "warning")


def panels(archive: Archive) -> None:
    with st.expander(_("Backup and restore")):
        name = f"storeroute-{date.today()}.backup"
        downloads.button(_("Download a backup"), partial(_backup, archive), name)
        parts.text(_("It holds customers' names and phones. Keep it as safe as your order files."), "small")
        upload_box.draw(
            _("Restore a backup. It adds what is missing here, and deletes no day."), BOX, several=False
        )
    with st.expander(_("Customers' data, and deleting")), archive_access.showing_errors():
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
                        "All days, scenarios, stores, drivers, settings, choices and looked-up addresses will be gone for good."
                    )
                )
                st.button(_("Delete it all"), type="primary", on_click=_delete_everything, args=(archive,))


def _backup(archive: Archive) -> bytes:
    content, gaps = backup.backup(archive)
    session.workspace().storage_problems.update(dict.fromkeys(gaps))
    return content


def _days_kept(archive: Archive) -> None:
    """Draw the input for how long names are kept.

    It is in a form, as a half-typed number must not delete anything.
    """
    seen = privacy.days_kept(archive)

    def apply() -> None:
        with archive_access.showing_errors():
            privacy.keep_for(archive, seen, st.session_state[f"days_kept_{seen}"])

    with st.form("days_kept", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        label = _("Delete names and phones after this many days")
        st.number_input(label, 1, 3650, seen, key=f"days_kept_{seen}", width=340)
        st.form_submit_button(_("Apply"), on_click=apply)


def _forget(archive: Archive) -> None:
    with archive_access.showing_errors():
        setup.remember(archive, "standing", None)
        setup.remember(archive, "controls", {})


def _delete_everything(archive: Archive) -> None:
    with archive_access.showing_errors():
        session.server().forget_all()
        privacy.delete_everything(archive)
        st.session_state.pop("made_file", None)
        st.session_state.pop("restored", None)
