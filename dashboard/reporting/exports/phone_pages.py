"""A page for each driver's phone. It loads nothing, and works without its script, which some chat apps do not run."""

import io
import re
import unicodedata
import zipfile
from typing import Any
from urllib.parse import quote

from dashboard.reporting import tables, wording
from dashboard.reporting.exports.driver_sheets import trip_title
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.language import _, _n
from dashboard.reporting.picks import Pick, picks_of
from engine import Day, Place
from engine.dispatch.details import for_the_driver
from engine.geo.datum import from_wgs84
from engine.model.place import goods_text
from engine.model.schedule import Call, schedule
from engine.outcomes import tick_list

NAVIGATION = (
    "https://uri.amap.com/navigation?to={lon:.6f},{lat:.6f},{name}&mode=car&coordinate=gaode&callnative=1"
)
PHONE = re.compile(
    r"(?<![\d*])(?P<number>(\+?86[ -]?)?(1\d\d[ -]?\d{4}[ -]?\d{4}|(\(?0\d{2,3}\)?[ -]?)?[2-9]\d{2,3}[ -]?\d{4}|[48]00[ -]?\d{3}[ -]?\d{4}))"
    r"(\s*(-|转|#|,|ext\.?|x)\s*(?P<extension>\d{1,6}))?(?![\d*])"
)


def phone_pages(handout: Handout) -> bytes:
    vans, versions = handout.real_vans(), handout.edition.vans if handout.edition else {}
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for van in sorted({*vans, *versions}):
            if handout.is_wanted(versions.get(van)):
                page = phone_page(handout, van) if van in vans else _call_back(handout, van)
                archive.writestr(file_name(handout, van), page)
    return file.getvalue()


def file_name(handout: Handout, van: int) -> str:
    return f"van-{van}" + (f"-v{handout.edition.vans[van].number}" if handout.edition else "") + ".html"


def phone_page(handout: Handout, van: int) -> bytes:
    day, trips = handout.day, handout.real_vans()[van]
    picks, parts = picks_of(day, {van: trips}), []
    for trip, (first, route) in enumerate(zip(tables.first_numbers(trips), trips, strict=True), 1):
        own = [pick for pick in picks if pick.trip == trip]
        calls = [_card(day, first + at, call, at == 0, own) for at, call in enumerate(schedule(day, route))]
        parts.append((trip_title(day, trip, trips), calls))
    stops, km = sum(len(route.stops) for route in trips), sum(route.distance_km for route in trips)
    size = _n("{stops} stop, {km:,.1f} km", "{stops} stops, {km:,.1f} km", stops=stops, km=km)
    words = {
        "navigate": _("Navigate"),
        "call": _("Call"),
        "done": _("Done"),
        "failed": _("Failed"),
        "hand_back": _("When you are back, copy this text and send it to the office."),
        "copy": _("Copy"),
        "copied": _("Copied"),
        "parcels": _("Parcels to pick up"),
    }
    return render(
        "phone.html",
        title=handout.with_driver(wording.van_title(van, trips), van),
        list_heading=tick_list.heading(van, trips),
        numbers=list(tick_list.numbered_stops(trips)),
        day=handout.origin.day,
        about=f"{_stamp(handout, van)} · {size}",
        caution=handout.caution,
        trips=parts,
        words=words,
    )


def _call_back(handout: Handout, van: int) -> bytes:
    note = _("This van no longer drives. Do not follow its earlier page.")
    title, about = _("Van {number}", number=van), _stamp(handout, van)
    return render(
        "phone.html", title=title, about=about, caution=handout.caution, trips=[(note, [])], words={}
    )


def _stamp(handout: Handout, van: int) -> str:
    """Return the date on which the van drives, if that is known, and the version of its sheet."""
    made = _("Made: {time}", time=f"{handout.made:%Y-%m-%d %H:%M}")
    day = "" if handout.origin.is_ordering_date else handout.origin.day
    return " · ".join(filter(None, (day, handout.edition.vans[van].text if handout.edition else made)))


def _card(day: Day, number: int, call: Call, is_first: bool, picks: list[Pick]) -> dict[str, Any]:
    place, details = call.place, for_the_driver(call.place)
    window, phone = wording.window(day, place), details.pop("phone", "")
    parcels: dict[str, dict[str, int]] = {}
    for pick in picks if call.picked_up else ():
        if pick.store.key == place.key:
            parcels.setdefault(pick.order.id, {})[pick.line.product] = pick.line.quantity
    return {
        "number": number,
        "kind": place.kind,
        "is_stop": call.stop is not None,
        "heading": f"{wording.clock(call.arrival)} · {wording.name(place.kind)}",
        "window": window and _("Window: {window}", window=window),
        "title": wording.title(place),
        "task": tables.task(day, call, is_first, with_lunch=False),
        "lunch": (hours := tables.lunch_hours(call)) and _("Lunch, {hours}", hours=hours),
        "lines": [
            details.pop("address", ""),
            phone,
            *(f"{header}: {text}" for header, text in details.items()),
        ],
        "parcels": [
            f"{order}: {goods[''] if '' in goods else goods_text(goods)}" for order, goods in parcels.items()
        ],
        "navigation": navigation_link(place, _("Stop {number}", number=number)),
        "dial": number_to_dial(phone),
    }


def navigation_link(place: Place, name: str) -> str:
    """Return a link that navigates to the place in Amap, which takes GCJ-02 with the longitude first."""
    lat, lon = from_wgs84(place.lat, place.lon, "gcj02")
    return NAVIGATION.format(lat=lat, lon=lon, name=quote(name, safe=""))


def number_to_dial(text: str) -> str:
    """Return the number for a `tel:` link, or "" if it is masked.

    A shop's stand-in number has an extension, which follows a pause.
    """
    if not (found := PHONE.search(unicodedata.normalize("NFKC", text))):
        return ""
    return ",".join(filter(None, (re.sub(r"[^\d+]", "", found["number"]), found["extension"])))
