"""What each analysis varies, and one run of it."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.model.comparison import Comparison
from engine.model.cost_parts import cost_parts
from engine.model.day import Day
from engine.model.plan import SYSTEMS, Plan
from engine.model.settings import MAX_QUANTITY, RANGES
from engine.model.vans import Van
from engine.scenarios.business.variants import SIZE_POWER, Variant, most_volume, variant_chains
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.reloading import with_reloading
from engine.scenarios.scenario import Question
from engine.scenarios.stock_levels import STOCK_LEVELS
from engine.scenarios.whatif import (
    with_capacity,
    with_more_vans_and_calls,
    with_network_share,
    with_order_volume,
    with_van_count,
)

MEETING_ANALYSES = ("return-rate", "stock")
USUAL_ANALYSES = (*MEETING_ANALYSES, "network-size", "order-volume", "capacity")
ANALYSES = (*USUAL_ANALYSES, "fleet-size")
NOISE = "noise"
"""The unchanged day under several seeds, which shows how much of a difference is only the search."""
CASE = "case"
"""The runs of the business case. The value of each is the name of a `Variant`."""
ORDER_VOLUMES = (500, 300, 200, 150, 125, 100, 75, 50)
ALL_SYSTEMS = ("return-rate", "network-size", NOISE)
FLEET_STEP = 0.08
"""Of the vans in use: how far apart the sizes are that are tried."""


@dataclass(frozen=True)
class Run:
    analysis: str
    value: str
    """A percentage, a stock level, a seed, or a capacity or a count, which a van type's name may follow."""
    sharing: bool

    @property
    def number(self) -> int:
        return int(self.value.partition(" ")[0])

    @property
    def systems(self) -> tuple[str, ...]:
        is_all = self.analysis in ALL_SYSTEMS or (self.variant and self.variant.carrier == "last-resort")
        return SYSTEMS if is_all else SYSTEMS[:1]

    @property
    def variant(self) -> Variant | None:
        return Variant.named(self.value) if self.analysis == CASE else None

    @property
    def exchanges_routes(self) -> bool:
        """Whether its plans and those of other questions improve each other. Those of the case's other days seldom could."""
        return self.variant.is_today if self.variant else self.analysis != NOISE

    @property
    def share_of_the_time(self) -> float:
        """Return the factor on the time that this run is given."""
        if self.analysis == "order-volume":
            return float(max(1, self.number // 100) ** SIZE_POWER)
        return self.variant.share_of_the_time if self.variant else 1.0

    @property
    def van_type(self) -> str | None:
        return self.value.partition(" ")[2] or None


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
    reloading_cost: float | None = None
    """Where vans may not reload and it matters: the cost of the same routes packed into shifts."""
    by_carrier: int = 0
    carrier_cost: float = 0.0
    van_cost: float = 0.0
    time_cost: float = 0.0

    @property
    def run(self) -> Run:
        return Run(self.analysis, self.value, self.sharing)


def chains(
    question: Question, analyses: Collection[str], plan: Plan | None = None, terms: CaseTerms | None = None
) -> list[list[Run]]:
    """Return the runs in chains, each with its tightest first, so that a looser one never costs more.

    The fleet sizes lie around those of `plan`, an integrated one. Without it there are none. `terms` give the
    business case's year.
    """
    sharing, day = question.sharing, question.uploaded
    largest = max(day.warehouse_vans, key=lambda van: (van.most > 0, van.capacity))
    capacities = (min(MAX_QUANTITY, round(largest.capacity * by)) for by in (0.75, 1, 1.25, 1.5, 2))

    def stock(level: str) -> int:
        own = replace(question, stock_level=level).day
        return sum(sum(store.goods.values()) if own.by_product else store.stock for store in own.stores)

    def chain(analysis: str, values: Iterable[object], van_type: str | None = None) -> list[Run]:
        name = f" {van_type}" if van_type else ""
        return [Run(analysis, f"{value}{name}", sharing) for value in dict.fromkeys(values)]

    planned = {
        "return-rate": [chain("return-rate", range(100, -1, -10))],
        "stock": [
            [Run("stock", level, on) for level in sorted(STOCK_LEVELS, key=stock) for on in (False, True)]
        ],
        "network-size": [chain("network-size", [percent]) for percent in (25, 50, 75, 100)],
        "order-volume": [
            chain("order-volume", (each for each in ORDER_VOLUMES if each <= max(150, most_volume(day))))
        ],
        "capacity": [chain("capacity", capacities, largest.name)],
        "fleet-size": [
            chain("fleet-size", _fleet_sizes(day, van, plan), van.name) for van in day.warehouse_vans if plan
        ],
        CASE: [
            chain(CASE, (variant.name for variant in variants))
            for variants in variant_chains(question.day, (terms or CaseTerms()).volumes)
        ],
    }
    noise_runs = (chain(NOISE, [seed]) for seed in (1, 2, 3) if set(analyses) != {CASE})
    return [*(each for analysis in analyses for each in planned[analysis]), *noise_runs]


def _fleet_sizes(day: Day, van: Van, plan: Plan) -> list[int]:
    """Return the counts of one van type to try.

    They reach further up if all its vans are in use. Beside other types, 0 is tried too.
    """
    used = sum(trips[0].van_type == van.name for trips in plan.by_van.values())
    step, most = math.ceil(FLEET_STEP * max(used, 1)), int(RANGES["vans"][1])
    sizes = {used + steps * step for steps in range(-3, 4 if used == van.most else 2)}
    return [0] * (len(day.van_types) > 1) + sorted(size for size in sizes if 0 < size <= most)


def day_of(question: Question, run: Run) -> Day:
    if run.variant:
        return run.variant.of(question.day)
    match run.analysis:
        case "return-rate":
            return replace(question, return_rate=int(run.value) / 100).day
        case "stock":
            return replace(question, stock_level=run.value).day
        case "network-size":
            return with_network_share(question.day, int(run.value) / 100)
        case "order-volume":
            return with_more_vans_and_calls(
                with_order_volume(question.day, run.number / 100), run.number // 100
            )
        case "capacity":
            return with_capacity(question.day, run.number)
        case "fleet-size":
            return with_van_count(question.day, run.number, run.van_type)
    return question.day


def execute(
    question: Question, run: Run, earlier: Sequence[Plan], options: dict[str, Any]
) -> tuple[list[Point], list[Plan]]:
    """Solve a run. Return its points, and the plans for the next of its chain to start from, its own first."""
    from engine.planner.systems import DEFAULT_SECONDS, compare, solve  # numba is slow to load

    day = day_of(question, run)
    seed = options.get("seed", 0) + (int(run.value) if run.analysis == NOISE else 0)
    options = options | {"sharing": run.sharing, "start": earlier, "seed": seed}
    if options.get("iterations"):
        options["iterations"] = math.ceil(run.share_of_the_time * options["iterations"])
    if options.get("seconds") or not options.get("iterations"):
        options["seconds"] = run.share_of_the_time * (options.get("seconds") or DEFAULT_SECONDS)
    plans = list(compare(day, **options).plans.values()) if len(run.systems) > 1 else [solve(day, **options)]
    # The case's runs all start from its day's three systems, whose vans serve the most.
    starts = (
        [*plans, *earlier[-len(SYSTEMS) :]]
        if run.variant and len(plans) == 1
        else [*plans, *earlier][: max(2, len(plans))]
    )
    return points_of(run, day, {plan.system: plan for plan in plans}), starts


def points_of(run: Run, day: Day, plans: Mapping[str, Plan]) -> list[Point]:
    """Return a run's points, or none unless there is a plan for each of its systems."""
    if not plans.keys() >= set(run.systems):
        return []
    plans = {system: plans[system] for system in run.systems}
    reloading = with_reloading(Comparison(day, plans)) if len(plans) > 1 and not run.variant else None
    parts = {system: cost_parts(day, plan) for system, plan in plans.items()}
    return [
        Point(
            run.analysis,
            run.value,
            run.sharing,
            system,
            plan.cost,
            plan.vans,
            plan.distance_km,
            len(plan.unserved),
            plan.lower_bound,
            len(day.stores),
            len(day.orders),
            len(day.returns),
            reloading.plans[system].cost if reloading else None,
            len(plan.by_carrier),
            *(round(part, 6) for part in (parts[system].carrier, parts[system].vans, parts[system].time)),
        )
        for system, plan in plans.items()
    ]


def repeated_runs(points: Iterable[Point]) -> list[Point]:
    """Return the integrated system's repeated runs of the unchanged day."""
    return [point for point in points if point.analysis == NOISE and point.system == "integrated"]


def noise(points: Iterable[Point]) -> float | None:
    """Return the spread of the integrated cost over seeds, as a share of it.

    It is None until two seeds have run.
    """
    costs = [point.cost for point in repeated_runs(points)]
    return (max(costs) - min(costs)) / (min(costs) or 1) if len(costs) > 1 else None
