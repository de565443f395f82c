"""Bring a sweep's points into line with the best plans known for their questions."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field

from engine.model.plan import Plan
from engine.scenarios.best_plans import Answer, BestPlans
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.runs import Point, Run, day_of, points_of


@dataclass
class RunAnswers:
    """The answer that each run of one question's sweeps stands for. Working out a run's day is slow."""

    known: dict[Run, Answer] = field(default_factory=dict)

    def of(self, question: Question, run: Run, best: BestPlans) -> Answer:
        if run not in self.known:
            self.known[run] = best.answer(day_of(question, run), run.sharing)
        return self.known[run]

    def restated(self, question: Question, points: Sequence[Point], best: BestPlans) -> list[Point]:
        """Update the points from the best plans known.

        The runs that measure the search's noise keep their own figures.
        """
        newer: dict[tuple[Run, str], Point] = {}
        for run in {point.run for point in points if self._is_outdated(question, point, best)}:
            answer = self.of(question, run, best)
            newer |= {(run, point.system): point for point in points_of(run, answer.day, answer.plans)}
        return [newer.get((point.run, point.system), point) for point in points]

    def _is_outdated(self, question: Question, point: Point, best: BestPlans) -> bool:
        plan = (
            self.of(question, point.run, best).plans.get(point.system) if point.run.exchanges_routes else None
        )
        figures = point.cost, point.unserved, point.lower_bound
        return plan is not None and (plan.cost, len(plan.unserved), plan.lower_bound) != figures


def with_shared_routes(
    question: Question, points: Sequence[Point], plans: Mapping[Run, Sequence[Plan]]
) -> list[Point]:
    """Return the points of the runs in `plans`, after those runs have exchanged their routes."""
    best, answers = BestPlans(forgets=False), RunAnswers()
    # Runs end in any order, and a sweep by iterations must repeat exactly.
    for run in sorted(plans, key=astuple):
        if run.exchanges_routes or not run.variant:
            best.keep(answers.of(question, run, best).day, plans[run])
    return answers.restated(question, [point for point in points if point.run in plans], best)


def in_line_with(scenario: Scenario, points: Sequence[Point]) -> list[Point]:
    """Give the points of the scenario's own question its figures. This is for points that come from elsewhere."""
    best = BestPlans()
    best.answer(scenario.day, scenario.question.sharing).plans = scenario.plans
    return RunAnswers().restated(scenario.question, points, best)
