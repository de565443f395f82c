"""The three systems' plans for one day, and what may fairly be said of their difference."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.model.day import Day
from engine.model.plan import SYSTEMS, Plan


@dataclass(frozen=True)
class Comparison:
    day: Day
    plans: Mapping[str, Plan]
    """By system."""

    @property
    def has_all_systems(self) -> bool:
        """Whether it has a plan for each of the three systems. A morning may have only the one that is driven."""
        return len(self.plans) == len(SYSTEMS)

    @property
    def stopped(self) -> bool:
        """Whether a solve was cut short, so that the fleets did not get equal care."""
        return any(plan.stopped for plan in self.plans.values())

    def serves_alike(self, system: str) -> bool:
        """Whether a system leaves the same stops unserved as the integrated one."""
        own, integrated = ({item.key for item in self.plans[s].unserved} for s in (system, "integrated"))
        return own == integrated

    def saving(self, system: str) -> float | None:
        """Return what one fleet saves, as a share of `system`'s cost, or None if they serve different stops."""
        cost = self.plans[system].cost
        return 1 - self.plans["integrated"].cost / cost if cost and self.serves_alike(system) else None

    def guaranteed_saving(self, system: str) -> float | None:
        """Return the saving even against the best plan that `system` could have, or None unless it is proven above zero."""
        bound, integrated = self.plans[system].lower_bound, self.plans["integrated"]
        if not bound or integrated.unserved or self.day.estimated or bound <= integrated.cost:
            return None
        return 1 - integrated.cost / bound
