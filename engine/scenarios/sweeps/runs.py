"""What each analysis varies, and one run of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.model.day import Day
from engine.model.plan import Plan
from engine.model.settings import MAX_QUANTITY
from engine.scenarios.scenario import Question
from engine.scenarios.whatif import STOCK_LEVELS, with_network_share, with_order_volume

ANALYSES = ("return-rate", "stock", "network-size", "order-volume", "capacity")
NOISE = "noise"
"""The unchanged day under several seeds, which shows how much of a difference is only the search."""
ALL_SYSTEMS = ("return-rate", "network-size", NOISE)


@dataclass(frozen=True)
class Run:
    analysis: str
    value: str
    """A percentage, a stock level, a van's capacity or a seed."""
    sharing: bool


@dataclass(frozen=True)
class Point:
    """One system's result in one run: a row of the CSV."""

    analysis: str
    value: str
    sharing: bool
    system: str
    cost: float
    vans: int
    distance_km: float
    unserved: int
    lower_bound: float | None
    stores: int
    orders: int
    returns: int

    @property
    def run(self) -> Run:
        return Run(self.analysis, self.value, self.sharing)


def chains(question: Question, analyses: Iterable[str]) -> list[list[Run]]:
    """Runs that follow on from each other, tightest first, so that a looser one never costs more."""
    sharing, capacity = question.sharing, question.uploaded.settings.van_capacity

    def stock(level: str) -> int:
        return sum(store.stock for store in replace(question, stock_level=level).day.stores)

    def chain(analysis: str, values: Iterable[object]) -> list[Run]:
        return [Run(analysis, str(value), sharing) for value in dict.fromkeys(values)]

    planned = {
        "return-rate": [chain("return-rate", range(50, -1, -10))],
        "stock": [
            [Run("stock", level, on) for level in sorted(STOCK_LEVELS, key=stock) for on in (False, True)]
        ],
        "network-size": [chain("network-size", [percent]) for percent in (25, 50, 75, 100)],
        "order-volume": [chain("order-volume", range(150, 49, -25))],
        "capacity": [
            chain("capacity", (min(MAX_QUANTITY, round(capacity * by)) for by in (0.75, 1, 1.25, 1.5, 2)))
        ],
    }
    return [
        *(each for analysis in analyses for each in planned[analysis]),
        *(chain(NOISE, [n]) for n in (1, 2, 3)),
    ]


def day_of(question: Question, run: Run) -> Day:
    match run.analysis:
        case "return-rate":
            return replace(question, return_rate=int(run.value) / 100).day
        case "stock":
            return replace(question, stock_level=run.value).day
        case "network-size":
            return with_network_share(question.day, int(run.value) / 100)
        case "order-volume":
            return with_order_volume(question.day, int(run.value) / 100)
        case "capacity":
            return question.day.with_settings(van_capacity=int(run.value))
    return question.day


def execute(
    question: Question, run: Run, earlier: Sequence[Plan], options: dict[str, Any]
) -> tuple[list[Point], list[Plan]]:
    """The run's points, and the plans for the next of its chain to start from."""
    from engine.planner.systems import compare, solve  # numba, which reading a sweep should not wait for

    day = day_of(question, run)
    seed = options.get("seed", 0) + (int(run.value) if run.analysis == NOISE else 0)
    options = options | {"sharing": run.sharing, "start": earlier, "seed": seed}
    if run.analysis in ALL_SYSTEMS:
        plans = list(compare(day, **options).plans.values())
    else:
        plans = [solve(day, **options)]
    sizes = len(day.stores), len(day.orders), len(day.returns)
    points = [
        Point(
            run.analysis,
            run.value,
            run.sharing,
            p.system,
            p.cost,
            p.vans,
            p.distance_km,
            len(p.unserved),
            p.lower_bound,
            *sizes,
        )
        for p in plans
    ]
    return points, [*plans, *earlier][: max(2, len(plans))]


def noise(points: Iterable[Point]) -> float | None:
    """The spread of the integrated cost over seeds, as a share of it. None until two seeds have run."""
    costs = [point.cost for point in points if point.analysis == NOISE and point.system == "integrated"]
    return (max(costs) - min(costs)) / (min(costs) or 1) if len(costs) > 1 else None
