"""The late file: what it adds, cancels and changes, and what only the dispatcher can settle."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st

from dashboard.reporting import changes
from dashboard.reporting.language import _, _n, say
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.dispatch_session import DispatchSession
from dashboard.state.late_orders import LateOrders, LockedChange, Review, Settlement
from dashboard.state.remembered_files import remembered_files_like
from dashboard.views import earlier_files, files, inputs, parts, upload_box, uploading
from engine.dispatch.changes import van_of_each_stop
from engine.intake.reading import Reading
from engine.intake.stops.screening import Closed
from engine.model.message import Message
from engine.model.place import Key, named

BOX = "late"
SETTLEMENTS = {
    "as-planned": Message("The van goes on as planned"),
    "tell-driver": Message("I have told the driver"),
    "other-van": Message("Another van takes it"),
}

Lock = Callable[[Collection[int]], None]
"""Locks these vans too."""


def take_in(archive: Archive, dispatch: DispatchSession) -> None:
    """Read newly uploaded late files.

    The morning's stores are read with the late file, as reading needs a whole day.
    """
    with dispatch.late.taking_in:
        if sources := upload_box.take_files(BOX):
            remembered_files = days.remembered_files_of(archive, days.key_of(dispatch.accepted))
            uploading.add(
                dispatch.late, sources, remembered_files or remembered_files_like(dispatch.accepted.day)
            )
            dispatch.late.take_new_file()
    uploading.take_in_addresses(dispatch.late)


def section(dispatch: DispatchSession, locked: frozenset[int], lock: Lock) -> None:
    upload_box.draw(_("A file of the late orders or returns, or the whole day's export again"), BOX)
    if (reading := dispatch.late_reading) is None:
        return
    _files(dispatch.late, reading)
    ready = ""
    if review := dispatch.review(locked):
        _lookalikes(dispatch.late, review)
        _closed(dispatch, review, locked, lock)
        _came_back(dispatch.late, review)
        for change in review.on_locked_vans:
            _settle(dispatch.late, change)
        new = changes.ids([place.key for place in review.stops])
        ready = (
            _("New or changed: {stops}", stops=new) if new else _("There is nothing else new in this file.")
        )
    needs_a_look = reading.day is None or reading.questions or reading.day.unplaced
    if needs_a_look or st.toggle(_("Show how the file was read")):
        files.understood(dispatch.late, reading, ready)
    else:
        earlier_files.section(dispatch.late, reading)
        parts.text(ready, "good")


def _files(late: LateOrders, reading: Reading) -> None:
    own = [file for file in reading.files if file.name not in late.uploads.lent]
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(", ".join(file.name for file in own), "strong", "content")
        st.button(_("Remove"), "remove_late", type="tertiary", on_click=late.uploads.clear)
    if unused := [f.name for f in own if not {"orders", "items", "returns", "addresses"} & set(f.uses)]:
        text = _(
            "Only orders and returns are taken from late files. Not used: {files}", files=", ".join(unused)
        )
        parts.text(text, "warning")


def _lookalikes(late: LateOrders, review: Review) -> None:
    if not (lookalikes := review.file.lookalikes):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _n(
            "With no order numbers to go by, {count:,} row has the same customer and address as a stop of this day.",
            "With no order numbers to go by, {count:,} rows have the same customer and address as stops of this day.",
            count=len(lookalikes),
        )
        parts.text(text, "warning")
        inputs.choice(
            st.selectbox,
            _("These rows are"),
            "are_further",
            {False: _("They are the same stops"), True: _("They are further stops")},
            late.are_further,
            lambda _seen, chosen: setattr(late, "are_further", chosen),
            label_visibility="collapsed",
            width=260,
        )


def _closed(dispatch: DispatchSession, review: Review, locked: frozenset[int], lock: Lock) -> None:
    """Draw the orders that the late file calls cancelled or shipped.

    Only the cancelled ones are offered for cancelling together.
    """

    def cancel(rows: list[Closed]) -> None:
        dispatch.cancelled |= {each.key for each in rows}

    vans = van_of_each_stop(dispatch.accepted.plan)
    closed = [each for each in review.file.closed if each.key not in dispatch.cancelled]
    if cancelled := [each for each in closed if not each.is_done]:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(_("Cancelled, says this file: {stops}", stops=_with_reasons(cancelled)), "warning")
            st.button(_("Cancel these"), on_click=cancel, args=(cancelled,))
    shipped = [each for each in closed if each.is_done]
    if waiting := [each for each in shipped if vans.get(each.key) not in locked]:
        their_vans = sorted({vans[each.key] for each in waiting if each.key in vans})
        with st.container(horizontal=True, vertical_alignment="center"):
            stops = changes.ids([each.key for each in waiting], most=None)
            parts.text(
                _("Shipped, says this file, but on no van that has left: {stops}", stops=stops), "warning"
            )
            if their_vans:
                label = _(
                    "Lock {vans}", vans=_(", ").join(_("Van {number}", number=van) for van in their_vans)
                )
                st.button(label, on_click=lock, args=(their_vans,))
            st.button(
                _("They went another way"),
                on_click=cancel,
                args=(waiting,),
                help=_("Takes them out of the plan."),
            )
    if under_way := len(shipped) - len(waiting):
        parts.text(_("Shipped, and under way on vans that have left: {count:,}.", count=under_way), "small")


def _with_reasons(rows: list[Closed]) -> str:
    by_reason: dict[str, list[Key]] = {}
    for each in rows:
        by_reason.setdefault(each.reason[:40], []).append(each.key)
    return "; ".join(f"{changes.ids(keys, most=None)} ({reason})" for reason, keys in by_reason.items())


def _came_back(late: LateOrders, review: Review) -> None:
    def want_back() -> None:
        late.wanted_back |= set(review.came_back)

    if review.came_back:
        with st.container(horizontal=True, vertical_alignment="center"):
            stops = changes.ids(review.came_back, most=None)
            parts.text(
                _("These were cancelled here earlier, and stay cancelled: {stops}", stops=stops), "info"
            )
            st.button(_("Plan them after all"), on_click=want_back)


def _settle(late: LateOrders, change: LockedChange) -> None:
    settled = late.settled.get(change.identity)
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _(
            "Van {van} has left, and {place} has changed: {change}.",
            van=change.van,
            place=say(named(change.late.key)),
            change=changes.about_a_stop(change.known, change.late),
        )
        parts.text(text, "info" if settled else "warning")
        inputs.choice(
            st.selectbox,
            _("What happens to it"),
            f"settle_{hash(change.identity)}",
            {each: say(SETTLEMENTS[each]) for each in change.settlements},
            settled,
            partial(_put_settlement, late, change),
            placeholder=_("Decide"),
            label_visibility="collapsed",
            width=260,
        )


def _put_settlement(late: LateOrders, change: LockedChange, _seen: object, chosen: Settlement | None) -> None:
    if chosen:
        late.settled[change.identity] = chosen
    else:
        late.settled.pop(change.identity, None)
