import logging
import sqlite3
import traceback
from threading import Event

import pytest

from engine import InputError
from engine.geo import amap
from engine.geo.address import parse_address
from engine.geo.amap import Amap, AmapError, Stopped
from engine.geo.book import AddressBook
from engine.geo.locating import FAILING, locate
from engine.geo.retention import choose_to_keep
from engine.geo.spots import Spot
from engine.model.sphere import great_circle_metres
from tests.support.amap import KEY, amap_stand_in, match

KNOWN = {
    "门牌路": match(31.19, 121.44, "徐汇区"),
    "大概路": match(31.18, 121.43, "徐汇区", "道路"),
    "别处路": match(31.30, 121.52, "杨浦区"),
    "外地路": match(30.25, 120.15, [], province="浙江省"),
    "很粗路": match(31.17, 121.43, "徐汇区", "区县"),
    "难认路": "30001",
}


@pytest.fixture
def service(monkeypatch):
    monkeypatch.setattr(amap, "PAUSES", (0, 0, 0))
    monkeypatch.setattr(amap, "MINUTE", 0)
    monkeypatch.setenv(amap.RATE_VARIABLE, "1000")
    with amap_stand_in(KNOWN) as stand_in:
        monkeypatch.setenv(amap.URL_VARIABLE, stand_in.url)
        yield stand_in


def on(road, number=1):
    return parse_address(f"上海市徐汇区{road}{number}号502室")


def found(text):
    return AddressBook().find([address := parse_address(text)]).get(address)


def test_a_match_is_converted_from_amaps_coordinates(service):
    spot = Amap(KEY).look_up(on("门牌路"))
    assert great_circle_metres(*spot.point, 31.19, 121.44) < 0.5
    assert service.requests == [{"key": KEY, "address": "上海市徐汇区门牌路1号", "city": "上海"}]


@pytest.mark.parametrize(
    ("road", "precision"),
    [
        ("门牌路", "door"),
        ("大概路", "rough"),
        ("别处路", "other-district"),
        ("外地路", "other-district"),
        ("很粗路", "area"),
        ("没有路", "not-found"),
    ],
)
def test_how_finely_it_matched(service, road, precision):
    assert Amap(KEY).look_up(on(road)).precision == precision


@pytest.mark.parametrize(
    ("reply", "words", "tries"),
    [
        ("10001", "does not accept this key", 1),
        ("10009", "does not accept this key", 1),
        ("10003", "used up", 1),
        ("10044", "used up", 1),
        ("40000", "used up", 1),
        ("10021", "too fast", 4),
        ("10014", "too fast", 4),
        ("10015", "too fast", 4),
        ("10016", "busy", 4),
        ("10017", "busy", 4),
        ("20001", "did not understand", 1),
        ("10005", "its code 10005", 1),
        (503, "did not answer", 4),
        (302, "not what Amap sends", 1),
        (b"<html>Please log in</html>", "not what Amap sends", 1),
        (b'{"infocode": "10000", "geocodes": [{"location": "east"}]}', "not what Amap sends", 1),
    ],
)
def test_each_error_has_its_own_words_and_none_shows_the_key(service, caplog, reply, words, tries):
    service.replies = [reply] * 9
    with caplog.at_level(logging.DEBUG), pytest.raises(AmapError, match=words) as raised:
        Amap(KEY).look_up(on("门牌路"))
    assert len(service.requests) == tries
    assert KEY not in caplog.text + "".join(traceback.format_exception(raised.value))


def test_a_passing_refusal_is_tried_again(service):
    service.replies = ["10004", 500]
    assert Amap(KEY).look_up(on("门牌路")).is_drivable


def test_requests_wait_their_turn(service, monkeypatch):
    class Clock(Event):
        waits = []

        def wait(self, seconds):
            self.waits.append(seconds)

    monkeypatch.delenv(amap.RATE_VARIABLE)
    monkeypatch.setattr(amap, "time", type("Frozen", (), {"monotonic": lambda: 100.0}))
    list(locate([on("门牌路", n) for n in range(3)], Amap(KEY, Clock()), AddressBook()))
    assert Clock.waits[0] == 0
    assert all(1 / 3 < seconds < 0.4 for seconds in Clock.waits[1:])


