"""Nothing is misread, dropped or guessed at in silence."""

import pytest

from engine.intake.choices import Choices
from tests.support import forms
from tests.support.reading import read, said
from tests.support.uploads import CUSTOMERS, RETURNS, STORES

HEADER = "id,lat,lon,quantity\nC1,31.2,121.4,2\n"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("C2,121.4,31.2,1", "wrong way round"),
        ("C2,0,0,1", "0, 0"),
        ("C2,39.9,116.4,1", "km from the others"),
        ("C2,312,1214,1", "no place on earth"),
        ("C2,,,1", "no coordinates"),
        ("C2,nan,121.4,1", "not a number"),
        ("C2,31.2,121.4,-1", "negative"),
        ("C2,31.2,121.4,1.5", "not a whole number"),
        ("C2,31.2,121.4,1.200", "not a whole number"),
        ("C2,31.2,121.4,1 to 2", "“1 to 2”, which is not a number"),
        ("C2,31.2,121.4,", "is empty"),
        ("C2,31.2,121.4,0", "is 0"),
        ("C2,31.2,121.4,9999999", "above the limit"),
        ("C2,31.2,121.4,1,200", "more cells than the header"),
        (",31.2,121.4,1", "id is empty"),
        ("1.23457E+17,31.2,121.4,1", "lost digits"),
        ("C1,31.3,121.4,1", "different addresses, on rows 2, 3"),
        ('"C2,31.2,121.4,1\nC3,31.25,121.45,1', "quotation mark"),
    ],
)
def test_a_bad_row_is_named(row, words):
    reading = read(customers=HEADER + row)
    assert reading.day is None
    assert any(
        words in str(e) and (e.file, e.row) == ("customers.csv", 3) and e.remedy for e in reading.errors
    )


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"stores": STORES.replace("warehouse", "store")}, "No usable row is the warehouse"),
        ({"stores": STORES.replace("静安店,store", "静安店,depot")}, "row 4: This is a second warehouse"),
        ({"stores": STORES.replace("S2", "S1")}, "on several rows"),
        ({"stores": RETURNS}, "looks like orders or returns"),
        ({"customers": STORES}, "looks like the stores"),
        ({"customers": "退货单号,纬度,经度,退货数量\nR1,31.2,121.4,1"}, "looks like the returns"),
        ({"customers": "订单号,收货地址,数量\nC1,南京西路 1 号,1"}, "addresses but no coordinates"),
        ({"customers": "id,lat,lon,qty,pieces\nC1,31.2,121.4,1,2"}, "seem to hold the same thing"),
        ({"customers": HEADER.replace("C1", "C\0")}, "not a table in a form that can be read"),
        ({"customers": b"PK\x03\x04broken"}, "damaged"),
        ({"customers": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0"}, "customers.csv"),
        (
            {"settings": "vans = 3\nvan_capacty = 5"},
            "settings.toml, row 2: There is no setting called “van_capacty”. Use van_capacity.",
        ),
        ({"settings": "speed_kmh = 0"}, "speed_kmh cannot be “0”"),
        ({"settings": "vans = 2.5"}, "whole number"),
        ({"settings": "vans: 3"}, "row 1: This line is not a setting"),
        (
            {"distances": "from,warehouse:W\nwarehouse:W,0"},
            "missing from the rows or columns, or are there twice: store:S1, store:S2",
        ),
        (
            {
                "distances": "from,warehouse:W,store:S1,store:S2\nwarehouse:W,0,1,1\nstore:S1,1,0,\nstore:S2,1,1,0"
            },
            "row 3: The entry for store:S2",
        ),
        ({"durations": "from,warehouse:W\nwarehouse:W,0"}, "need their distances"),
    ],
)
def test_a_bad_file_is_explained(files, words):
    reading = read(**files)
    assert reading.day is None
    assert words in said(reading, "error")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"customers": "id,lat,lon,qty,SKU\nC1,31.2,121.4,1,A"}, "so the day is planned by pieces"),
        ({"customers": HEADER + "C2,31.2,121.4,19"}, "need 21 pieces and the stores hold 20"),
        ({"customers": "id,lat,lon,quantity\n"}, "no rows below the header"),
        (
            {"stores": STORES.replace("静安店,store", "静安店,kiosk")},
            "“kiosk” is not known, and was read as a store",
        ),
        ({"settings": ""}, "default settings apply"),
        ({"settings": "van_capacity = 25"}, "S2 needs 30 pieces"),
        ({"settings": "shift_minutes = 30"}, "longer than the shift"),
        ({"stores": STORES.replace("20,10", ",10")}, "row 3: replenishment is empty, and was read as 0"),
    ],
)
def test_warnings_do_not_stop_the_day(files, words):
    reading = read(**files)
    assert reading.day
    assert words in said(reading, "warning")


