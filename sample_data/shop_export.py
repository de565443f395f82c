"""A day as a shop system would export it. The names, phones and roads are made up, and exist nowhere."""

import csv
import io
import random
from collections.abc import Iterator, Sequence

import numpy as np

from engine import Day, Place
from engine.geo.districts import districts_at
from engine.geo.spots import GENERATED
from engine.model.day_files import day_files, for_excel
from engine.model.place import Key

ORDERS, RETURNS = "ExportOrderList.csv", "ExportRefundList.csv"
LIVE = "买家已付款，等待卖家发货"
NOT_LIVE = ("交易关闭", "等待买家付款", "卖家已发货，等待买家确认", "交易成功")
ELSEWHERE = ("浙江省 杭州市 西湖区", "北京 北京市 朝阳区", "广东省 深圳市 南山区", "江苏省 南京市 鼓楼区")
GARMENTS = ("衬衫", "连衣裙", "针织衫", "牛仔裤", "风衣", "半身裙")
REMARKS = ("放前台", "到了请打电话", *[""] * 10)

Row = dict[str, object]


def shop_export(day: Day, seed: int = 0) -> dict[str, bytes]:
    """Write a day as a shop's export.

    It is in GBK, with a row for each line, no coordinates, and some rows that are not for today's vans.
    """
    draw, addresses = random.Random(seed), made_up_addresses((*day.orders, *day.returns))
    orders = [
        row
        for number, order in enumerate(day.orders)
        for row in _order_rows(number, order, addresses[order.key], draw)
    ]
    returns = [
        row
        for number, each in enumerate(day.returns)
        for row in _return_rows(number, each, addresses[each.key], draw)
    ]
    points: list[Row] = [
        {"address": addresses[p.key], "lat": p.lat, "lon": p.lon, "precision": "door", "source": GENERATED}
        for p in (*day.orders, *day.returns)
    ]
    usual = {
        name: content
        for name, content in for_excel(day_files(day)).items()
        if name in ("stores.csv", "settings.toml")
    }
    return usual | {
        ORDERS: table(orders, "gbk"),
        RETURNS: table(returns, "gbk"),
        "addresses.csv": table(points, "utf-8-sig"),
    }


def made_up_addresses(places: Sequence[Place]) -> dict[Key, str]:
    """Make up an address for each place, in the district that its point is truly in.

    Places at one point share a compound.
    """
    districts = districts_at(np.array([(place.lat, place.lon) for place in places]).reshape(-1, 2))
    lanes: dict[tuple[float, float], int] = {}
    addresses = {}
    for place, district in zip(places, districts, strict=True):
        lane = lanes.setdefault((place.lat, place.lon), len(lanes) + 1)
        suffix = "新区" if district == "浦东" else "区" if district else ""
        addresses[place.key] = f"上海市{district}{suffix}示例路{lane}弄"
    return addresses


def _customer(number: int, compound: str, draw: random.Random) -> Row:
    door = f"{draw.randint(1, 30)}号{draw.randint(1, 18)}0{draw.randint(1, 4)}室"
    return {"name": f"顾客{number + 1:04}", "phone": f"'100{number + 1:08}", "address": compound + door}


def _order_rows(number: int, order: Place, compound: str, draw: random.Random) -> Iterator[Row]:
    customer = _customer(number, compound, draw)
    yield from _lines(3 * number, order.quantity, customer, draw)
    if draw.random() < 0.2:
        other = _customer(number + 90_000, compound, draw)
        changes = draw.choice(
            [
                *({"订单状态": status} for status in NOT_LIVE),
                {"退款状态": "退款成功"},
                {"运送方式": "到店自提"},
                {"收货地址": f"{draw.choice(ELSEWHERE)} 示例路{number + 1}号"},
            ]
        )
        yield from (line | changes for line in _lines(3 * number + 1, draw.randint(1, 3), other, draw))


def _lines(serial: int, pieces: int, customer: Row, draw: random.Random) -> Iterator[Row]:
    cuts = sorted(draw.sample(range(1, pieces), draw.randint(0, min(2, pieces - 1))))
    remark, garments = draw.choice(REMARKS), draw.sample(range(len(GARMENTS)), 3)
    for line, (start, end) in enumerate(zip([0, *cuts], [*cuts, pieces], strict=True)):
        yield {
            "子订单编号": f'="41{serial:014}{line:03}"',
            "主订单编号": f'="40{serial:017}"',
            "订单状态": LIVE,
            "退款状态": "没有申请退款",
            "商品标题": GARMENTS[garments[line]],
            "商家编码": f"K{garments[line] + 1}-{draw.choice('SML')}",
            "购买数量": end - start,
            "宝贝总数量": pieces,
            "买家实付金额": f"{(end - start) * (99 + 60 * garments[line]):.2f}",
            "收货人姓名": customer["name"],
            "联系手机": customer["phone"],
            "收货地址": customer["address"],
            "运送方式": "同城配送",
            "买家留言": remark,
        }


def _return_rows(number: int, returned: Place, compound: str, draw: random.Random) -> Iterator[Row]:
    customer = _customer(number + 5000, compound, draw)
    row: Row = {
        "退款编号": f"T{2 * number + 1:06}",
        "售后类型": "退货退款",
        "退款状态": "待取件",
        "购买数量": returned.quantity + draw.randint(0, 2),
        "退货数量": returned.quantity,
        "取件人": customer["name"],
        "取件人电话": customer["phone"],
        "取件地址": customer["address"],
    }
    yield row
    if draw.random() < 0.2:
        yield row | {
            "退款编号": f"T{2 * number + 2:06}",
            "售后类型": "仅退款",
            "退款状态": "退款成功",
            "退货数量": 0,
        }


def table(rows: Sequence[Row], encoding: str) -> bytes:
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]) if rows else [], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode(encoding)
