"""The study's experiments, on generated days of its sizes. Prints the tables of docs/study.md."""

import argparse
import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from engine import Comparison, Day, Plan, compare, solve, with_return_rate
from engine.planner.warmup import warm_up
from sample_data.generator import generate

STOCK = ("scarce", "tight", "relaxed", "abundant")
STUDY_STOCK = STOCK[1:]
RETURN_RATES = (0.1, 0.2, 0.3, 0.4, 0.5)
ORDERS_PER_STORE = 3


@dataclass(frozen=True)
class Case:
    stock: str
    stores: int
    return_rate: float

    def day(self) -> Day:
        """Generate the case's day.

        Days of one size have the same places, and a higher rate holds a lower one's returns.
        """
        orders = ORDERS_PER_STORE * self.stores
        returns = math.ceil(orders * max(RETURN_RATES))
        return with_return_rate(
            generate(f"{self.stock}-S{self.stores}-D{orders}-R{returns}"), self.return_rate
        )


def cases(levels: Sequence[str], sizes: Sequence[int]) -> list[Case]:
    return [Case(*each) for each in product(levels, sizes, RETURN_RATES)]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)


def mean_excess(pairs: Iterable[tuple[Plan, Plan]], figure: Callable[[Plan], float]) -> str:
    """State the mean and range of the first plan's excess over the second, where both are complete."""
    shares = [figure(own) / figure(base) - 1 for own, base in pairs if not (own.unserved or base.unserved)]
    return f"{fmean(shares):+.1%} ({min(shares):+.1%} to {max(shares):+.1%})" if shares else "none complete"


def cost(plan: Plan) -> float:
    return plan.cost


def vans(plan: Plan) -> float:
    return plan.vans


def against_the_compact_model(sizes: Sequence[int], cap: float) -> None:
    def timed(day: Day, method: str) -> tuple[Plan, float]:
        began = time.perf_counter()
        return solve(day, method=method, seconds=cap), time.perf_counter() - began

    runs = [(timed(day, "exact"), timed(day, "compact")) for day in map(Case.day, cases(STUDY_STOCK, sizes))]
    for (ours, _), (compact, _) in runs:
        if max(ours.lower_bound or 0, compact.lower_bound or 0) > min(ours.cost, compact.cost) + 1e-3:
            raise SystemExit(f"The two methods contradict each other: {ours.cost} and {compact.cost}.")
    rows = []
    for name, own in zip(("Branch-and-price", "Compact model"), zip(*runs, strict=True), strict=True):
        proven, seconds = sum(plan.status == "optimal" for plan, _ in own), [taken for _, taken in own]
        rows.append((name, f"{proven} of {len(own)}", f"{fmean(seconds):.2f}", f"{max(seconds):.2f}"))
    table("Small days", ("Method", "Proven", "Mean seconds", "Slowest"), rows)
    ours_total, compact_total = (sum(seconds for _, seconds in own) for own in zip(*runs, strict=True))
    most = max(compact[1] / ours[1] for ours, compact in runs)
    print(
        f"\nBranch-and-price is {compact_total / ours_total:.1f} times as fast, and {most:.1f} times at most."
    )


def three_systems(compared: dict[Case, Comparison]) -> None:
    rows = []
    for system in ("two-stage", "three-stage"):
        pairs = [(each.plans[system], each.plans["integrated"]) for each in compared.values()]
        rows.append((system, mean_excess(pairs, cost), mean_excess(pairs, vans)))
    table("The three systems", ("System", "Cost over integrated", "Vans over integrated"), rows)


def return_rates(plans: dict[Case, Plan]) -> None:
    lowest = min(RETURN_RATES)
    rows = []
    for rate in RETURN_RATES[1:]:
        own = (case for case in plans if case.return_rate == rate and case.stock in STUDY_STOCK)
        pairs = [(plans[case], plans[Case(case.stock, case.stores, lowest)]) for case in own]
        rows.append((f"{rate:.0%}", mean_excess(pairs, cost)))
    table("The return rate", ("Returns to orders", f"Cost over that at {lowest:.0%}"), rows)


def stock_and_sharing(off: dict[Case, Plan], on: dict[Case, Plan]) -> None:
    rows = []
    for level in STOCK:
        own = [case for case in off if case.stock == level]
        incomplete = (
            f"{sum(bool(plans[case].unserved) for case in own)} of {len(own)}" for plans in (off, on)
        )
        abundant = [(off[case], off[Case("abundant", case.stores, case.return_rate)]) for case in own]
        # A scarce day has orders of its own, so it cannot be set against an abundant one.
        over_abundant = mean_excess(abundant, cost) if level in STUDY_STOCK[:-1] else ""
        rows.append((level, *incomplete, over_abundant, mean_excess(((on[c], off[c]) for c in own), cost)))
    header = "Stock", "Incomplete, sharing off", "On", "Cost over abundant", "Cost with sharing, over without"
    table("Stock and sharing", header, rows)


def large_days(sizes: Sequence[int], seconds_per_store: float) -> None:
    compared, off, on = {}, {}, {}
    for case in cases(STOCK, sizes):
        day, seconds = case.day(), seconds_per_store * case.stores
        off[case], on[case] = (
            solve(day, sharing=each, seconds=seconds, method="search") for each in (False, True)
        )
        if case.stock in STUDY_STOCK and case.return_rate in RETURN_RATES[::2]:
            compared[case] = compare(day, seconds=2 * seconds, method="search")
    three_systems(compared)
    return_rates(off)
    stock_and_sharing(off, on)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.study", description=__doc__)
    parser.add_argument("--small", type=int, nargs="*", default=[3, 4], help="stores of the days to prove")
    parser.add_argument("--cap", type=float, default=120, help="seconds for each proof")
    parser.add_argument("--large", type=int, nargs="*", default=range(5, 41, 5), help="stores of the others")
    parser.add_argument("--seconds-per-store", type=float, default=0.03)
    arguments = parser.parse_args()
    warm_up()
    if arguments.small:
        against_the_compact_model(arguments.small, arguments.cap)
    if arguments.large:
        large_days(arguments.large, arguments.seconds_per_store)


if __name__ == "__main__":
    main()
