"""What a plan's cost is made of."""

from typing import NamedTuple

from engine.model.day import Day
from engine.model.plan import Plan
from engine.model.timeline import van_minutes


class CostParts(NamedTuple):
    vans: float
    kilometres: float
    time: float
    """Pay by the hour, and overtime."""
    carrier: float


def cost_parts(day: Day, plan: Plan) -> CostParts:
    vans = [(day.van(trips[0].van_type), trips) for trips in plan.by_van.values()]
    fixed = sum(van.cost_per_van for van, _trips in vans)
    time = sum(van.time_cost(van_minutes(day, trips)) for van, trips in vans if van.pays_for_time)
    return CostParts(fixed, plan.cost - fixed - time - plan.carrier_cost, time, plan.carrier_cost)
