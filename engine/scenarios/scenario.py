"""A day with the what-if choices made on it, and the plans that answer them."""

from dataclasses import dataclass, replace
from functools import cached_property

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import Plan, within_rounding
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
        """Take over each of the other's plans that is better and keeps this scenario's rules too."""
        plans = {system: self._best_plan(other, system) for system in self.plans}
        if all(plan is self.comparison.plans[system] for system, plan in plans.items()):
            return self
        return replace(self, comparison=Comparison(self.day, plans))

    def _best_plan(self, other: "Scenario", system: str) -> Plan:
        own, rival = self.comparison.plans[system], other.comparison.plans[system]
        # A partial plan's reasons, a bound, and having had its full time are true of one question only.
        is_same = other.question == self.question
        best, is_better = own, (rival.rank, rival.stopped) < (own.rank, is_same and own.stopped)
        if is_better and (is_same or not rival.unserved) and rival.distance_source == own.distance_source:
            borrowed = replace(rival, sharing=own.sharing, lower_bound=None)
            best = own if check_plan(self.day, borrowed) else borrowed
        bounds = [own.lower_bound, rival.lower_bound if is_same else None]
        bound = max((each for each in bounds if each is not None), default=None)
        if bound is not None and bound != best.lower_bound:
            best = replace(best, lower_bound=within_rounding(bound, best.cost))
        if best.stopped != (stopped := own.stopped and (rival.stopped or not is_same)):
            best = replace(best, efforts=tuple(replace(effort, stopped=stopped) for effort in best.efforts))
        return best