def test_ids_stay_text_and_lines_add_up():
    long = "123456789012345678"
    reading = read(customers=f'{CUSTOMERS}{long},31.2,121.4,"1,200",\n{long},31.2,121.4,3件,')
    assert [(order.id, order.quantity) for order in reading.day.orders] == [
        ("00123", 9),
        ("C2", 11),
        (long, 1203),
    ]
    assert reading.day.orders[0].details == {"phone": "13800000000"}
    assert "Further lines were added to their orders: rows 5." in said(reading, "note")


def test_a_long_id_stored_as_a_number_is_refused():
    rows = [["id", "lat", "lon", "qty"], [123456789012345678, 31.2, 121.4, 1]]
    assert "lost digits" in said(read(customers=forms.xlsx({"Sheet1": rows})), "error")


def test_rows_are_numbered_where_there_is_no_id():
    reading = read(customers="lat,lon,qty\n31.2,121.4,1\n\n31.2,121.4,1")
    assert [order.id for order in reading.day.orders] == ["2", "4"]
    assert "no id column" in said(reading, "note")


def test_all_problems_come_at_once_and_the_user_may_settle_them():
    files = {
        "customers": "id,lat,lon,how many\nC1,121.4,31.2,1\nC2,31.2,121.4,two\nC3,31.2,121.4,-1",
        "returns": HEADER + "R2,0,0,1",
    }
    mapped = {"orders": {"How many": "quantity"}}
    assert [(e.file, e.row) for e in read(Choices(mapped), **files).errors] == [
        *(("customers.csv", row) for row in (2, 3, 4)),
        ("returns.csv", 3),
    ]
    day = read(
        Choices(mapped, {("customers.csv", 3, 3): "2"}, swap_coordinates=True, skip_bad_rows=True), **files
    ).day
    assert [(order.id, order.lat, order.quantity) for order in day.orders] == [
        ("C1", 31.2, 1),
        ("C2", 31.2, 2),
    ]
    assert [(finding.file, finding.row) for finding in day.left_out] == [
        ("customers.csv", 4),
        ("returns.csv", 3),
    ]


def test_settings_can_give_the_warehouse():
    stores = "id,lat,lon,replenishment,stock\nS1,31.2,121.4,1,1"
    assert (
        read(stores=stores, settings="warehouse_lat = 31.1\nwarehouse_lon = 121.3").day.warehouse.lat == 31.1
    )


def test_a_mistyped_position_of_the_warehouse_is_refused():
    stores = "id,lat,lon,replenishment,stock\nS1,31.2,121.4,1,1"
    reading = read(stores=stores, settings="warehouse_lat = 31.248\nwarehouse_lon = 12.1286")
    assert reading.day is None and "31.248, 12.1286, is 9,833 km from the stores" in said(reading, "error")


@pytest.mark.parametrize(
    ("km", "minutes", "doubt"),
    [
        (13, 25, ""),
        (13000, 25, "distances.csv: These distances are about 1,169.1 times the straight lines"),
        (1.3, 25, "about 0.1 times"),
        (13, 1500, "durations.csv: These driving times mean about 0.5 km/h"),
        (13, 0.4, "1,950.0 km/h"),
    ],
)
def test_a_distance_table_is_held_against_the_points(km, minutes, doubt):
    table = "from,warehouse:W,store:S\nwarehouse:W,0,{0}\nstore:S,{0},0".format
    stores = "id,type,lat,lon,replenishment,stock\nW,warehouse,31.1,121.4,0,0\nS,store,31.2,121.4,1,1"
    questions = read(stores=stores, distances=table(km), durations=table(minutes)).questions
    assert len(questions) == bool(doubt) and all(doubt in str(each) for each in questions)
