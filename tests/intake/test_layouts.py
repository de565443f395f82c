"""The layouts of shop systems' exports, with made-up values and no coordinates."""

import pytest

from tests.support.reading import account, pieces, read, said

ADDRESSES = 'address,lat,lon\n上海市徐汇区示例路1弄,31.19,121.44\n"1 Sample Rd, Shanghai",31.19,121.44\n'
HOME = "上海市徐汇区示例路1弄2号301室"

# In each, order 1 has three pieces for 甲, and every other row is to be left out.
LAYOUTS = {
    "taobao orders": f"""订单编号,买家会员名,总金额,订单状态,买家留言,收货人姓名,收货地址 ,运送方式,联系电话 ,联系手机,订单创建时间,宝贝标题 ,宝贝种类 ,宝贝总数量,店铺名称,订单关闭原因,修改后的收货地址
="1",tb1,299.00,买家已付款，等待卖家发货,,甲,上海 上海市 静安区 旧址路9号(200040),快递,null,'10000000001,2026-12-19 10:00:00,衬衫，裙,2,3,旗舰店,订单未关闭,{HOME}
="2",tb2,99.00,交易关闭,,乙,{HOME},快递,null,'10000000002,2026-12-19 11:00:00,衬衫,1,1,旗舰店,不想要了,null""",
    "jd": f"""订单号,商品ID,商品名称,订购数量,下单时间,京东价,订单状态,订单类型,客户姓名,门店地址,客户地址,联系电话,商家SKUID,货号,门店名称
1\t,9001,衬衫,1,2026-12-19 10:00:00,99,等待出库,销售订单,甲,门店路9号,{HOME},10000000001,K1,H1,甲店
1\t,9002,裙,2,2026-12-19 10:00:00,199,等待出库,销售订单,甲,门店路9号,{HOME},10000000001,K2,H2,甲店
2\t,9001,衬衫,1,2026-12-19 10:00:00,99,(删除)等待出库,销售订单,乙,门店路9号,{HOME},10000000002,K1,H1,甲店
3\t,9001,衬衫,1,2026-12-19 10:00:00,99,完成,销售订单,丙,门店路9号,{HOME},10000000003,K1,H1,甲店""",
    "douyin": """主订单编号,子订单编号,选购商品,商品规格,商品数量,商家编码,收件人,收件人手机号,省,市,区,街道,详细地址,订单状态,售后状态,预计送达时间
\t1,\t11,衬衫,M,3,K1,甲,10000000001,上海市,上海市,徐汇区,田林街道,示例路1弄2号301室,待发货,-,2026-12-20 18:00:00
\t1,\t12,裙,S,2,K2,甲,10000000001,上海市,上海市,徐汇区,田林街道,示例路1弄2号301室,待发货,退款成功,2026-12-20 18:00:00
\t2,\t21,裙,S,2,K2,乙,10000000002,浙江省,杭州市,西湖区,北山街道,示例路1弄,待发货,-,2026-12-20 18:00:00
\t3,\t31,裙,S,2,K2,丙,10000000003,上海市,上海市,徐汇区,田林街道,示例路1弄,已关闭,-,""",
    "youzan": """订单号,归属店铺,订单类型,订单状态,全部商品名称,商品种类数,订单配送方式,同城送达时间/提货时间,收货人省份,收货人城市,收货人地区,详细收货地址/提货地址,收货人/提货人,收货人手机号/提货人手机号,买家手机号,订单退款状态,分销员,分销员
1,甲店,普通订单,等待商家发货,衬衫;裙;裤,3,同城送,2026-06-20 11:00 - 2026-06-20 12:00,上海,上海,徐汇区,示例路1弄2号301室,甲,10000000001,10000000009,,,
2,甲店,普通订单,等待商家发货,衬衫,1,到店自提,2026-06-20 11:00 - 2026-06-20 12:00,上海,上海,静安区,门店路9号,乙,10000000002,10000000002,,,
3,甲店,普通订单,交易完成,衬衫,1,同城送,2026-06-19 11:00 - 2026-06-19 12:00,上海,上海,徐汇区,示例路1弄,丙,10000000003,10000000003,,,""",
    "jushuitan": f"""内部订单号,线上订单号,店铺名称,状态,收货人姓名,手机,省份,城市,区县,地址(包含省市区),订单类型,商品编码,数量,登记数量,实退数量,售后单号
1,T1,旗舰店,已付款待审核,甲,10000000001,上海,上海市,徐汇区,{HOME},普通订单,K1,1,0,0,
1,T2,旗舰店,已付款待审核,甲,10000000001,上海,上海市,徐汇区,{HOME},普通订单,K2,2,0,0,
2,T2,旗舰店,被合并,甲,10000000001,上海,上海市,徐汇区,{HOME},普通订单,K2,2,0,0,""",
    "wangdiantong": """订单编号,店铺,仓库,原始单号,订单状态,退款状态,收件人,省市县,地址,手机,电话,派送时间,货品种类数,货品总数,货品商家编码
1,旗舰店,总仓,T1,已审核,无退款,甲,上海 上海市 徐汇区,示例路1弄2号301室,10000000001,,,2,3,K1
1,旗舰店,总仓,T1,已审核,无退款,甲,上海 上海市 徐汇区,示例路1弄2号301室,10000000001,,,2,3,K2
2,旗舰店,总仓,T2,已取消,全部退款,乙,上海 上海市 徐汇区,示例路1弄,10000000002,,,1,1,K1""",
    "shopify": """Name,Financial Status,Fulfillment Status,Shipping Method,Lineitem quantity,Lineitem name,Lineitem sku,Lineitem fulfillment status,Billing Name,Billing Street,Shipping Name,Shipping Street,Shipping Address1,Shipping Address2,Shipping City,Shipping Province,Shipping Phone,Cancelled at,Location,Id,Phone
1,paid,unfulfilled,Standard,1,Shirt,K1,pending,Payer,9 Other Rd,甲,"1 Sample Rd, Room 301",1 Sample Rd,Room 301,Shanghai,SH,10000000001,,,5001,
1,,,,2,Skirt,K2,pending,,,,,,,,,,,,,
2,paid,unfulfilled,Standard,1,Shirt,K1,pending,Payer,9 Other Rd,乙,1 Sample Rd,1 Sample Rd,,Shanghai,SH,,2026-12-19 10:00:00 +0800,,5002,
2,,,,2,Skirt,K2,pending,,,,,,,,,,,,,
3,paid,fulfilled,Standard,1,Shirt,K1,fulfilled,Payer,9 Other Rd,丙,1 Sample Rd,1 Sample Rd,,Shanghai,SH,,,,5003,
4,paid,unfulfilled,Standard,1,Shirt,K1,pending,Payer,9 Other Rd,丁,1 Sample Rd,1 Sample Rd,,Hangzhou,ZJ,,,,5004,""",
    "woocommerce": """Order Number,Order Status,First Name (Billing),Address 1&2 (Billing),Phone (Billing),First Name (Shipping),Last Name (Shipping),Address 1&2 (Shipping),City (Shipping),Item #,SKU,Name,Quantity,Quantity (- Refund),Total items
1,Processing,Payer,9 Other Rd,10000000001,甲,,"1 Sample Rd, Room 301",Shanghai,1,K1,Shirt,4,3,5
1,Processing,Payer,9 Other Rd,10000000001,甲,,"1 Sample Rd, Room 301",Shanghai,2,K2,Skirt,1,0,5
2,Cancelled,Payer,9 Other Rd,10000000002,乙,,1 Sample Rd,Shanghai,1,K1,Shirt,1,1,1""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_export_is_planned_untouched(layout):
    reading = read(export=LAYOUTS[layout].encode("gbk"), addresses=ADDRESSES)
    assert pieces(reading) == {"1": 3}
    order = reading.day.orders[0]
    assert (order.name, order.details["phone"], order.lat) == ("甲", "10000000001", 31.19)
    assert "301" in order.details["address"]
    assert "徐汇区" in order.details["address"] or "Shanghai" in order.details["address"]
    assert account(reading).counts.keys() <= {"planned", "line", "status", "pickup", "outside"}
    assert not reading.questions


def test_a_count_of_products_stands_in_with_a_warning():
    reading = read(export=LAYOUTS["youzan"], addresses=ADDRESSES)
    assert "“商品种类数” counts products, not pieces" in said(reading, "warning")


ITEMS = """主订单编号,子订单编号,商家编码,购买数量,订单状态,退款状态
="1",11,K1,1,买家已付款，等待卖家发货,没有申请退款
="1",12,K2,2,买家已付款，等待卖家发货,{refund}
="2",21,K1,1,交易关闭,没有申请退款
"""


@pytest.mark.parametrize(("refund", "left"), [("没有申请退款", 3), ("退款成功", 1)])
def test_an_orders_file_with_its_items(refund, left):
    reading = read(a=LAYOUTS["taobao orders"], b=ITEMS.format(refund=refund), addresses=ADDRESSES)
    assert pieces(reading) == {"1": left}
    assert sum(account(reading, "items").counts.values()) == 3


@pytest.mark.parametrize(
    ("items", "words"),
    [
        (ITEMS + "9,91,K1,1,待发货,", "b.csv, row 5: The order 9 is not in the orders file"),
        (
            ITEMS.replace("K2,2", "K2,1"),
            "a.csv, row 2: The lines of 1 have 2 pieces, but “宝贝总数量” says 3",
        ),
    ],
)
def test_items_that_do_not_fit_their_orders(items, words):
    assert words in said(read(a=LAYOUTS["taobao orders"], b=items, addresses=ADDRESSES), "error")


def test_a_refund_export_takes_its_addresses_from_the_orders():
    refunds = "退款编号,订单编号,是否需要退货,退货数量\nR1,2,退货退款,1\nR2,2,仅退款,0\n"
    reading = read(a=LAYOUTS["taobao orders"], 退款=refunds, addresses=ADDRESSES)
    assert pieces(reading, "returns") == {"R1": 1}
    assert (reading.day.returns[0].name, reading.day.returns[0].details["address"]) == ("乙", HOME)


def test_a_printed_list_with_rules_and_three_decimals():
    lines = [
        "List of 20.12.2026",
        "-" * 30,
        "|Order|Latitude|Longitude|Order Quantity|",
        "|" + "-" * 28 + "|",
    ]
    lines += [
        "|81|31,2101 |121,4501 | 4,000 |",
        "|82|31,2302 |121,4702 | 1,000 |",
        "|* | | | 5,000 |",
        "-" * 30,
    ]
    assert pieces(read(customers="\n".join(lines))) == {"81": 4, "82": 1}


def test_a_cell_of_several_lines_is_one_cell():
    reading = read(
        customers='id,lat,lon,quantity,商品\nA,31.21,121.45,2,"衬衫,1,99.00,89.00\n裙,1,199.00,189.00,M"'
    )
    assert pieces(reading) == {"A": 2}


def test_a_stray_quotation_mark_cannot_swallow_rows_that_have_no_coordinates():
    reading = read(customers=f'订单号,数量,地址,备注\n1,1,{HOME},"急\n2,1,{HOME},\n', addresses=ADDRESSES)
    assert "row 2: A quotation mark is opened" in said(reading, "error")


def test_half_a_character_spoils_only_itself():
    content = LAYOUTS["taobao orders"].replace("不想要了", "不@").encode("gbk").replace(b"@", b"\xcf")
    reading = read(export=content, addresses=ADDRESSES)
    assert pieces(reading) == {"1": 3}
    assert "row 3: Rows with a damaged character" in said(reading, "warning")
