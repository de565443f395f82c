"""Later exports of the same day, against its accepted plan."""

from dataclasses import replace

import pytest

from dashboard.reporting import changes
from dashboard.state import replanning
from engine.dispatch.changes import van_of_each_stop
from engine.dispatch.editing import Slot
from tests.support.office import EAST, HEADER, WEST, Office, export

MORNING = [f"A1,待发货,甲,13800000001,东路1号,{EAST},2,", f"A2,待发货,乙,13800000002,西路2号,{WEST},2,"]
LATE = f"A3,待发货,丙,13800000003,西路3号,{WEST},1,"
A1, A2, A3 = (("order", f"A{n}") for n in (1, 2, 3))

pytestmark = pytest.mark.usefixtures("brief_replanning")


@pytest.fixture
def office():
    """Two vans, of which the one with A1 has left."""
    (office := Office()).upload_and_accept(export(*MORNING))
    office.lock(van_of_each_stop(office.dispatch.accepted.plan)[A1])
    return office


def test_a_shipped_order_is_under_way_and_only_a_cancelled_one_is_cancelled(office):
    office.upload_late(
        export(MORNING[0].replace("待发货", "已发货"), MORNING[1].replace("待发货", "交易关闭"))
    )
    assert [(each.key, each.is_done) for each in office.review.file.closed] == [(A1, True), (A2, False)]


def test_a_shipped_order_that_is_refunded_is_cancelled(office):
    office.upload_late(f"{HEADER},退款状态\n{MORNING[0].replace('待发货', '已发货')},退款成功\n{MORNING[1]},")
    assert [(each.key, each.is_done) for each in office.review.file.closed] == [(A1, False)]


def test_an_order_cancelled_by_hand_stays_cancelled_until_it_is_wanted_back(office):
    office.dispatch.cancelled = frozenset({A2})
    office.replan_and_accept()
    office.upload_late(export(*MORNING, LATE))
    assert office.review.came_back == [A2]
    assert (
        office.replan_and_accept().day.places.keys() >= {A1, A3}
        and A2 not in office.dispatch.accepted.day.places
    )
    office.upload_late(export(*MORNING, LATE))
    office.dispatch.late.wanted_back = frozenset({A2})
    assert A2 in van_of_each_stop(office.replan_and_accept().plan)


def test_a_changed_note_reaches_the_driver_of_a_locked_van_on_a_new_sheet(office):
    before = office.dispatch.accepted
    office.upload_late(export(MORNING[0] + "先打电话", MORNING[1]))
    assert office.review.on_locked_vans == []
    after = office.replan_and_accept()
    assert after.edition.vans_changed(1) == [van_of_each_stop(before.plan)[A1]]
    assert "先打电话" in office.sheets(after, changed_since=1)


CHANGES = {
    "address": (MORNING[0].replace(f"东路1号,{EAST}", "南路9号,31.18,121.5"), "东路1号 → 南路9号"),
    "pieces": (MORNING[0].replace(",2,", ",3,"), "2 pieces → 3 pieces"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_on_a_locked_van_waits_for_the_dispatcher_and_the_rest_is_replanned(office, change):
    before, (row, told) = office.dispatch.accepted, CHANGES[change]
    office.upload_late(export(row, MORNING[1], LATE))
    after = office.replan_and_accept()
    assert after.day.places[A1] == before.day.places[A1] and A3 in van_of_each_stop(after.plan)
    (waiting,) = office.dispatch.late.unsettled(office.review)
    assert waiting.van not in after.edition.vans_changed(1)
    assert changes.about_a_stop(waiting.known, waiting.late) == told
    assert ("tell-driver" in waiting.settlements) == (change == "address")


@pytest.mark.parametrize(
    ("change", "settlement", "stays_on_its_van"),
    [("address", "tell-driver", True), ("address", "other-van", False), ("pieces", "other-van", False)],
)
def test_a_settled_change_is_planned(office, change, settlement, stays_on_its_van):
    office.upload_late(export(CHANGES[change][0], MORNING[1]))
    (waiting,) = office.review.on_locked_vans
    office.dispatch.late.settled[waiting.identity] = settlement
    after = office.replan_and_accept()
    assert after.day.places[A1] == waiting.late and office.review is None
    assert (van_of_each_stop(after.plan)[A1] == waiting.van) == stays_on_its_van
    # What the locked van packed for it is gone from its store's stock.
    assert sum(store.stock for store in after.day.stores) == (40 if stays_on_its_van else 38)


def without_ids(*rows):
    return "\n".join(line.partition(",")[2] for line in export(*rows).splitlines())


def names(day):
    return {order.id: order.name for order in day.orders}


@pytest.mark.parametrize(
    ("morning", "late", "expected"),
    [
        (without_ids(*MORNING), without_ids(LATE), {"2": "甲", "3": "乙", "L1": "丙"}),
        (without_ids(*MORNING), without_ids(LATE, *MORNING[::-1]), {"2": "甲", "3": "乙", "L1": "丙"}),
        (export(*MORNING), without_ids(*MORNING, LATE), {"A1": "甲", "A2": "乙", "L1": "丙"}),
        (without_ids(*MORNING), export(LATE.replace("A3", "2")), {"2": "甲", "3": "乙", "L1": "丙"}),
        (without_ids(*MORNING), export(*MORNING, LATE), {"2": "甲", "3": "乙", "A3": "丙"}),
    ],
)
def test_row_numbers_are_never_taken_for_ids(morning, late, expected):
    (office := Office()).upload_and_accept(morning)
    office.upload_late(late)
    assert names(office.replan_and_accept().day) == expected
    office.upload_late(late)
    assert office.review.stops == []


def test_without_ids_a_customers_second_order_can_be_told_from_the_first():
    (office := Office()).upload_and_accept(without_ids(*MORNING))
    office.upload_late(without_ids(MORNING[1], MORNING[0].replace("待发货", "已取消")))
    assert (office.review.stops, office.review.file.lookalikes) == ([], [("order", "3")])
    assert [each.key for each in office.review.file.closed] == [("order", "2")]
    office.dispatch.late.are_further = True
    assert names(office.replan_and_accept().day) == {"2": "甲", "3": "乙", "L1": "乙"}


def test_an_overtaken_draft_leaves_its_moves_and_they_can_be_made_again():
    first, second = Office(), Office()
    first.upload_and_accept(export(*MORNING))
    vans = van_of_each_stop(second.dispatch.accepted.plan)
    replanning.move(second.dispatch, second.day_changes, Slot(vans[A1], 0, 1), vans[A2], None)
    first.upload_late(export(LATE))
    first.replan_and_accept()
    assert (second.dispatch.drafts, second.dispatch.overtaken) == ([], (2, ((A1, vans[A1], vans[A2], None),)))
    overtaken = second.dispatch.overtaken
    replanning.repeat_moves(second.dispatch, second.day_changes)
    assert van_of_each_stop(second.dispatch.drafts[-1].plan).items() >= {A1: vans[A2], A3: vans[A2]}.items()

    second.dispatch.drafts, second.dispatch.overtaken = [], overtaken
    replanning.repeat_moves(second.dispatch, replace(second.day_changes, locked=frozenset({vans[A2]})))
    assert second.dispatch.drafts == [] and "order A1 no longer fits" in str(second.dispatch.problems[0])
