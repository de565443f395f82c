"""A day with the what-if choices made on it, and the plans that answer them."""

from dataclasses import dataclass, replace
from functools import cached_property

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import Plan, within_rounding
from engine.scenarios.assumptions import Case, assumptions_of, case_of
from engine.scenarios.reloading import with_reloading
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

    def with_day(self, day: Day) -> "Question":
        """With its what-ifs as they were once drawn, which a later release may draw otherwise."""
        question = replace(self)
        vars(question)["day"] = day
        return question

    @property
    def is_what_if(self) -> bool:
        """Whether the work or the stock differs from the files'."""
        return (self.day.stores, self.day.returns) != (self.uploaded.stores, self.uploaded.returns)


@dataclass(frozen=True)
class Scenario:
    name: str
    question: Question
    comparison: Comparison
    cases: tuple[Case, ...] = ()
    """The comparison under each fair assumption, its own first. Empty until all are solved."""

    @cached_property
    def reloading(self) -> Case | None:
        """The comparison if vans could reload, where they may not and it matters. Solved, or else packed."""
        if (packed := with_reloading(self.comparison)) is None:
            return None
        solved = (case for case in self.cases if case.assumptions == assumptions_of(packed.day))
        return next(solved, case_of(packed))

    @property
    def day(self) -> Day:
        return self.comparison.day

    @property
    def plans(self) -> dict[str, Plan]:
        return dict(self.comparison.plans)

    def best_plan(self, other: "Scenario", system: str) -> Plan:
        """Its own, or the other's if that is better and keeps this scenario's rules too."""
        choose = _best_of_two_answers if other.question == self.question else _best_with_borrowed
        return choose(self.day, self.plans[system], other.plans[system])

    def improved_by(self, other: "Scenario") -> "Scenario":
        plans = {system: self.best_plan(other, system) for system in self.plans}
        if all(plan is self.comparison.plans[system] for system, plan in plans.items()):
            return self
        return replace(self, comparison=Comparison(self.day, plans)).with_range_of(self)

    def with_range_of(self, earlier: "Scenario") -> "Scenario":
        """For the same question. A range holds only while the costs are those that it was found for."""
        is_same = case_of(self.comparison) == case_of(earlier.comparison)
        return replace(self, cases=earlier.cases if is_same else ())


def _best_of_two_answers(day: Day, own: Plan, rival: Plan) -> Plan:
    """To one question, so that either's bound holds, and either's full time counts."""
    is_better = (rival.rank, rival.stopped) < (own.rank, own.stopped) and not check_plan(day, rival)
    bounds = [plan.lower_bound for plan in (own, rival) if plan.lower_bound is not None]
    return _marked(rival if is_better else own, max(bounds, default=None), own.stopped and rival.stopped)


def _best_with_borrowed(day: Day, own: Plan, rival: Plan) -> Plan:
    """A partial plan's reasons, a bound, and having had its full time are true of its own question only."""
    if rival.rank >= own.rank or rival.unserved or rival.distance_source != own.distance_source:
        return own
    borrowed = replace(rival, sharing=own.sharing, lower_bound=None)
    return own if check_plan(day, borrowed) else _marked(borrowed, own.lower_bound, own.stopped)


def _marked(plan: Plan, bound: float | None, stopped: bool) -> Plan:
    if bound is not None and bound != plan.lower_bound:
        plan = replace(plan, lower_bound=within_rounding(bound, plan.cost))
    if plan.stopped != stopped:
        plan = replace(plan, efforts=tuple(replace(effort, stopped=stopped) for effort in plan.efforts))
    return plan