def test_after_a_stop_or_the_quota_it_goes_on_where_it_was(service):
    addresses, stop = [on("门牌路", n) for n in (1, 2, 3, 3)], Event()
    run = locate(addresses, Amap(KEY, stop), AddressBook())
    next(run)
    stop.set()
    with pytest.raises(Stopped):
        next(run)
    service.replies = [None, "10044"]
    with pytest.raises(AmapError):
        list(locate(addresses, Amap(KEY), AddressBook()))
    assert len(list(locate(addresses, Amap(KEY), AddressBook()))) == 3
    assert [text[-2] for text in service.asked] == list("1233")


def test_an_outage_is_not_blamed_on_the_addresses(service):
    service.replies = ["30001"] * 11
    with pytest.raises(AmapError) as raised:
        list(locate([on("难认路", n) for n in range(20)], Amap(KEY), AddressBook()))
    assert (raised.value.message, found("徐汇区难认路1号")) == (FAILING, None)
    list(locate([on("门牌路"), on("难认路")], Amap(KEY), AddressBook()))
    assert found("徐汇区难认路1号").precision == "not-found"


@pytest.mark.parametrize("code", ["30001", "20000", "20012"])
def test_many_unreadable_addresses_block_no_others(service, code):
    service.known = KNOWN | {"难认路": code}
    addresses = [*(on("难认路", n) for n in range(25)), on("门牌路")]
    assert len(list(locate(addresses, Amap(KEY), AddressBook()))) == 26
    assert found("徐汇区门牌路1号").is_drivable and found("徐汇区难认路24号").precision == "not-found"


def test_a_day_whose_addresses_all_fail_says_so(service):
    with pytest.raises(AmapError, match="could not read the 3 addresses"):
        list(locate([on("难认路", n) for n in range(3)], Amap(KEY), AddressBook()))


def test_the_limit_for_a_minute_is_waited_out(service, monkeypatch):
    monkeypatch.setattr(amap, "MINUTE", 60)
    service.replies, waits = ["10004"], []
    Amap(KEY, type("Clock", (Event,), {"wait": lambda _, seconds: waits.append(seconds)})()).look_up(
        on("门牌路")
    )
    assert waits == [0, 60]


def test_results_that_are_not_kept_serve_this_run_and_reach_no_file(service):
    choose_to_keep(False)
    book = AddressBook()
    list(locate([on("门牌路")], Amap(KEY), book))
    book.learn([(on("门牌路", 2), Spot((31.2, 121.4), source="amap"))])
    assert found("徐汇区门牌路1号").is_drivable and not book.rows()
    book.keep([(on("门牌路"), pin := Spot((31.2, 121.4), source="hand"))])
    assert found("徐汇区门牌路1号") == pin and len(book.rows()) == 1


def test_the_book_tells_roads_of_one_name_apart():
    north, south = Spot((31.4, 121.2)), Spot((30.9, 121.5))
    book = AddressBook()
    book.keep([(parse_address("上海市嘉定区人民路8号3室"), north)])
    assert found("人民路8号") == found("嘉定区安亭镇人民路8号") == north
    assert found("奉贤区人民路8号") is found("浙江省杭州市人民路8号") is None
    book.keep([(parse_address("奉贤区南桥镇人民路8号"), south)])
    assert found("奉贤区人民路8号") == south
    assert found("奉贤区海湾镇人民路8号") is None
    book.keep([(parse_address("奉贤区海湾镇人民路8号"), north)])
    assert found("奉贤区人民路8号") is None


def test_the_book_holds_no_room_no_mask_and_no_query():
    book = AddressBook()
    texts = ("徐汇区示例路1号502室 张三", "徐汇区****", "徐汇区'); DROP TABLE addresses; --路2号")
    book.keep((parse_address(text), Spot((31.2, 121.4))) for text in texts)
    rows = sqlite3.connect(book.path).execute("SELECT * FROM addresses").fetchall()
    assert len(rows) == 2
    assert not any(word in str(rows) for word in ("502", "张三", "*"))


def test_a_damaged_book_is_named_and_left_alone():
    book = AddressBook()
    book.path.write_bytes(b"not a database" * 99)
    with pytest.raises(InputError, match="addresses.sqlite: The address book cannot be used"):
        book.keep([(on("门牌路"), Spot((31.2, 121.4)))])
    assert book.path.read_bytes() == b"not a database" * 99
