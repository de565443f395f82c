"""What has happened since the plan was accepted: late orders, cancellations, stock, and vans that are out."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.language import _, say
from dashboard.state.dispatch_session import DispatchSession
from dashboard.views import inputs, parts, plan
from dashboard.views.dispatch import by_hand, late
from engine.model.place import named


def section(dispatch: DispatchSession, locked: frozenset[int], lock: late.Lock) -> None:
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
            late.section(dispatch, locked, lock)
        elif topic == "cancel":
            _cancellations(dispatch)
        elif topic == "stock":
            _stock(dispatch)
        elif topic == "out":
            vans = {
                van: name for van, name in plan.van_names(dispatch.accepted.plan).items() if van not in locked
            }
            _several(dispatch, "out", _("These vans cannot drive today"), vans)
        else:
            by_hand.section(dispatch, dispatch.day_changes(locked))


def _cancellations(dispatch: DispatchSession) -> None:
    day = dispatch.accepted.day
    stops = {p.key: f"{wording.name(p.kind)} {wording.title(p)}" for p in (*day.orders, *day.returns)}
    _several(dispatch, "cancelled", _("Type a part of the number or the name"), stops)


def _several(dispatch: DispatchSession, field: str, label: str, options: Mapping[Any, str]) -> None:
    def change(_seen: frozenset[Any], chosen: frozenset[Any]) -> None:
        setattr(dispatch, field, chosen)

    inputs.several(label, field, options, getattr(dispatch, field), change, dispatch.stamp)


def _stock(dispatch: DispatchSession) -> None:
    day = dispatch.accepted.day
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
            dispatch.stock.get((store.id, product), had),
            key=f"pieces_{hash((store.id, product, had))}",
            width=220,
            help=_("For the whole day: count what the vans that have left took, too."),
        )
        st.button(
            _("Correct the stock"),
            on_click=dispatch.stock.__setitem__,
            args=((store.id, product), pieces),
            disabled=pieces == dispatch.stock.get((store.id, product), had),
        )
    for (store_id, product), pieces in dispatch.stock.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            where = " · ".join(filter(None, (say(named(("store", store_id))), product)))
            parts.text(f"{where}: {pieces:,}", width="content")
            st.button(
                _("Remove"),
                f"unstock_{hash((store_id, product))}",
                type="tertiary",
                on_click=_forget_correction,
                args=(dispatch, (store_id, product)),
            )


def _forget_correction(dispatch: DispatchSession, cell: tuple[str, str]) -> None:
    dispatch.stock.pop(cell, None)
