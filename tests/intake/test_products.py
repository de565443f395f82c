"""Orders and stock by product, as an ERP exports them."""

import io

import pytest
import xlsxwriter

from dashboard.reporting.places import caveats
from engine import read_day
from engine.intake.choices import Choices
from engine.model.day_files import day_files, write_files
from sample_data.generator import generate
from tests.support import uploads
from tests.support.reading import amounts, located, read, said, write

STORES = """id,name,type,lat,lon,replenishment
W,中央仓,warehouse,31.2,121.3,0
S1,一店,store,31.22,121.4,5
S2,二店,store,31.24,121.42,5"""
ORDERS = located("id,product,quantity", "C1,A,1", "C1,B,2", "C2,B,1")
STOCK = "store,product,quantity\nS1,A,2\nS1,B,3\nS2,B,1\nS2,Z,7"
HELD = [{"A": 2, "B": 3}, {"B": 1}]


def reading_of(customers=ORDERS, stock=STOCK, **more):
    return read(stores=STORES, customers=customers, stock=stock, **more)


def goods(reading, kind):
    assert reading.day, said(reading, "error")
    return [dict(place.goods) for place in getattr(reading.day, kind)]


@pytest.mark.parametrize(
    "stock",
    [
        STOCK,
        "门店编码,商品编码,商品名称,库存数量,可用库存\nS1,A,衬衫,9,2\nS1,B,衬衫,9,3\nS2,B,衬衫,9,1\nS2,Z,裙,9,7",
        "store,sku,quantity\nS1,A,2\n,B,1\n,B,2\nS2,B,1\n,Z,7",
        "product,S1,S2\nA,2,\nB,3,1\nZ,0,7",
        "商品编码,一店,二店,合计\nA,2,-,2\nB,3,1,4\nZ,,7,7\n合计,5,8,13",
        "商品编码,一店库存,一店可用库存,二店库存,二店可用库存\nA,9,2,9,0\nB,9,3,9,1\nZ,9,0,9,7",
        "商品编码,一店,,二店,\n,库存,可用库存,库存,可用库存\nA,9,2,9,0\nB,9,3,9,1\nZ,9,0,9,7",
    ],
)
def test_long_and_wide_stock_keep_what_is_ordered(stock):
    reading = reading_of(stock=stock)
    assert goods(reading, "stores") == HELD
    assert goods(reading, "orders") == [{"A": 1, "B": 2}, {"B": 1}]
    assert [store.stock for store in reading.day.stores] == [5, 8]
    assert said(reading, "warning") == ""


def test_a_sheet_for_each_store(tmp_path):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for title, held in zip(("一店", "二店"), HELD, strict=True):
            sheet = book.add_worksheet(title)
            for number, row in enumerate([("商品编码", "可用库存"), *held.items()]):
                sheet.write_row(number, 0, row)
    day = read_day(write(tmp_path, stores=STORES, customers=ORDERS, **{"库存.xlsx": file.getvalue()}))
    assert [store.goods for store in day.stores] == HELD


def test_a_column_that_is_no_stores_is_named():
    assert "not used as any store's: 三店" in said(
        reading_of(stock="product,S1,S2,三店\nA,2,0,1\nB,3,1,1"), "warning"
    )


def test_a_bad_cell_in_wide_stock_names_its_row():
    assert "row 3" in said(reading_of(stock="product,S1,S2\nA,2,0\nB,lots,1\nC,1,1\nD,1,1"), "error")


def test_style_colour_and_size_are_one_product():
    reading = reading_of(
        located("订单号,款号,颜色,尺码,数量", "C1,K7,红,M,1"),
        "门店,款号,颜色,尺码,库存\nS1,K7,红,S,4\nS1,,,M,1\nS2,K7,蓝,M,2",
    )
    assert goods(reading, "stores") == [{"K7-红-M": 1}, {}]


def test_the_finest_key_that_both_have_is_used():
    stock = "门店,款号,条码,库存\nS1,K7,6901,4\nS2,K7,6902,2"
    assert goods(reading_of(located("订单号,款号,条码,数量", "C1,K7,6902,1"), stock), "stores") == [
        {},
        {"6902": 2},
    ]
    coarse = reading_of(located("订单号,款号,数量", "C1,K7,1"), stock)
    assert goods(coarse, "stores") == [{"K7": 4}, {"K7": 2}]
    assert "were added up" in said(coarse, "warning")


@pytest.mark.parametrize(
    ("ordered", "stocked"), [("ab 12", "AB12"), ("ＡＢ１２", "AB12"), ("417", "00417"), ("0417", "417")]
)
def test_codes_match_however_they_are_spelt(ordered, stocked):
    reading = reading_of(
        located("id,sku,quantity", f"C1,{ordered},1"), f"store,sku,quantity\nS1,{stocked},1\nS2,Z,1"
    )
    assert goods(reading, "orders") == [{stocked: 1}]


