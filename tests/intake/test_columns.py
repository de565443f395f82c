"""The most specific header wins, the values are checked, and a real doubt is put to the user."""

import pytest

from engine.geo.datum import from_wgs84
from engine.intake.choices import Choices
from tests.support.reading import amounts, located, pieces, read, said

STORE = "门店编码,门店名称,类型,纬度,经度"
WAREHOUSE = "W,中央仓,总仓,31.25,121.29"


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("子订单编号,订单编号,数量", ["1,A,1", "2,A,2"]),
        ("id,order_id,qty", ["1,A,1", "2,A,2"]),
        ("id,订单号,数量", ["A,X,3"]),
        ("订单号,订单数量,货品数量", ["A,3,1", "A,3,2"]),
        ("订单号,货号,订单数量", ["A,K1,3", "A,K2,3"]),
        ("订单号,货号,订单数量", ["A,K1,1", "A,K2,2"]),
        ("订单号,数量(元),件数", ["A,297,3"]),
        ("订单号,商品数量,购买数量", ["A,99.5,3"]),
        ("订单号,商品数量,购买数量", ["A,,3"]),
        ("订单号,数量,件数", ["A,3,3.0"]),
        ("订单号,数量,门店纬度,门店经度", ["A,3,30.9,121.1"]),
        ("订单号,类型,位置,宝贝总数量", ["A,普通,三楼,3"]),
    ],
)
def test_the_right_column_is_taken(header, rows):
    reading = read(customers=located(header, *rows))
    assert (pieces(reading), reading.day.orders[0].lat) == ({"A": 3}, 31.21)


def test_a_return_has_the_pieces_that_come_back():
    assert pieces(read(退款订单=located("退款编号,订单编号,数量,申请数量", "R,A,5,1")), "returns") == {"R": 1}


def test_columns_that_disagree_are_both_named_and_a_choice_settles_it():
    orders = located("订单号,商品数量,购买数量", "A,1,1", "B,2,3")
    words = '“商品数量” and “购买数量” seem to hold the same thing, but disagree on row 3. Choose one under “Columns”, or with --column "quantity=商品数量"'
    assert words in said(read(customers=orders), "error")
    assert pieces(read(Choices({"orders": {"购买数量": "quantity"}}), customers=orders)) == {"A": 1, "B": 3}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,latitud,longitud,quantity\nA,31.2,121.4,1", "“lat” is missing. Is it “latitud”?"),
        (
            "id,address,breite,laenge,quantity\nA,示例路1号,31.2101,121.4501,1",
            "“lon” is missing. Is it “laenge”?",
        ),
        ("A1,121.4501,31.2101,2\nA2,121.4702,31.2302,3", "The header row is missing"),
        ("A1,甲,上海市徐汇区示例路1号,2\nA2,乙,上海市徐汇区示例路2号,3", "The header row is missing"),
        ("订单号,门店地址,数量\nA,门店路9号,1", "No column holds an address or coordinates"),
        ("pedido,direccion,cantidad\nA,Calle 1,1", "The columns are: pedido, direccion, cantidad"),
    ],
)
@pytest.mark.parametrize("name", ["customers", "today"])
def test_a_table_that_is_not_understood_leads_to_the_chooser_with_the_true_cause(name, content, words):
    reading = read(**{name: content})
    assert words in said(reading, "error")
    assert [table.name for table in reading.unclear] == [f"{name}.csv"]


def test_columns_without_a_header_can_be_chosen():
    chosen = Choices({"orders": {"#1": "id", "#2": "lon", "#3": "lat", "#4": "quantity"}})
    assert pieces(read(chosen, customers="A1,121.4501,31.2101,2\nA2,121.4702,31.2302,3")) == {
        "A1": 2,
        "A2": 3,
    }


def test_rows_can_count_as_one_piece_each():
    orders = located("订单号,货号", "A,K1", "A,K2")
    assert "“quantity” is missing" in said(read(customers=orders), "error")
    assert pieces(read(Choices(one_piece_each=True), customers=orders)) == {"A": 2}


@pytest.mark.parametrize(
    ("headers", "datum"),
    [("纬度(百度),经度(百度)", "bd09"), ("高德纬度,高德经度", "gcj02"), ("gcj_lat,gcj_lng", "gcj02")],
)
def test_a_header_that_names_its_datum_is_converted_and_only_its_own_file(headers, datum):
    day = read(customers="订单号,{},数量\nA,{},{},1".format(headers, *from_wgs84(31.2, 121.4, datum))).day
    assert (day.orders[0].lat, day.orders[0].lon, day.warehouse.lat) == pytest.approx(
        (31.2, 121.4, 31.25), abs=1e-6
    )


