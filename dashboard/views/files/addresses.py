"""Placing addresses: by Amap, by a file to fill in, or by district for an estimate."""

import math
from collections import Counter
from functools import partial

import streamlit as st

from dashboard.reporting.language import _, _n, say
from dashboard.reporting.places import accuracy, state_name
from dashboard.state import amap_key
from dashboard.state.inbox import Inbox
from dashboard.views import downloads, notices, parts, session, status, uploading
from dashboard.views.files import pinning
from engine.geo.address import Address
from engine.geo.amap import BAD_KEY, FREE_RATE
from engine.geo.retention import choose_to_keep, keeps_amap_results
from engine.intake.places.address_file import FILE_NAME, blank_file
from engine.intake.reading import Reading
from engine.model.message import Message

TERMS = Message(
    "Amap's terms are reported to restrict storing its results, and a company may need a paid licence."
)


def section(inbox: Inbox, reading: Reading) -> None:
    parts.text(_("Addresses"), "heading")
    states = Counter(location.state for location in reading.locations)
    parts.text(" · ".join(f"{state_name(state)}: {count:,}" for state, count in states.most_common()))
    look_up = inbox.look_up
    with st.container():
        if look_up.job:
            status.progress(look_up.job)
            return
        if look_up.problem:
            parts.text(say(look_up.problem), "warning")
        if addresses := reading.to_look_up() or reading.to_look_up(again=True):
            _ask_amap(inbox, addresses, is_again=not reading.to_look_up())
        if unplaced := [location.to_fill_in for location in reading.locations if not location.is_placed]:
            _without_a_key(inbox, unplaced)
    pinning.section(inbox, reading)


def _ask_amap(inbox: Inbox, addresses: list[Address], is_again: bool) -> None:
    look_up = inbox.look_up
    known = "" if look_up.problem == BAD_KEY else look_up.key or amap_key.recall()
    was_keeping = keeps_amap_results()
    keep_key = f"keep_results_{was_keeping}"

    def start() -> None:
        if typed := st.session_state.get("amap_key", "").strip():
            look_up.key = typed
            if st.session_state["remember_key"]:
                amap_key.remember(typed)
        if not is_again and (keep := st.session_state[keep_key]) != was_keeping:
            choose_to_keep(keep)
        if key := typed or known:
            look_up.start(addresses, key, inbox.owner, session.server().look_ups)
        else:
            look_up.problem = amap_key.TYPE_IT

    def forget() -> None:
        look_up.key = ""
        amap_key.forget()

    if is_again and known:
        st.button(
            _n(
                "Ask Amap again for {count:,} address",
                "Ask Amap again for {count:,} addresses",
                count=len(addresses),
            ),
            on_click=start,
        )
    if is_again:
        return
    with st.form("amap", clear_on_submit=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if not known:
                hint = _("Create a key for “Web service” (Web服务) in Amap's console, at lbs.amap.com.")
                st.text_input(_("Amap key"), type="password", key="amap_key", width=320, help=hint)
            label = _n("Look up {count:,} address", "Look up {count:,} addresses", count=len(addresses))
            st.form_submit_button(label, type="primary", on_click=start)
            st.checkbox(_("Keep the results for later days"), was_keeping, key=keep_key)
            if not known:
                st.checkbox(_("Remember the key on this computer"), key="remember_key")
            elif look_up.key or amap_key.is_remembered():
                st.form_submit_button(_("Forget the key"), type="tertiary", on_click=forget)
        about = _(
            "Only the road and number go to Amap: no name, phone or room. Up to {minutes} min with a free key.",
            minutes=math.ceil(len(addresses) * 1.2 / FREE_RATE / 60),
        )
        parts.text(f"{about}\n{say(TERMS)}", "small")


def _without_a_key(inbox: Inbox, unplaced: list[tuple[str, str]]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        hint = _("Fill in lat and lon (WGS-84) elsewhere, and drop the file above.")
        downloads.button(
            _("Download the unplaced addresses"), partial(blank_file, unplaced), FILE_NAME, help=hint
        )
        if inbox.uploads.choices.estimate:
            st.button(_("Stop estimating"), on_click=partial(uploading.decide, inbox, estimate=False))
        else:
            notices.offer_estimate(inbox)
            parts.text(accuracy(), "small")