def test_codes_that_collide_are_named_and_never_guessed_between():
    stock = "store,sku,quantity\nS1,0417,1\nS2,00417,1"
    exact = reading_of(located("id,sku,quantity", "C1,0417,1"), stock)
    assert goods(exact, "stores") == [{"0417": 1}, {}]
    assert "00417, 0417" in said(exact, "warning")
    assert "00417, 0417" in said(reading_of(located("id,sku,quantity", "C1,417,1"), stock), "error")


def test_a_product_in_no_stock_row_is_named_with_near_spellings():
    reading = reading_of(
        located("id,sku,quantity", "C1,P0471,1", "C2,Q1,1"), "store,sku,quantity\nS1,P0417,1\nS2,Q1,1"
    )
    assert "“P0471” is in no stock row" in said(reading, "warning")
    assert "Is it P0417?" in said(reading, "warning")


@pytest.mark.parametrize(
    ("cell", "error"), [("", "names no product"), ("#N/A", "#N/A"), ("6.90123E+12", "lost digits")]
)
def test_a_line_with_no_readable_product_is_an_error(cell, error):
    assert error in said(reading_of(located("id,product,quantity", "C1,A,1", f"C2,{cell},1")), "error")


@pytest.mark.parametrize(
    "files",
    [
        {"stock": "store,quantity\nS1,5\nS2,8"},
        {"customers": located("id,quantity", "C1,3", "C2,1")},
        {"customers": located("id,商品名称,quantity", "C1,衬衫,3", "C2,裙,1")},
    ],
)
def test_a_day_that_cannot_go_by_product_goes_by_pieces_and_says_so(files):
    reading = reading_of(**files)
    assert not reading.day.by_product
    assert "planned by pieces" in said(reading, "warning")


def test_products_can_be_switched_off():
    reading = reading_of(settings="use_products = false")
    assert (reading.day.by_product, said(reading, "warning")) == (False, "")


def test_items_in_a_file_of_their_own():
    reading = reading_of(located("订单号", "C1", "C2"), items="订单号,商品编码,数量\nC1,A,1\nC1,B,2\nC2,B,1")
    assert goods(reading, "orders") == [{"A": 1, "B": 2}, {"B": 1}]


def test_a_day_by_product_is_written_and_read_back(tmp_path):
    write_files(day_files(day := generate("products-S4-D20-R4")), tmp_path)
    again, ordered = read_day(tmp_path), {name for order in day.orders for name in order.goods}
    assert again.orders == day.orders
    assert [(s.stock, s.goods) for s in again.stores] == [
        (s.stock, {name: pieces for name, pieces in s.goods.items() if name in ordered}) for s in day.stores
    ]


@pytest.mark.parametrize(
    ("stock", "held", "is_warned_of"),
    [
        ("SUM26-TEE,S1,4\nCAP,S1,4", 8, False),
        ("Total,S1,5\nCAP,S1,4", 9, True),
        ("TEE,S1,5\nCAP,S1,4\n小计,S1,9\nCAP,S2,1\n小计,S2,1\n合计,,10", 9, False),
        ("小计,S1,9\nTEE,S1,5\nCAP,S1,4\nCAP,S2,1", 9, False),
        ("TEE,S1,5\nCAP,S2,1\nCAP,S1,4\n合计,S1,9", 9, False),
        ("TEE,S1,5\nCAP,S1,4\n合计 2 款,,999", 9, False),
    ],
)
def test_a_row_that_could_be_stock_is_a_total_only_if_the_figures_agree(stock, held, is_warned_of):
    reading = read(stock=f"product,store,quantity\n{stock}")
    assert (reading.day.stores[0].stock, "figures do not agree" in said(reading, "warning")) == (
        held,
        is_warned_of,
    )


@pytest.mark.parametrize(
    ("files", "expected", "file"),
    [
        (
            {"stock": "store,product,quantity\nS1,TEE,5\nS1,CAP,#N/A\nS2,CAP,1"},
            [(20, 5), (30, 1)],
            "stock.csv",
        ),
        ({"stores": uploads.STORES.replace("20,10", "20,many")}, [(20, 0), (30, 10)], "stores.csv"),
        ({"stores": uploads.STORES.replace("20,10", "#N/A,10")}, [(30, 10)], "stores.csv"),
    ],
)
def test_skipping_a_bad_figure_of_stock_keeps_its_store_and_is_said(files, expected, file):
    assert read(**files).day is None
    reading = read(Choices(skip_bad_rows=True), **files)
    assert amounts(reading) == expected
    assert caveats(reading.day) == [f"Planned without 1 row with errors, in {file}."]