def test_every_column_is_used_or_named():
    reading = read(customers=located("订单号,数量,物料编码,期望送达时间,发票抬头", "A,1,K,14:00-16:00,公司"))
    assert reading.tables_of("orders")[0].unused_headers == ["物料编码", "发票抬头"]
    assert "the day is planned by pieces" in said(reading, "warning")


def test_the_user_can_add_words(data_folder):
    orders = located("订单号,本单件数,数量,订单状态", "A,2,9,挂起", "B,3,9,已完成")
    (data_folder / "words.toml").write_text('[columns.orders]\nquantity = ["本单件数"]', encoding="utf-8-sig")
    assert pieces(read(customers=orders)) == {"A": 2}
    assert pieces(
        read(customers=orders, words='[statuses.orders]\nplan = ["已完成"]\nleave_out = ["挂*"]')
    ) == {"B": 3}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("[columns.orders]\nquantity = [件数]", "words.toml, row 2: This line cannot be read"),
        ('[columns.orders]\nquantiti = ["件数"]', "“columns.orders.quantiti” is not a list"),
        ('[statuses.orders]\nplan = "好"', "“statuses.orders.plan” is not a list"),
    ],
)
def test_a_faulty_file_of_words_is_explained(words, cause):
    assert cause in said(read(words=words), "error")


@pytest.mark.parametrize(
    ("header", "rows", "wanted"),
    [
        (",补货量(箱),库存(元),库存件数", ["S1,甲店,直营店,31.2,121.4,3,25800,86"], [(3, 86)]),
        (",补货量,库存,可用库存", ["S1,甲店,奥莱,31.2,121.4,3,9,7"], [(3, 7)]),
        (",补货量,库存", ["S1,甲店,前置仓,31.2,121.4,3,-2"], [(3, 0)]),
        (",货号,补货量,库存", ["S1,甲店,门店,31.2,121.4,K1,3,5", "S1,甲店,门店,,,K2,4,6"], [(7, 11)]),
        (
            ",补货量,,库存,,\n,,,,,男装,女装,男装,女装,合计",
            ["S1,甲店,门店,31.2,121.4,3,40,5,60,65"],
            [(43, 65)],
        ),
        (",补货,,库存,\n,,,,,数量,金额,金额,数量", ["S1,甲店,门店,31.2,121.4,3,900,1500,5"], [(3, 5)]),
    ],
)
def test_a_stores_amounts(header, rows, wanted):
    assert amounts(read(stores="\n".join([STORE + header, WAREHOUSE, *rows]))) == wanted


def test_cartons_and_negative_stock_get_warnings():
    warnings = said(
        read(stores=f"{STORE},补货量(箱),库存\n{WAREHOUSE}\nS1,甲店,门店,31.2,121.4,3,-2"), "warning"
    )
    assert "counts cartons" in warnings
    assert "row 3: 库存 is negative, and was read as 0" in warnings


def test_a_row_for_each_product_and_no_id():
    stores = "店铺,类型,纬度,经度,物料编码,补货量,库存\n中央仓,仓库,31.25,121.29\n甲店,门店,31.2,121.4,K1,3,5\n甲店,门店,31.2,121.4,K2,4,6"
    assert amounts(read(stores=stores)) == [(7, 11)]


def test_stock_and_replenishment_in_files_of_their_own():
    stores = f"{STORE}\n{WAREHOUSE}\n007,甲店,门店,31.2,121.4\n008,乙店,门店,31.3,121.4"
    stock = "仓库名称,物料编码,库存量(主单位),日期\n" + "\n".join(
        [
            "甲店,K1,5,2026-12-20",
            "甲店,K2,6,2026-12-20",
            "甲店,K1,50,2026-12-19",
            "中央仓,K1,900,2026-12-20",
            "杭州店,K1,9,2026-12-20",
        ]
    )
    reading = read(stores=stores, 即时库存=stock, 补货单="门店编码,数量\n7,3\n8,4")
    assert amounts(reading) == [(3, 11), (4, 0)]
    for words in (
        "row 6: This row's store is not in the stores file",
        "row 4: The stock file has no row for this store",
    ):
        assert words in said(reading, "warning")
    assert "also in" in said(
        read(stores=stores, 库存1=stock, 库存2=stock, 补货单="门店编码,数量\n7,3"), "error"
    )


def test_the_contracts_stock_file_is_added_up_by_store():
    assert amounts(read(stock="store,product,quantity\nS1,P1,2\nS1,P2,3\nS2,P1,4")) == [(20, 5), (30, 4)]
