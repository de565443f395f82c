"""Settle an address by a click on the map, or by pasting its coordinates."""

from functools import partial

import numpy as np
import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.figures.route_map import pin_drawing
from dashboard.reporting.language import _, say
from dashboard.reporting.places import state_name
from dashboard.state.inbox import Inbox
from dashboard.views import parts, uploading
from engine import InputError
from engine.geo.book import AddressBook
from engine.geo.datum import to_wgs84
from engine.geo.districts import english_names, rings
from engine.geo.points import Point, upright
from engine.geo.spots import Spot
from engine.intake.choices import Pin
from engine.intake.numbers import BadValue, parse_pair
from engine.intake.places.placing import Location
from engine.intake.places.positions import FAR_KM
from engine.intake.reading import Reading
from engine.model.sphere import great_circle_metres


def section(inbox: Inbox, reading: Reading) -> None:
    doubts = reading.doubts
    title = _("Doubtful addresses: {count:,}", count=len(doubts)) if doubts else _("Place an address by hand")
    panel = st.expander(title, expanded=bool(doubts), key=f"pinning_{bool(doubts)}", on_change="rerun")
    if not panel.open:
        return
    with panel:
        left, right = st.columns([2, 3])
        with left:
            location = _choose(reading)
        with right:
            stores = [place for place in reading.places if place.kind in ("warehouse", "store")]
            found = location.spot.point if location.spot else None
            drawn = pin_drawing(
                stores,
                _view(location, [(store.lat, store.lon) for store in stores]),
                found,
            )
            clicked = parts.clicked_on(drawn, f"pin_{hash((location.text, *location.stops, found))}", 380)
        with left:
            _settle(inbox, location, clicked, [(store.lat, store.lon) for store in stores])


def _choose(reading: Reading) -> Location:
    shows_all = not reading.doubts or st.toggle(_("Also list the other addresses"), key="all_addresses")
    others = [each for each in reading.locations if each.state in ("waiting", "door")] if shows_all else []
    locations = [*reading.doubts, *sorted(others, key=lambda each: each.is_placed)]
    labels = [f"{each.stops[0][1]} · {each.text}" for each in locations]
    at = st.selectbox(
        _("Address"), range(len(labels)), format_func=labels.__getitem__, key=f"doubt_{hash(tuple(labels))}"
    )
    location = locations[at or 0]
    stops = ", ".join(f"{wording.name(kind)} {id_}" for kind, id_ in location.stops[:5])
    planned = _("planned") if location.is_placed else _("not planned")
    parts.labelled(location.text, f"{state_name(location.state)} · {planned}\n{stops}")
    return location


def _view(location: Location, stores: list[Point]) -> list[Point]:
    """Return the points that the map opens on: the one that was found, and the district that the address names."""
    found = [location.spot.point] if location.spot and location.spot.point else []
    if location.is_placed:
        return found
    districts = (
        [location.address.district] if location.address.district else [] if stores else list(english_names())
    )
    corners = [np.concatenate(rings(district)) for district in districts]
    boxes = [
        (float(lat), float(lon)) for each in corners for lat, lon in (each.min(axis=0), each.max(axis=0))
    ]
    return found + (boxes or stores)


def _settle(inbox: Inbox, location: Location, clicked: Point | None, stores: list[Point]) -> None:
    pin = partial(_pin, inbox, location, stores)
    if clicked:
        st.button(_("Put it at the pin"), type="primary", on_click=pin, args=(clicked,))
    else:
        parts.text(_("Click its place on the map."), "info")
        if location.spot and location.spot.point and location.state != "door":
            st.button(_("The pin is right as it is"), on_click=pin, args=(location.spot.point,))

    def paste() -> None:
        try:
            point = upright(*parse_pair(st.session_state["pasted"], _("The text")))
            pin(to_wgs84(*point, st.session_state["pasted_from"]))
        except BadValue as bad:
            st.session_state["pin_problem"] = f"{say(bad.cause)} {say(bad.remedy)}"

    with st.form("paste", clear_on_submit=True, border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input(_("Or paste its coordinates"), placeholder="121.4737, 31.2304", key="pasted")
            st.selectbox(
                _("They come from"), ("gcj02", "bd09", "wgs84"), format_func=wording.name, key="pasted_from"
            )
        st.form_submit_button(_("Use these coordinates"), on_click=paste)
    if problem := st.session_state.pop("pin_problem", None):
        parts.text(problem, "error")


def _pin(inbox: Inbox, location: Location, stores: list[Point], point: Point) -> None:
    km = min((great_circle_metres(*store, *point) / 1000 for store in stores), default=0)
    if km > FAR_KM or abs(point[0]) > 90 or abs(point[1]) > 180:
        st.session_state["pin_problem"] = _("This point is {km:,.0f} km from the others.", km=km)
        return
    try:
        AddressBook().keep([(location.address, Spot(point, "door", "hand"))])
    except InputError as error:
        st.session_state["pin_problem"] = wording.finding_text(error.findings[0])
    pins = dict.fromkeys(location.stops, Pin(*point, location.text))
    uploading.decide(inbox, pins={**inbox.uploads.choices.pins, **pins})
