"""Whether a plan had too little time for its cost to be compared."""

from engine.model.comparison import Comparison
from engine.model.plan import Plan

LARGE_FLEET_STOPS = 300
"""A smaller fleet has its steps in a few hundredths of a second."""
LEAST_STEPS_PER_STOP = 20
"""With half as many, the city days end 5 to 14% too dear. More steps do not prove a plan good."""


def is_hasty(plan: Plan) -> bool:
    """A fleet that no search is recorded for, as in a plan from a file, is not judged."""
    for effort in plan.efforts:
        stops = sum(len(route.stops) for route in plan.routes_of(effort.fleet))
        if effort.seconds and stops > LARGE_FLEET_STOPS and effort.iterations < LEAST_STEPS_PER_STOP * stops:
            return True
    return False


def is_rough(comparison: Comparison) -> bool:
    """Stopped early, or given too little time: either way, the fleets did not get equal care."""
    return comparison.stopped or any(map(is_hasty, comparison.plans.values()))
