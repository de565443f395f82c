"""What every export is made from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from dashboard.reporting.findings import WORKING_DAYS
from dashboard.reporting.language import _
from dashboard.reporting.tables import SHIFT_START
from engine import Day, Plan
from engine.geo.roads.streets import Streets
from engine.model.plan import Route
from engine.scenarios.scenario import Scenario
from engine.scenarios.sweeps.runs import Point


@dataclass(frozen=True)
class Handout:
    scenario: Scenario
    system: str = "integrated"
    start: int = SHIFT_START
    working_days: int = WORKING_DAYS
    points: Sequence[Point] = ()
    streets: Streets = field(default_factory=dict)

    @property
    def day(self) -> Day:
        return self.scenario.day

    @property
    def plan(self) -> Plan:
        return self.scenario.plans[self.system]

    @property
    def caution(self) -> str:
        """For whoever might take a what-if for today's work. Empty if it is today's work."""
        if not self.scenario.question.is_what_if:
            return ""
        return _(
            "This is a what-if: its returns or stock differ from today's files. Simulated returns are left off the driver sheets."
        )

    def real_routes(self) -> dict[int, Route]:
        """By van number, without simulated returns, and without the vans that had nothing else."""
        if self.day.estimated:
            return {}  # they lead to made-up points
        routes = (
            replace(r, stops=tuple(stop for stop in r.stops if not stop.simulated)) for r in self.plan.routes
        )
        return {number: route for number, route in enumerate(routes, 1) if route.stops}
