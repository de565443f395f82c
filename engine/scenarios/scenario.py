"""A day with the what-if choices made on it, and the plans that answer them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import Plan
from engine.scenarios.assumptions import Case, assumptions_of, case_of, days_to_try
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.pilot import Pilot, part_of
from engine.scenarios.reloading import with_reloading
from engine.scenarios.stock_levels import with_stock_level
from engine.scenarios.whatif import with_return_rate


@dataclass(frozen=True)
class Question:
    uploaded: Day
    """With the settings in force, but before the what-ifs."""
    sharing: bool = False
    return_rate: float | None = None
    """None for the files' own."""
    stock_level: str = "uploaded"
    pilot: Pilot = Pilot()

    @cached_property
    def day(self) -> Day:
        day = with_stock_level(part_of(self.uploaded, self.pilot), self.stock_level)
        return day if self.return_rate is None else with_return_rate(day, self.return_rate)

    def with_day(self, day: Day) -> "Question":
        """Return the question with its what-ifs as they were once drawn, which a later release may draw otherwise."""
        question = replace(self)
        vars(question)["day"] = day
        return question

    @property
    def is_what_if(self) -> bool:
        """Whether the work or the stock differs from the files'."""
        day, files = self.day, self.uploaded
        return (day.stores, day.orders, day.returns) != (files.stores, files.orders, files.returns)


@dataclass(frozen=True)
class Scenario:
    name: str
    question: Question
    comparison: Comparison
    cases: tuple[Case, ...] = ()
    """The comparison under each fair assumption, its own first. Empty until all are solved."""

    @cached_property
    def reloading(self) -> Case | None:
        """Return the comparison if vans could reload, where they may not and it matters.

        It is a solved one, or else packed.
        """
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

    def with_range(self, solved: Iterable[Comparison], best: BestPlans | None = None) -> "Scenario":
        """Return the scenario with its range.

        `solved` has a comparison for each of `days_to_try`. Each may improve the others, and this one.
        """
        best, solved = best or BestPlans(), list(solved)
        for comparison in solved:
            best.keep(comparison.day, comparison.plans.values())
        return replace(self, cases=tuple(map(case_of, solved))).restated(best)

    def restated(self, best: BestPlans) -> "Scenario":
        """Return the scenario with the best plans known for its question and its range.

        A range whose other cases have no plans there holds only while its own costs stay.
        """
        known = best.answer(self.day, self.question.sharing).comparison
        is_same = known is None or all(plan is self.comparison.plans[s] for s, plan in known.plans.items())
        comparison = self.comparison if is_same or known is None else Comparison(self.day, known.plans)
        days = days_to_try(self.day)[1:] if self.cases else []
        others = [each for day in days if (each := best.answer(day, self.question.sharing).comparison)]
        if self.cases and len(others) == len(days):
            cases = tuple(map(case_of, (comparison, *others)))
        else:
            cases = self.cases if case_of(comparison) == case_of(self.comparison) else ()
        return self if is_same and cases == self.cases else replace(self, comparison=comparison, cases=cases)
