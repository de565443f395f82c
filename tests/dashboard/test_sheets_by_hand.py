"""One day's handouts, cell by cell, as worked out by hand.

All places lie on one road, and a kilometre takes two minutes. A store takes 10 minutes and a door 5.

| km | place | work                           | arrives | leaves | load on leaving |
|  0 | W     | loads 20 + 30                  |         | 08:00  | 50              |
|  5 | S1    | drops 20, gives 2 + 1 + 4      | 08:10   | 08:20  | 37              |
| 10 | S2    | drops 30, gives 3              | 08:30   | 08:40  | 10              |
| 12 | C1    | gets 2 coats, 1 tee and 3 tees | 08:44   | 08:49  | 4               |
| 15 | C2    | gets 4 tees, from 09:00        | 08:55   | 09:05  | 0               |
|  9 | R1    | returns 6                      | 09:17   | 09:22  | 6               |
|  0 | W     |                                | 09:40   |        |                 |

That is 30 km in 100 minutes, of which 5 are waiting. At ¥2 a kilometre and ¥100 a van it costs ¥160.
"""

import io
import zipfile
from datetime import date, datetime

import pytest
from lxml import html

from dashboard.reporting import tables
from dashboard.reporting.edition import next_edition
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.origin import Origin
from dashboard.reporting.picks import pick_rows
from dashboard.state.accepted import Accepted
from engine import Day, Place, Plan, Settings, check_plan
from engine.model.plan import Line, Route, Stop
from tests.support.days import with_km


def at(km, kind, id_, name, **more):
    return Place(kind, id_, 31, 121 + km / 100, name, **more)


@pytest.fixture(scope="module")
def handout():
    stores = (
        at(5, "store", "S1", "静安店", replenishment=20, stock=7, goods={"coat": 2, "tee": 5}),
        at(10, "store", "S2", "徐汇店", replenishment=30, stock=3, goods={"tee": 3}),
    )
    contact = {"address": "甲路1号", "phone": "13800000001"}
    orders = (
        at(12, "order", "C1", "韩梅", quantity=6, goods={"coat": 2, "tee": 4}, details=contact),
        at(15, "order", "C2", "李雷", quantity=4, goods={"tee": 4}, earliest=540, latest=600),
    )
    settings = Settings(speed_kmh=30, store_minutes=10, customer_minutes=5, cost_per_km=2, cost_per_van=100)
    day = Day(
        at(0, "warehouse", "W", "总仓"),
        stores,
        orders,
        (at(9, "return", "R1", "朱琳", quantity=6),),
        settings,
    )
    day = with_km(day, lambda a, b: abs(a.lon - b.lon) * 100)
    lines = Line("coat", "S1", 2), Line("tee", "S1", 1), Line("tee", "S2", 3)
    stops = (
        Stop("store", "S1", 20),
        Stop("store", "S2", 30),
        Stop("order", "C1", sources={"S1": 3, "S2": 3}, lines=lines),
        Stop("order", "C2", sources={"S1": 4}, lines=(Line("tee", "S1", 4),)),
        Stop("return", "R1"),
    )
    plan = Plan("integrated", True, (Route("integrated", ("warehouse", "W"), stops, 30, 160, 1, None, 480),))
    assert check_plan(day, plan) == []
    edition = next_edition(day, plan, datetime(2026, 12, 21, 7, 30), None)
    return Accepted(date(2026, 12, 21), Origin(), day, plan, edition).handout


def texts(element, path):
    return [" ".join(each.text_content().split()) for each in element.xpath(path)]


def tables_in(section):
    return [[" | ".join(texts(row, "th|td")) for row in table.iter("tr")] for table in section.iter("table")]


def sheets(handout, name):
    return html.fromstring(EXPORTS[name](handout).decode()).xpath("//section")


