"""An option's day in the figures that are shown: its cost in parts that add up, its vans and its kilometres."""

from operator import sub
from typing import NamedTuple

from dashboard.reporting import wording
from dashboard.reporting.amounts import as_shown, rounded_parts
from engine import Day, Plan
from engine.model.cost_parts import CostParts, cost_parts
from engine.scenarios.sweeps.runs import Point


class Outlay(NamedTuple):
    option: str
    label: str
    cost: float
    parts: CostParts
    vans: int
    km: float

    def change_from(self, before: "Outlay") -> CostParts:
        return CostParts(*(round(change, 2) for change in map(sub, self.parts, before.parts)))


def plan_outlay(day: Day, plan: Plan) -> Outlay:
    label = wording.name(plan.system) + wording.left_unserved(plan)
    return _outlay(plan.system, label, plan, cost_parts(day, plan))


def run_outlay(option: str, label: str, point: Point) -> Outlay:
    driving = point.cost - point.van_cost - point.time_cost - point.carrier_cost
    return _outlay(
        option, label, point, CostParts(point.van_cost, driving, point.time_cost, point.carrier_cost)
    )


def _outlay(option: str, label: str, figures: Plan | Point, parts: CostParts) -> Outlay:
    parts = CostParts(*rounded_parts(parts, figures.cost))
    return Outlay(option, label, as_shown(figures.cost), parts, figures.vans, figures.distance_km)
