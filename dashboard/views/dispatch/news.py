"""What has happened since the plan was accepted: late orders, cancellations, stock, and vans that are out."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard.reporting import changes, wording
from dashboard.reporting.language import _, say
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.desk import Desk, withdrawn
from dashboard.state.standing import standing_like
from dashboard.views import files, inputs, parts, plan, uploading
from dashboard.views.dispatch import by_hand
from engine.dispatch.amending import late_stops
from engine.model.day import named

BOX = "late"


def section(archive: Archive, desk: Desk, locked: frozenset[int]) -> None:
    _take_in(archive, desk)
    topics = {
        "late": _("Late orders"),
        "cancel": _("Cancellations"),
        "stock": _("Stock"),
        "out": _("Vans out of use"),
        "hand": _("Move a stop by hand"),
    }
    with st.container(border=True):
        topic = inputs.kept_choice(
            st.segmented_control, _("Change"), "topic", topics, required=True, label_visibility="collapsed"
        )
        if topic == "late":
            _late_orders(desk)
        elif topic == "cancel":
            _cancellations(desk)
        elif topic == "stock":
            _stock(desk)
        elif topic == "out":
            vans = {
                van: name for van, name in plan.van_names(desk.accepted.plan).items() if van not in locked
            }
            _several(desk, "out", _("These vans cannot drive today"), vans)
        else:
            by_hand.section(desk, desk.news(locked))


def _take_in(archive: Archive, desk: Desk) -> None:
    """The morning's stores are read with them, as reading needs a whole day."""
    if sources := uploading.arrived(BOX):
        standing = days.standing_of(archive, days.key_of(desk.accepted)) or standing_like(desk.accepted.day)
        uploading.add(desk.late, sources, standing)
        desk.late.uploads.questioned.clear()
    uploading.take_in_addresses(desk.late)


def _late_orders(desk: Desk) -> None:
    uploading.box(_("A file of the late orders or returns, or the whole day's export again"), BOX)
    if (reading := desk.late_reading) is None:
        return
    day, uploads = desk.accepted.day, desk.late.uploads
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(
            ", ".join(name for name in uploads.sources if name not in uploads.lent), "strong", "content"
        )
        st.button(_("Remove"), "remove_late", type="tertiary", on_click=uploads.clear)
    if unused := [
        f.name
        for f in reading.files
        if f.name not in uploads.lent and not {"orders", "items", "returns", "addresses"} & set(f.uses)
    ]:
        parts.text(
            _(
                "Only orders and returns are taken from late files. Not used: {files}",
                files=", ".join(unused),
            ),
            "warning",
        )
    if gone := [key for key in withdrawn(day, reading) if key not in desk.cancelled]:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(
                _("In the plan, but no longer to be served by this file: {stops}", stops=changes.ids(gone)),
                "warning",
            )
            st.button(
                _("Cancel these"), on_click=setattr, args=(desk, "cancelled", desk.cancelled | set(gone))
            )
    needs_a_look = bool(reading.day is None or reading.questions or reading.day.unplaced or uploads.replaced)
    new = [place.key for place in late_stops(day, reading.day)]
    ready = (
        _("New or changed: {stops}", stops=changes.ids(new))
        if new
        else _("The plan has all of these already.")
    )
    if needs_a_look or st.toggle(_("Show how the file was read")):
        files.understood(desk.late, reading, ready)
    else:
        parts.text(ready, "good")


def _cancellations(desk: Desk) -> None:
    day = desk.accepted.day
    stops = {p.key: f"{wording.name(p.kind)} {wording.title(p)}" for p in (*day.orders, *day.returns)}
    _several(desk, "cancelled", _("Type a part of the number or the name"), stops)


def _several(desk: Desk, field: str, label: str, options: Mapping[Any, str]) -> None:
    def change(_seen: frozenset[Any], chosen: frozenset[Any]) -> None:
        setattr(desk, field, chosen)

    inputs.several(label, field, options, getattr(desk, field), change, desk.stamp)


def _stock(desk: Desk) -> None:
    day = desk.accepted.day
    if not day.stores:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stores = {store.id: wording.title(store) for store in day.stores}
        store = day.places[
            "store", inputs.kept_choice(st.selectbox, _("Store"), "corrected_store", stores, width=280)
        ]
        product = ""
        if day.by_product:
            products = sorted({name for order in day.orders for name in order.goods})
            product = inputs.kept_choice(
                st.selectbox, _("Product"), "corrected_product", {name: name for name in products}, width=240
            )
        had = store.goods.get(product, 0) if product else store.stock
        pieces = st.number_input(
            _("Pieces for online orders"),
            0,
            10**7,
            desk.stock.get((store.id, product), had),
            key=f"pieces_{hash((store.id, product, had))}",
            width=220,
            help=_("For the whole day: count what the vans that have left took, too."),
        )
        st.button(
            _("Correct the stock"),
            on_click=desk.stock.__setitem__,
            args=((store.id, product), pieces),
            disabled=pieces == desk.stock.get((store.id, product), had),
        )
    for (store_id, product), pieces in desk.stock.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            where = " · ".join(filter(None, (say(named(("store", store_id))), product)))
            parts.text(f"{where}: {pieces:,}", width="content")
            st.button(
                _("Remove"),
                f"unstock_{hash((store_id, product))}",
                type="tertiary",
                on_click=lambda cell: desk.stock.pop(cell, None),
                args=((store_id, product),),
            )
