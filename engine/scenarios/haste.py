"""Whether a plan had too little time for its cost to be compared."""

from engine.model.comparison import Comparison
from engine.model.plan import Plan

LARGE_PLAN_STOPS = 300
"""A smaller plan has its steps in a tenth of a second."""
LEAST_STEPS_PER_STOP = 20
"""With half as many, the city days end 5 to 14% too dear. More steps do not prove a plan good."""


def is_hasty(plan: Plan) -> bool:
    """Whether a large plan had too few steps.

    Fleets that no search is recorded for, as in a plan from a file, are not judged.
    """
    searched = [effort for effort in plan.efforts if effort.seconds]
    stops = sum(len(route.stops) for effort in searched for route in plan.routes_of(effort.fleet))
    steps = sum(effort.iterations for effort in searched)
    return stops > LARGE_PLAN_STOPS and steps < LEAST_STEPS_PER_STOP * stops


def is_rough(comparison: Comparison) -> bool:
    """Whether a comparison was stopped early or had too little time.

    Either way, the fleets did not get equal care.
    """
    return comparison.stopped or any(map(is_hasty, comparison.plans.values()))
