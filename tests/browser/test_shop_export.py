"""A shop's export, untouched, from upload to driver sheets."""

import os
from html import unescape

import pytest
from playwright.sync_api import expect

from tests.support.amap import KEY, amap_stand_in, match
from tests.support.browser import dashboard
from tests.support.uploads import HOSTILE, RETURNS, STORES

HEADER = "订单编号,订单状态,收货人姓名,联系手机,收货地址,商家编码,购买数量,买家实付金额,买家会员名,支付单号,店铺名称\n"
LIVE, EXTRAS = "买家已付款，等待卖家发货", "99.00,tb_account,P1,旗舰店"
MONDAY = f"""A1,{LIVE},顾客甲,'10000000001,上海 上海市 徐汇区 示例路100弄3号502室(200000),K1,1,{EXTRAS}
A1,{LIVE},顾客甲,'10000000001,上海 上海市 徐汇区 示例路100弄3号502室(200000),K2,2,{EXTRAS}
A2,{LIVE},顾客乙,'10000000002,上海市静安区样本路8号201室,K1,1,{EXTRAS}
A3,{LIVE},顾客丙,'10000000003,上海市长宁区难找路9号,K1,1,{EXTRAS}
A4,{LIVE},顾客丁,'10000000004,浙江省杭州市西湖区范例路5号,K1,1,{EXTRAS}
A5,交易关闭,顾客戊,'10000000005,上海市黄浦区样板路9号,K1,1,{EXTRAS}
A6,{HOSTILE},顾客己,'10000000006,上海市黄浦区挂起路9号,K1,1,{EXTRAS}
"""
TUESDAY = f"""B1,{LIVE},顾客庚,'10000000007,徐汇区示例路１００弄８号１０１室,K1,1,{EXTRAS}
B2,{LIVE},顾客丙,'10000000003,上海市长宁区难找路9号,K1,1,{EXTRAS}
B3,{LIVE},顾客辛,'10000000008,上海市普陀区新来路6号,K1,1,{EXTRAS}
B4,{HOSTILE},顾客己,'10000000006,上海市黄浦区挂起路9号,K1,1,{EXTRAS}
"""
KNOWN = {
    "示例路100弄": match(31.19, 121.44, "徐汇区"),
    "样本路8号": match(31.23, 121.45, "静安区"),
    "新来路6号": match(31.25, 121.40, "普陀区"),
}


@pytest.fixture
def amap():
    with amap_stand_in(KNOWN) as stand_in:
        yield stand_in


def test_two_days_of_a_shops_export(visit, amap):
    with dashboard(env=os.environ | {"STOREROUTE_AMAP_URL": amap.url}) as url:
        visitor = visit(url, wait=False)
        page = visitor.page
        visitor.upload("Stores file", "门店.csv", STORES.encode())
        visitor.upload("Returns file", "退货.csv", RETURNS.encode())
        visitor.upload("Customers file", "周一.csv", (HEADER + MONDAY).encode("gbk"))
        visitor.settle()  # a solve that ends just after a click can redraw the page that was being left
        page.get_by_role("link", name="Place the addresses").click()

        status = page.get_by_test_id("stForm").filter(has_text="Ticked statuses")
        expect(status.locator(".sr-marked")).to_have_text(HOSTILE)
        status.get_by_test_id("stCheckbox").first.click()
        status.get_by_role("button", name="Use these statuses").click()
        expect(page.locator(".st-key-sum_0")).to_contain_text("2 by status")
        assert amap.requests == []

        page.get_by_role("textbox", name="Amap key").fill(KEY)
        page.get_by_role("button", name="Look up 3 addresses").click()
        expect(page.get_by_text("no place: 1 order, 0 returns")).to_be_visible()
        assert amap.asked == ["上海市徐汇区示例路100弄", "上海市静安区样本路8号", "上海市长宁区难找路9号"]

        visitor.idle()
        visitor.map.locator(".sr-pinning").click()
        page.get_by_role("button", name="Put it at the pin").click()
        expect(page.locator(".sr-good")).to_have_text("Ready to plan: 2 stores, 3 orders, 1 return.")
        sums = page.locator(".st-key-sum_0")
        expect(sums.locator("button")).to_have_text(
            ["3 planned", "1 further line", "2 by status", "1 outside the area"]
        )
        sums.get_by_text("outside the area").click()
        assert "6,杭州,A4" in visitor.download("Download this row").decode()

        visitor.go_to("Daily plan")
        visitor.settle()
        sheets = unescape(visitor.download("Driver sheets").decode())
        for row in MONDAY.splitlines()[1:4]:
            assert all(f"<td>{cell.strip(chr(39))}</td>" in sheets for cell in row.split(",")[2:5])
        assert not any(word in sheets for word in ("顾客丁", "顾客戊", "顾客己", "tb_account", KEY))

        visitor.upload("Customers file", "周二.csv", (HEADER + TUESDAY).encode("gbk"))
        visitor.go_to("Your files")
        carried = page.locator(".sr-warning", has_text="is from an earlier upload")
        expect(carried).to_have_count(2)
        page.get_by_role("button", name="Keep it").first.click()
        expect(carried).to_have_count(1)
        expect(carried).to_contain_text("退货.csv")
        page.get_by_role("button", name="Look up 1 address").click()
        expect(page.locator(".sr-good")).to_contain_text("3 orders")
        assert amap.asked[3:] == ["上海市普陀区新来路6号"]


def test_a_cost_study_needs_one_click_and_makes_no_driver_sheets(visit):
    visitor = visit(wait=False)
    page = visitor.page
    visitor.upload("Stores file", "门店.csv", STORES.encode())
    visitor.upload("Customers file", "周一.csv", (HEADER + MONDAY).encode("gbk"))
    page.get_by_role("button", name="Estimate the cost by district").click()
    expect(page.locator(".sr-headline")).to_contain_text("Estimate: ")
    expect(visitor.figure("Cost with one fleet")).to_contain_text("≈ ¥")
    visitor.go_to("Daily plan")
    expect(page.get_by_text("No driver sheet is made from an estimate.")).to_be_visible()
    expect(page.get_by_role("button", name="Driver sheets")).to_have_count(0)
