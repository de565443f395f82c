"""A label to print for each parcel, a store to a page."""

from collections import Counter
from itertools import groupby

from dashboard.reporting import wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.language import _
from dashboard.reporting.picks import Pick, contents, parcels_in, picks_of
from dashboard.reporting.places import caveats
from engine.model.plan import CARRIER


def labels(handout: Handout) -> bytes:
    versions = handout.edition.stores if handout.edition else {}
    parcels = parcels_in(picks_of(handout.day, handout.real_vans(), handout.real_parcels()))
    counts = Counter(parcel[0].order.id for parcel in parcels)
    pages = []
    for store_id, own in groupby(parcels, key=lambda parcel: parcel[0].store.id):
        if handout.is_wanted(version := versions.get(store_id)):
            store = wording.title(handout.day.places["store", store_id])
            about = store, handout.origin.day, version and version.text, handout.caution
            heading = " · ".join(filter(None, (*about, *caveats(handout.day))))
            pages.append((heading, [_label(parcel, counts[parcel[0].order.id]) for parcel in own]))
    return render("labels.html", title=_("Parcel labels"), pages=pages)


def _label(parcel: list[Pick], parcels_of_its_order: int) -> dict[str, object]:
    first = parcel[0]
    by_van = _("Van {van} · Stop {stop}", van=first.van, stop=first.stop)
    is_split = parcels_of_its_order > 1
    marks = wording.overdue(first.order), is_split and _("One of {count} parcels", count=parcels_of_its_order)
    return {
        "route": _("Carrier") if first.van == CARRIER else by_van,
        "order": wording.title(first.order),
        "contents": contents(parcel),
        "marks": " · ".join(mark for mark in marks if mark),
    }
