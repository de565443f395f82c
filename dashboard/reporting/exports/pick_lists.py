"""Lists to print for the stores, a store to a page."""

from itertools import groupby

from dashboard.reporting import wording
from dashboard.reporting.exports.driver_sheets import LARGEST_TYPE, print_sheets
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _
from dashboard.reporting.picks import Pick, picks_of, to_pack
from engine.model.plan import Trips


def pick_lists(handout: Handout) -> bytes:
    vans, sheets = handout.real_vans(), []
    for _store, own in groupby(picks_of(handout.day, vans), key=lambda pick: pick.store.id):
        calls = [list(each) for _call, each in groupby(own, key=lambda pick: (pick.van, pick.trip))]
        sheets.append(
            {
                "title": _("Pick list: {store}", store=wording.title(calls[0][0].store)),
                "tables": [(_heading(each, vans[each[0].van]), to_pack(each)) for each in calls],
                "type_size": LARGEST_TYPE,
            }
        )
    return print_sheets(handout, _("Pick lists"), sheets)


def _heading(picks: list[Pick], trips: Trips) -> str:
    first = picks[0]
    trip = _(", trip {number} of {count}", number=first.trip, count=len(trips)) if len(trips) > 1 else ""
    return _(
        "{van}: ready by {time}. Pieces: {pieces:,}",
        van=wording.van_title(first.van, trips, with_fleet=False) + trip,
        time=wording.clock(first.arrival),
        pieces=sum(pick.line.quantity for pick in picks),
    )
