"""Made-up runs of a business case, in which a van costs ¥300."""

from engine.scenarios.business.year import CaseTerms, YearDays
from engine.scenarios.sweeps.runs import CASE, Point


def run(variant, vans, driving, by_carrier=0, carrier_cost=0, system="integrated"):
    cost = 300 * vans + driving + carrier_cost
    figures = cost, vans, driving / 2.5, 0, None, 5, 80, 20, None, by_carrier, carrier_cost, 300 * vans
    return Point(CASE, variant, False, system, *figures)


def day_of_runs(change, three, two, one, always, mixed):
    return [
        run(f"{change} last-resort 100", *three, system="three-stage"),
        run(f"{change} last-resort 100", *two, system="two-stage"),
        run(f"{change} last-resort 100", *one),
        run(f"{change} always 100", *always),
        run(f"{change} where-cheaper 100", *mixed),
    ]


ONE_DAY = CaseTerms((YearDays(100, 300),))
TODAY = day_of_runs("today 100", (5, 500), (4, 500), (3, 400), (1, 100, 100, 750), (2, 200, 40, 300))
PEAK = day_of_runs("volume 200", (9, 1100), (8, 900), (6, 800), (1, 100, 200, 1800), (2, 200, 140, 1300))
