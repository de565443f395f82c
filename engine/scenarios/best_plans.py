"""One best plan for each question, so that every page and slide gives the same answer to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from threading import RLock

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import SYSTEMS, Plan, within_rounding
from engine.scenarios.borrowing import with_better_fleets

MOST_STOPS = 60_000
"""The plans of the longest unused questions are dropped once all their days have more stops than this."""
FEWEST_QUESTIONS = 20


@dataclass(eq=False)
class Answer:
    day: Day
    sharing: bool
    plans: Mapping[str, Plan] = field(default_factory=dict)
    """By system. It is replaced and never changed, so other threads may read it."""

    @property
    def comparison(self) -> Comparison | None:
        plans = self.plans
        return Comparison(self.day, {s: plans[s] for s in SYSTEMS}) if len(plans) == len(SYSTEMS) else None


class BestPlans:
    """The best plan for each question about one day's files. It is safe to use from several threads."""

    def __init__(self, forgets: bool = True) -> None:
        """Start with no plans. With `forgets`, the plans of long unused questions are dropped to save memory."""
        self._forgets = forgets
        self._answers: list[Answer] = []
        """The last used comes last."""
        self._lock = RLock()

    def answer(self, day: Day, sharing: bool) -> Answer:
        """Return a question's answer, which has no plans until some are kept."""
        with self._lock:
            same = (each for each in reversed(self._answers) if each.sharing == sharing and each.day == day)
            own = next(same, None) or Answer(day, sharing)
            self._answers = [*(each for each in self._answers if each is not own), own]
            return own

    def keep(self, day: Day, plans: Iterable[Plan]) -> Answer:
        """Keep checked plans for one question, and exchange routes with every other question, both ways."""
        plans = list(plans)
        with self._lock:
            own = self.answer(day, plans[0].sharing)
            others = [each for each in self._answers[:-1] if each.plans]
            best = {p.system: better_answer(day, own.plans.get(p.system, p), p) for p in plans}
            own.plans = {**own.plans, **best}
            for other in (own, *others):
                _borrow(own, other)
            for other in others:
                _borrow(other, own)
            if self._forgets:
                self._forget_oldest()
            return own

    def starts(self, day: Day, sharing: bool, most: int = 3) -> list[Plan]:
        """Return the plans of the questions that are most like this one."""
        with self._lock:
            answered = [each for each in reversed(self._answers) if each.plans]
        answered.sort(key=lambda each: _differences(each.day, day) + (each.sharing != sharing))
        nearest = ([each.plans[system] for each in answered if system in each.plans] for system in SYSTEMS)
        return [plan for plans in nearest for plan in plans[:most]]

    def _forget_oldest(self) -> None:
        answered = [each for each in self._answers if each.plans]
        stops = sum(len(each.day.places) for each in answered)
        for oldest in answered[:-FEWEST_QUESTIONS]:
            if stops > MOST_STOPS:
                oldest.plans, stops = {}, stops - len(oldest.day.places)


def _borrow(taker: Answer, giver: Answer) -> None:
    plans = dict(taker.plans)
    for system, rival in ((system, rival) for system in plans for rival in giver.plans.values()):
        plans[system] = with_better_fleets(taker.day, plans[system], rival)
    taker.plans = plans


def _differences(first: Day, second: Day) -> float:
    """Measure how far two days differ.

    Each setting counts as one, and so does other stock. Other work counts by its share.
    """
    ours, theirs = first.settings.as_dict(), second.settings.as_dict()
    work = len(first.places.keys() ^ second.places.keys()) / len(first.places)
    fleet = sum(ours[name] != theirs[name] for name in ours) + (first.van_types != second.van_types)
    return fleet + (first.stores != second.stores) + work


def better_answer(day: Day, own: Plan, rival: Plan) -> Plan:
    """Return the better of two plans for one question. Either's bound holds for it, and either's full time counts."""
    if rival is own:
        return own
    ranks = [(plan.rank_on(day), plan.stopped) for plan in (rival, own)]
    is_better = ranks[0] < ranks[1] and not check_plan(day, rival)
    plan = with_better_fleets(day, *((rival, own) if is_better else (own, rival)))
    bounds = [each.lower_bound for each in (own, rival) if each.lower_bound is not None]
    if bounds and max(bounds) != plan.lower_bound:
        plan = replace(plan, lower_bound=within_rounding(max(bounds), plan.cost))
        if ranks[0] == ranks[1]:
            # The rival's proof has come further, so it is the one to show and to go on with.
            plan = replace(plan, efforts=rival.efforts)
    if plan.stopped != (stopped := own.stopped and rival.stopped):
        plan = replace(plan, efforts=tuple(replace(effort, stopped=stopped) for effort in plan.efforts))
    return plan
