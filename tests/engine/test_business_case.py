"""The business case's figures, from runs that are made up so that they can be worked by hand."""

from dataclasses import replace

import pytest

from engine import InputError, read_day, with_stock_level
from engine.model.place import total_goods
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.variants import Variant, variant_chains
from engine.scenarios.business.year import CaseTerms, YearDays, year_like
from engine.scenarios.pilot import Pilot, part_of, pilot_named
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps.runs import chains, day_of
from engine.scenarios.whatif import with_order_volume
from engine.sourcing.allocation import allocation
from sample_data import FOLDER
from tests.support.cases import ONE_DAY, PEAK, TODAY, run

TYPICAL = read_day(FOLDER / "typical")


def test_each_option_takes_the_cheapest_plan_that_it_may():
    case = BusinessCase(TODAY, ONE_DAY)
    costs = {name: point.cost for name, point in case.today.items()}
    assert costs == {
        "three-stage": 2000,
        "two-stage": 1700,
        "integrated": 1300,
        "carrier": 1150,
        "mixed": 1100,
    }
    assert (case.best, case.today["mixed"].by_carrier) == ("mixed", 40)


def test_the_mix_never_costs_less_at_a_higher_price_nor_more_than_a_pure_option():
    options = [BusinessCase(TODAY, ONE_DAY).options(price=tenths / 10) for tenths in range(40)]
    costs = [each["mixed"].cost for each in options]
    assert costs == sorted(costs)
    assert all(each["mixed"].cost <= min(each["carrier"].cost, each["integrated"].cost) for each in options)


def test_a_plan_that_was_made_for_another_price_is_priced_anew():
    case = BusinessCase([*TODAY, run("today 100 where-cheaper 200", 2, 210, 40, 540)], ONE_DAY)
    assert case.today["mixed"].cost == 600 + 210 + 270


def test_at_the_break_even_price_the_carrier_costs_as_much_as_one_fleet():
    case = BusinessCase(TODAY, ONE_DAY)
    assert case.break_even == pytest.approx(1.2)
    assert case.options(price=1.2)["carrier"].cost == pytest.approx(1300)


def test_kept_vans_are_paid_every_day_and_hired_ones_cost_more():
    terms = CaseTerms((YearDays(100, 90), YearDays(200, 10)), one_off_cost=48_700)
    case = BusinessCase([*TODAY, *PEAK], terms)
    by_count = dict(case.yearly_costs("integrated"))
    assert by_count[3] == 90 * 1300 + 10 * (2600 + 3 * 150)
    assert by_count[4] == 90 * 1600 + 10 * (2600 + 2 * 150)
    # On a peak day, the two kept vans and the carrier are cheaper than hiring.
    assert case.years["mixed"] == (2, 90 * 1100 + 10 * 2100)
    assert case.years["three-stage"] == (5, 90 * 2000 + 10 * (3800 + 4 * 150))
    assert case.payback_years == pytest.approx(48_700 / (224_000 - 120_000))


def test_no_year_is_given_until_each_of_its_days_is_planned():
    case = BusinessCase(TODAY, CaseTerms())
    assert (case.years, case.payback_years, case.best) == ({}, None, "mixed")


def test_no_option_is_named_if_they_serve_different_stops():
    case = BusinessCase([replace(TODAY[0], unserved=1), *TODAY[1:]], ONE_DAY)
    assert (case.best, case.break_even, case.years) == (None, None, {})


def test_the_cheapest_option_need_not_be_one_fleet():
    cheap = [replace(point, cost=900) if point.system == "two-stage" else point for point in TODAY]
    assert BusinessCase(cheap, ONE_DAY).best == "two-stage"


@pytest.mark.parametrize("year", [(), (YearDays(100, 367),), (YearDays(5, 1),), (YearDays(100, 0),)])
def test_an_impossible_year_is_refused(year):
    with pytest.raises(InputError):
        CaseTerms(year)


def test_stored_days_make_a_year_of_up_to_four_kinds():
    assert year_like([700, 1000, 1020, 980, 1000, 1010, 990, 1000, 1900, 4100], 1000, 300) == (
        (70, 30), (100, 210), (190, 30), (410, 30),
    )  # fmt: skip


def test_every_variant_is_a_day_with_just_its_factor_changed():
    days = {
        v: v.of(TYPICAL)
        for chain in variant_chains(TYPICAL, [100, 400])
        for v in chain
        if v.carrier == "always"
    }
    peak = days[Variant("volume", 400, "always")]
    assert (len(peak.orders), len(peak.returns), peak.settings.store_calls) == (800, 200, 4)
    assert days[Variant("speed", 80, "always")].traffic.speeds[0].kmh == pytest.approx(0.8 * 19)
    assert days[Variant("door", 150, "always")].settings.customer_minutes == 6
    assert len(days[Variant("returns", 50, "always")].returns) == 25
    assert Variant("today", 100, "last-resort").of(TYPICAL) == TYPICAL
    assert Variant("today", 100, "where-cheaper", 50).of(TYPICAL).settings.timed_price == 7.5


def test_further_orders_lie_at_new_addresses_up_to_five_times_the_day():
    question = Question(TYPICAL)
    day = day_of(question, chains(question, ["order-volume"])[0][0])
    assert len({(order.lat, order.lon) for order in day.orders}) == 5 * len(TYPICAL.orders)
    assert not any(order.details or order.name for order in day.orders if order.simulated)


@pytest.mark.parametrize("share", [0.5, 0.75, 1.5, 3])
def test_with_stock_in_step_every_order_can_still_be_filled(share):
    assert allocation(with_order_volume(TYPICAL, share), sharing=False).unfilled == []


@pytest.mark.parametrize(("level", "low", "high"), [("tight", 1.1, 1.2), ("relaxed", 1.5, 2)])
@pytest.mark.parametrize("name", ["typical", "products"])
def test_by_product_a_stock_level_fills_every_order_from_one_store(name, level, low, high):
    day = with_stock_level(read_day(FOLDER / name), level)
    assert low <= total_goods(day.stores).total() / total_goods(day.orders).total() <= high
    assert allocation(day, sharing=False).unfilled == []


def test_a_pilot_has_its_districts_and_the_customers_nearest_to_its_stores():
    by_store = [part_of(TYPICAL, Pilot(stores=(store.id,))) for store in TYPICAL.stores]
    assert sorted(order.id for part in by_store for order in part.orders) == sorted(
        o.id for o in TYPICAL.orders
    )
    assert pilot_named(TYPICAL, ["xuhui", "浦东", "S01"]) == Pilot(("徐汇", "浦东"), ("S01",))
    pudong = part_of(TYPICAL, Pilot(("浦东",)))
    assert pudong.stores and all(place.lon > 121.45 for place in (*pudong.stores, *pudong.orders))
    assert Question(TYPICAL, pilot=Pilot(("浦东",))).is_what_if
    with pytest.raises(InputError, match="Atlantis"):
        pilot_named(TYPICAL, ["Atlantis"])
