"""Lists to print for the stores, a store to a page."""

from collections.abc import Callable
from itertools import groupby

from dashboard.reporting import wording
from dashboard.reporting.exports.driver_sheets import Sheet, print_sheets
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _
from dashboard.reporting.picks import Pick, due_rows, parcels_in, picks_of, to_pack, to_pack_by_parcel
from dashboard.reporting.tables import Row
from engine.model.plan import CARRIER, Trips


def pick_lists(handout: Handout) -> bytes:
    return _lists(handout, to_pack)


def lists_by_parcel(handout: Handout) -> bytes:
    return _lists(handout, to_pack_by_parcel)


def _lists(handout: Handout, rows_of: Callable[[list[Pick]], list[Row]]) -> bytes:
    vans, versions = handout.real_vans(), handout.edition.stores if handout.edition else {}
    picks = {
        store: list(own)
        for store, own in groupby(
            picks_of(handout.day, vans, handout.real_parcels()), key=lambda pick: pick.store.id
        )
    }
    sheets = []
    for store in sorted(store for store in {*picks, *versions} if handout.is_wanted(versions.get(store))):
        calls = [
            list(each)
            for _call, each in groupby(picks.get(store, ()), key=lambda pick: (pick.van, pick.trip))
        ]
        place = handout.day.places.get(("store", store))
        title = _("Pick list: {store}", store=wording.title(place) if place else store)
        note = "" if calls else _("There is nothing to pick any more. Throw the earlier list away.")
        parts = [("", due_rows(calls))] if calls else []
        parts += ((_heading(each, vans.get(each[0].van, ())), rows_of(each)) for each in calls)
        sheets.append(Sheet(title, versions.get(store), parts, note=note))
    return print_sheets(handout, _("Pick lists"), sheets)


def _heading(picks: list[Pick], trips: Trips) -> str:
    first, pieces = picks[0], sum(pick.line.quantity for pick in picks)
    if first.van == CARRIER:
        parcels = len(parcels_in(picks))
        return _("For the carrier. Parcels: {parcels:,}. Pieces: {pieces:,}", parcels=parcels, pieces=pieces)
    trip = _(", trip {number} of {count}", number=first.trip, count=len(trips)) if len(trips) > 1 else ""
    return _(
        "{van}: ready by {time}. Pieces: {pieces:,}",
        van=wording.van_title(first.van, trips) + trip,
        time=wording.clock(first.arrival),
        pieces=pieces,
    )
