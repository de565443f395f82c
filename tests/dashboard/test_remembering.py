"""What two browsers remember for the next morning adds up."""

import pytest

from dashboard.state import remembering
from dashboard.state.archive import privacy, setup
from dashboard.state.archive.database import Archive
from dashboard.state.uploads import Uploads
from engine import InputError
from engine.intake.sheet import Source
from tests.support.uploads import CUSTOMERS

STORES = "id,type,lat,lon,replenishment\nW,warehouse,31.25,121.29,0\nS1,store,31.19,121.43,20"


def upload(uploads, **files):
    sources = [Source(f"{name}.csv", text.encode()) for name, text in files.items()]
    uploads.add(sources, setup.recall_remembered_files(Archive()))
    remembering.remember_files(Archive(), uploads.remembered, uploads.dataset.remembered_files, {})
    uploads.remembered = uploads.dataset.remembered_files
    return uploads


def test_one_browsers_new_stores_do_not_undo_anothers_new_stock():
    first = upload(Uploads(), stores=STORES, stock="store,quantity\nS1,7")
    second = upload(Uploads(), orders=CUSTOMERS)
    upload(second, stock_at_noon="store,quantity\nS1,9")
    upload(first, stores=STORES.replace(",20", ",25"))
    upload(second, vans="type,count,capacity\nsmall,2,50")
    day = upload(Uploads(), orders=CUSTOMERS).reading.day
    assert (day.stores[0].replenishment, day.stores[0].stock, day.van_types[0].name) == (25, 9, "small")


def test_settings_and_columns_are_stored_one_by_one():
    remembering.remember_controls(Archive(), {}, seen := {"vans": [30, 7], "trips": [1, 2]})
    remembering.remember_controls(Archive(), seen, seen | {"vans": [30, 9]})
    remembering.remember_controls(Archive(), seen, {"vans": [30, 7], "speed_kmh": [30, 20]})
    assert setup.recall(Archive(), "controls") == {"vans": [30, 9], "speed_kmh": [30, 20]}
    for header, field in (("件", "quantity"), ("号", "id")):
        remembering.remember_columns(Archive(), {}, {"orders": {header: field}})
    assert setup.recall(Archive(), "columns") == {"orders": {"件": "quantity", "号": "id"}}


def test_an_older_page_cannot_shorten_how_long_names_are_kept():
    privacy.keep_for(Archive(), 30, 365)
    with pytest.raises(InputError, match="set to 365 days elsewhere"):
        privacy.keep_for(Archive(), 30, 30)
    assert privacy.days_kept(Archive()) == 365
