"""A day with the what-if choices made on it, and the plans that answer them."""

from dataclasses import dataclass, replace
from functools import cached_property

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import Plan
from engine.scenarios.whatif import with_return_rate, with_stock_level


@dataclass(frozen=True)
class Question:
    uploaded: Day
    """With the settings in force, but before the what-ifs."""
    sharing: bool = False
    return_rate: float | None = None
    """None for the files' own."""
    stock_level: str = "uploaded"

    @cached_property
    def day(self) -> Day:
        day = with_stock_level(self.uploaded, self.stock_level)
        return day if self.return_rate is None else with_return_rate(day, self.return_rate)

    @property
    def is_what_if(self) -> bool:
        """Whether the work or the stock differs from the files'."""
        return (self.day.stores, self.day.returns) != (self.uploaded.stores, self.uploaded.returns)


@dataclass(frozen=True)
class Scenario:
    name: str
    question: Question
    comparison: Comparison

    @property
    def day(self) -> Day:
        return self.comparison.day

    @property
    def plans(self) -> dict[str, Plan]:
        return dict(self.comparison.plans)

    def improved_by(self, other: "Scenario") -> "Scenario":
        """Take over each of the other's plans that is cheaper and keeps this scenario's rules too."""
        plans = self.plans
        for system, own in plans.items():
            rival = other.plans[system]
            if (
                not rival.unserved
                and (own.unserved or rival.cost < own.cost)
                and self._same_online_rule(other)
            ):
                rival = replace(rival, sharing=own.sharing, lower_bound=own.lower_bound, efforts=own.efforts)
                if rival.distance_source == own.distance_source and not check_plan(self.day, rival):
                    plans[system] = rival
        return self if plans == self.plans else replace(self, comparison=Comparison(self.day, plans))

    def _same_online_rule(self, other: "Scenario") -> bool:
        """The checker does not follow the nearest-store rule, whose outcome depends on the stock."""
        if self.day.settings.online_matching == "optimised":
            return True
        return other.day.settings.online_matching == "nearest" and other.day.stores == self.day.stores