def test_the_driver_sheet(handout):
    (sheet,) = sheets(handout, "drivers.html")
    assert texts(sheet, "h1") == ["Van 1 Version 1, 2026-12-21 07:30"]
    assert texts(sheet, "p")[0].startswith("Day: 2026-12-21 · ")
    assert tables_in(sheet) == [
        [
            "# | Arrival | Window | Type | Id | Name | Task | Load | Address | Phone | ✓",
            "0 | 08:00 |  | Warehouse | W | 总仓 | Load 50 | 50 |  |  | ",
            "1 | 08:10 |  | Store | S1 | 静安店 | Drop 20; Pick up 7 for orders | 37 |  |  | ",
            "2 | 08:30 |  | Store | S2 | 徐汇店 | Drop 30; Pick up 3 for orders | 10 |  |  | ",
            "3 | 08:44 |  | Order | C1 | 韩梅 | Deliver coat ×2, tee ×4, from 静安店 (S1), 徐汇店 (S2) | 4 | 甲路1号 | 13800000001 | ",
            "4 | 08:55 | 09:00–10:00 | Order | C2 | 李雷 | Wait until 09:00. Deliver tee ×4, from 静安店 (S1) | 0 |  |  | ",
            "5 | 09:17 |  | Return | R1 | 朱琳 | Collect 6 | 6 |  |  | ",
            "6 | 09:40 |  | Warehouse | W | 总仓 | Unload 6 returned | 6 |  |  | ",
        ],
        [
            "Store | For | Products | ✓",
            "静安店 (S1) | 韩梅 (C1) | coat ×2, tee | ",
            "静安店 (S1) | 李雷 (C2) | tee ×4 | ",
            "徐汇店 (S2) | 韩梅 (C1) | tee ×3 | ",
        ],
    ]


def test_the_pick_lists(handout):
    first, second = sheets(handout, "picks.html")
    assert texts(first, "h1|h2") == [
        "Pick list: 静安店 (S1) Version 1, 2026-12-21 07:30",
        "Van 1: ready by 08:10. Pieces: 7",
    ]
    assert texts(second, "h2") == ["Van 1: ready by 08:30. Pieces: 3"]
    header = "Product | Pieces | Order | Of the order's | ✓"
    due = "Ready by | Van | Parcels | Pieces"
    assert tables_in(first) == [
        [due, "08:10 | 1 | 2 | 7"],
        [header, "coat | 2 | C1 | 6 | ", "tee | 1 | C1 | 6 | ", "tee | 4 | C2 | 4 | "],
    ]
    assert tables_in(second) == [[due, "08:30 | 1 | 1 | 3"], [header, "tee | 3 | C1 | 6 | "]]


def test_the_picks_on_the_page_and_in_the_workbook(handout):
    assert [list(row.values()) for row in pick_rows(handout.day, handout.real_vans())] == [
        ["静安店 (S1)", "08:10", 1, "C1", 2, 6, "coat"],
        ["静安店 (S1)", "08:10", 1, "C1", 1, 6, "tee"],
        ["静安店 (S1)", "08:10", 1, "C2", 4, 4, "tee"],
        ["徐汇店 (S2)", "08:30", 1, "C1", 3, 6, "tee"],
    ]


def test_the_phone_page(handout):
    page = html.fromstring(
        zipfile.ZipFile(io.BytesIO(EXPORTS["phones.zip"](handout))).read("van-1-v1.html").decode()
    )
    assert texts(page, "//body/h1|//body/p") == [
        "Van 1",
        "2026-12-21 · Version 1, 2026-12-21 07:30 · 5 stops, 30.0 km",
    ]
    assert texts(page, "//header/b") == list("0123456")
    assert [[card.xpath("header/text()")[0], *texts(card, "p|.//li")] for card in page.iter("article")] == [
        ["08:00 · Warehouse", "总仓 (W)", "Load 50"],
        ["08:10 · Store", "静安店 (S1)", "Drop 20; Pick up 7 for orders", "C1: coat ×2, tee", "C2: tee ×4"],
        ["08:30 · Store", "徐汇店 (S2)", "Drop 30; Pick up 3 for orders", "C1: tee ×3"],
        [
            "08:44 · Order",
            "韩梅 (C1)",
            "Deliver coat ×2, tee ×4, from 静安店 (S1), 徐汇店 (S2)",
            "甲路1号",
            "13800000001",
        ],
        [
            "08:55 · Order",
            "Window: 09:00–10:00",
            "李雷 (C2)",
            "Wait until 09:00. Deliver tee ×4, from 静安店 (S1)",
        ],
        ["09:17 · Return", "朱琳 (R1)", "Collect 6"],
        ["09:40 · Warehouse", "总仓 (W)", "Unload 6 returned"],
    ]
    assert page.xpath("//a[starts-with(@href, 'tel:')]/@href") == ["tel:13800000001"]


def test_the_route_table(handout):
    assert tables.route_rows(handout.day, handout.plan) == [
        {
            "Van": 1,
            "Fleet": "All work",
            "Leaves": "08:00",
            "Stores": 2,
            "Orders": 2,
            "Returns": 1,
            "km": 30,
            "Minutes": 100,
            "Minutes waiting": 5,
            "Peak load (pieces)": 50,
            "Cost (¥)": 160,
        }
    ]
