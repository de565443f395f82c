import json

import pytest

from dashboard.cli import main
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.text_files import routes_csv
from engine import InputError, compare
from engine.dispatch.own_routes import price_routes
from engine.intake.sheet import Source
from engine.model.day_files import day_files, write_files
from engine.scenarios.scenario import Question, Scenario
from tests.engine.test_replanning import any_day, two_roads
from tests.support.days import on_a_line, shops


def priced(day, text, sharing=False):
    return price_routes(day, Source("own.csv", text.encode() if isinstance(text, str) else text), sharing)


def route(*vans):
    kinds = {"S": "store", "C": "order", "R": "return", "W": "warehouse"}
    return "van,kind,id\n" + "".join(
        f"{n},{kinds[s[0]]},{s}\n" for n, own in enumerate(vans, 1) for s in own.split()
    )


def faults(own):
    return list(map(str, own.faults))


@pytest.mark.parametrize("seed", range(24))
def test_exported_routes_come_back_at_their_cost_even_as_bare_stops(seed):
    day, sharing = any_day(seed), seed % 2 == 1
    comparison = compare(day, sharing=sharing, iterations=2000, method="search")
    for system, plan in comparison.plans.items():
        if plan.routes:
            exported = routes_csv(Handout(Scenario("", Question(day, sharing), comparison), system))
            bare = exported.replace(b",from,", b",a,").replace(b",lines", b",b")
            if not any(item.kind == "store" for item in plan.unserved):
                bare = bare.replace(b",drop,", b",c,")
            for own in (priced(day, exported, sharing), priced(day, bare, sharing)):
                assert own.plan.cost == pytest.approx(plan.cost)
                assert faults(own) == [f"{item.kind} {item.id} is not served" for item in plan.unserved]


def test_stores_are_found_where_first_fit_finds_none():
    day = on_a_line([(1, 1, 10), (2, 1, 10)], [(3, q) for q in (5, 4, 3, 3, 3, 2)])
    assert faults(priced(day, route("S1 S2 C1 C2 C3 C4 C5 C6"))) == []
    assert faults(priced(shops(["AB", "AC"], ["A", "AC"]), route("S1 S2 C1 C2"))) == []


def test_drops_are_shared_so_that_no_van_is_overloaded():
    day = on_a_line([(1, 120, 0), (2, 70, 0)], store_calls=2)
    own = priced(day, route("S1 S2", "S1"))
    assert (faults(own), sum(stop.drop for r in own.plan.routes for stop in r.stops)) == ([], 190)


def test_three_fleets_are_known_by_their_work():
    own = priced(two_roads(returns=[(1, 2)]), route("S1", "S2", "S1 C1 S2 C2", "R1"))
    assert (faults(own), own.plan.cost, own.plan.system) == ([], 4 + 4 + 12 + 2, "two-stage")


def test_every_broken_rule_is_listed_under_the_users_own_name_for_the_van():
    text = route("C1 S1 S2 W R1").replace("\n1,", "\n沪A123,")
    assert faults(priced(two_roads(returns=[(1, 2)]), text)) == [
        "van 沪A123: it makes 2 trips, and may make 1",
        "van 沪A123: a load of 160 is over capacity, which is 100",
        "van 沪A123: order C1 does not get its 4 pieces from the stores before it",
        "order C2 is not served",
    ]


def test_a_chinese_file_from_excel():
    own = priced(
        two_roads(), "三月路线\n车牌,类型,编号\nA,门店,S1\nA,订单,C1\nB,门店,S2\nB,,C2\n".encode("gbk")
    )
    assert (faults(own), own.plan.cost, own.labels) == ([], 12, {1: "A", 2: "B"})


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (route("S1 C7 C8"), r"row 3: .* no such stop: order C7.*\n.*row 4"),
        ("van,kind,id\n,store,S1\n", "row 2: The row names no van"),
        ("van,kind,id\n1,parcel,S1\n", "row 2: “parcel” is not known"),
        ("van,kind,id,drop\n1,store,S1,-3\n", "row 2: “-3” is no whole number"),
        ("van,kind,id,from\n1,order,C1,S9:4\n", "row 2: “S9:4” names no store"),
        ("van,kind,id,van_type\n1,store,S1,lorry\n", "row 2: The day has no type"),
        ("van,kind,id,fleet\n1,store,S1,integrated\n2,store,S2,online\n", "No system has these fleets"),
        ("driver,stop\n1,S1\n", "no columns “van” and “id”"),
        ("van,kind,id\n", "no stops"),
    ],
)
def test_a_bad_file_names_its_rows(text, error):
    with pytest.raises(InputError, match=f"own.csv.*{error}"):
        priced(two_roads(), text)


