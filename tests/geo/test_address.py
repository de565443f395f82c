import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.geo.address import parse_address
from engine.geo.districts import districts_at, english_names
from engine.geo.spreading import Spreader
from engine.model.sphere import great_circle_metres


@pytest.mark.parametrize(
    "text",
    [
        "上海市徐汇区示例路100弄",
        "徐汇区示例路１００弄３号５０２室",
        "上海 上海市 徐汇区 田林街道 示例路100弄3号502室(200000)",
        "上海上海市徐汇区示例路100弄12号楼2单元",
        "中国上海徐汇区示例路 100 弄 阳光小区 3 幢",
        "上海市市辖区徐汇区田林街道上海市徐汇区示例路100弄25支弄3号",
        "上海市徐汇区阳光小区（示例路100弄）3号",
        "张三 13800000000 上海市徐汇区示例路100弄3号，放门口",
        "上海,上海市,徐汇区,示例路100弄3号 李四收 电话：021-64000000",
        "上海市徐汇区示例路100弄**号***室",
    ],
)
def test_spellings_of_one_compound_are_one_and_only_that_is_sent(text):
    address = parse_address(text)
    assert address.key == ("", "徐汇", "", "示例路100弄")
    assert address.query == "上海市徐汇区示例路100弄"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("南京西路1266号恒隆广场38楼", ("", "", "", "南京西路1266号")),
        ("浙江中路8号", ("", "", "", "浙江中路8号")),
        ("北京东路 66 号", ("", "", "", "北京东路66号")),
        ("中山北路100号", ("", "", "", "中山北路100号")),
        ("大同小区3号502", ("", "", "", "大同小区")),
        ("上海市闸北区共和新路100-3-502", ("", "静安", "", "共和新路100号")),
        ("浦东新区惠南镇人民路8号", ("", "浦东", "惠南镇", "人民路8号")),
        ("普陀区镇坪路176弄", ("", "普陀", "", "镇坪路176弄")),
        ("普陀区曹杨二村15号302室", ("", "普陀", "", "曹杨二村")),
        ("闵行区万科城市花园三号楼502", ("", "闵行", "", "万科城市花园")),
        ("上海大学宝山校区", ("", "", "", "上海大学宝山校区")),
        ("浦东大道1号", ("", "", "", "浦东大道1号")),
        ("长宁路88 502", ("", "", "", "长宁路88号")),
        ("Room 502, 1 Sample Rd, Xuhui District, Shanghai, 200030", ("", "徐汇", "", "1 sample rd")),
        ("张杨路2500号楼下", ("", "", "", "张杨路2500号")),
        ("漕溪北路八十八号", ("", "", "", "漕溪北路八十八号")),
        ("张杨路甲500号", ("", "", "", "张杨路甲500号")),
        ("上海浦东张杨路No.500/3/502", ("", "浦东", "", "张杨路500号")),
        ("张三 13800000000 浦东新区 李四 3号楼502室 张杨路500弄", ("", "浦东", "", "张杨路500弄")),
        ("上海徐汇区内环以内漕溪北路100号", ("", "徐汇", "", "漕溪北路100号")),
        ("复旦大学（江湾校区）3号楼", ("", "", "", "复旦大学江湾校区")),
        ("崇明区鳌山村999号", ("", "崇明", "", "鳌山村999号")),
        ("浦东新区仁恒河滨城 张三收 138.0000.0000", ("", "浦东", "", "仁恒河滨城")),
        ("浦东新区汤臣一品A1502王先生收", ("", "浦东", "", "汤臣一品")),
        ("上海市鞍山新村四区5号", ("", "", "", "鞍山新村四区")),
        ("中山公寓A区3号", ("", "", "", "中山公寓a区")),
        ("南京 西路1266号", ("", "", "", "南京西路1266号")),
        ("SH Shanghai 漕溪北路100号", ("", "", "", "漕溪北路100号")),
        ("Zhang San, 3-502, #500 Zhangyang Road, Shanghai", ("", "", "", "500 zhangyang road")),
        ("上海市徐汇区田林街道******", ("", "徐汇", "", "")),
        ("上海市徐汇区示例路**弄3号", ("", "徐汇", "", "")),
        ("上海市徐汇区田林街道", ("", "徐汇", "", "")),
        ("徐汇区3号502室", ("", "徐汇", "", "")),
    ],
)
def test_the_parts_of_an_address(text, key):
    assert parse_address(text).key == key


@pytest.mark.parametrize(
    ("text", "city"),
    [
        ("浙江省 杭州市 西湖区 范例路5号", "杭州"),
        ("浙江杭州西湖区范例路5号", "杭州"),
        ("北京朝阳区建国路1号", "北京"),
        ("北京 北京市 海淀区", "北京"),
        ("南京市鼓楼区上海路8号", "南京"),
        ("昆山市花桥镇绿地大道1号", "昆山"),
        ("广西壮族自治区某县某村", "广西"),
        ("浙江省舟山市普陀区东港街道1号", "舟山"),
        ("张三 江苏省苏州市人民路1号", "苏州"),
        ("杭州文三路100号", "杭州"),
        ("JS Suzhou 人民路100号", "suzhou"),
        ("5 Nanjing Rd, Hangzhou, Zhejiang", "hangzhou"),
    ],
)
def test_an_address_elsewhere_names_its_city(text, city):
    assert (parse_address(text).city, parse_address(text).district) == (city, "")


@given(st.text("上海市区徐汇示例路弄号室镇街道浙江省12a*()-, ", max_size=25))
def test_no_text_makes_a_compound_that_holds_a_mask(text):
    assert "*" not in parse_address(text).query


def test_a_spread_point_is_in_its_district_and_mostly_near_the_stores():
    store = (31.233, 121.513)
    spreader = Spreader([store])
    names = list(english_names())
    assert districts_at(np.array([spreader.point(name, 1) for name in names])) == names
    km = sorted(great_circle_metres(*store, *spreader.point("浦东", seed)) / 1000 for seed in range(200))
    assert 1 < km[100] < 5
    assert spreader.point("浦东", "x") == Spreader([store]).point("浦东", "x")