def test_cost_and_replanning_from_the_command_line(tmp_path, capsys):
    write_files(day_files(two_roads()), tmp_path / "morning")
    write_files(day_files(two_roads([(3, 4), (-3, 4), (1, 1)])), tmp_path / "noon")
    (routes := tmp_path / "own.csv").write_text(route("S1 C2", "S2 C1"))
    first, second = str(tmp_path / "first.json"), tmp_path / "second.json"
    assert main(["cost", str(tmp_path / "morning"), str(routes), "--json", first]) == 0
    assert main(["cost", str(tmp_path / "noon"), str(routes)]) == 3
    assert "- order C3 is not served" in capsys.readouterr().out
    noon = ["plan", str(tmp_path / "noon"), "--iterations", "500", "--json", str(second)]
    assert main([*noon, "--start", first, "--lock", "1", "--keep"]) == 0
    vans = {r["van"]: {stop["id"] for stop in r["stops"]} for r in json.loads(second.read_text())["routes"]}
    assert vans == {1: {"S1", "C2"}, 2: {"S2", "C1", "C3"}}
    assert "Vans that change: 1." in capsys.readouterr().out
    assert main([*noon, "--keep"]) == main([*noon, "--start", first, "--keep", "--system", "two-stage"]) == 2


def three_doors():
    return on_a_line([(1, 1, 10)], [(2, 1), (3, 1), (4, 1)])


def driven(own):
    return [" ".join(stop.id for stop in route.stops) for route in own.plan.routes]


def test_a_column_for_the_order_of_driving_overrules_the_rows():
    own = priced(three_doors(), "车辆,配送顺序,单号\n1,1,S1\n1,10,C1\n1,2,C2\n1,3,C3")
    assert driven(own) == ["S1 C2 C3 C1"] and not own.remarks and not own.hunches
    twice = priced(three_doors(), "车辆,配送顺序,单号\n1,1,S1\n1,3,C1\n1,2,C2\n1,2,C3")
    assert driven(twice) == ["S1 C1 C2 C3"] and "the rows' own order" in str(twice.remarks[0])


def test_trips_by_number_and_ids_by_kind():
    text = "车辆,趟次,顺序,门店编号,订单号\n1,2,1,S1,C3\n1,1,2,S1,C1\n1,1,1,S1,\n1,1,3,S1,C2"
    assert driven(priced(three_doors(), text)) == ["S1 C1 C2", "C3"]


@pytest.mark.parametrize(
    ("values", "field", "trips"),
    [
        ((1, 4, 2, 3), "sequence", ["S1 C2 C3 C1"]),
        (("8:10", "11:02", "9:47", "10:15"), "sequence", ["S1 C2 C3 C1"]),
        ((1, 1, 2, 2), "trip", ["S1 C1", "C2 C3"]),
        ((1, 2, 3, 4), None, None),
        ((20, 1, 3, 1), None, None),
    ],
)
def test_an_unknown_column_that_would_change_the_routes_is_asked_about(values, field, trips):
    rows = (f"1,{stop},{value}" for stop, value in zip(("S1", "C1", "C2", "C3"), values, strict=True))
    source = Source("own.csv", "\n".join(("van,id,甲", *rows)).encode())
    hunches = price_routes(three_doors(), source, False).hunches
    assert [hunch.fields for hunch in hunches] == ([(field,)] if field else [])
    if field:
        assert driven(price_routes(three_doors(), source, False, {"甲": field})) == trips
        assert not price_routes(three_doors(), source, False, {"甲": ""}).hunches


def test_only_the_missing_column_is_called_missing():
    with pytest.raises(InputError, match="The column “id” is missing. The columns are: 车辆, 地点"):
        priced(three_doors(), "车辆,地点\n1,S1")
