"""The option that is set against today's three fleets, and the three figures that sum it up.

The meeting's page, the slides, the report and the workbook all take these figures from here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from dashboard.reporting import business_case, recommendations
from dashboard.reporting.amounts import as_shown, difference, money, money_between
from dashboard.reporting.findings import WORKING_DAYS
from dashboard.reporting.language import _, _n
from dashboard.reporting.outlays import Outlay, plan_outlay, run_outlay
from dashboard.reporting.savings import TODAY
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.haste import is_rough
from engine.scenarios.scenario import Scenario


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Proposal:
    scenario: Scenario
    case: BusinessCase
    working_days: int = WORKING_DAYS
    past_savings: Sequence[float] = ()
    """What one fleet saved on real days, in yuan."""

    @property
    def title(self) -> str:
        return recommendations.recommendation(self.scenario, self.case)

    @property
    def is_advised(self) -> bool:
        return recommendations.advises_a_change(self.scenario, self.case)

    @property
    def is_comparable(self) -> bool:
        return bool(self.case.best) or self.scenario.comparison.serves_alike(TODAY)

    @property
    def option(self) -> str:
        """Return the cheapest of the five options, or one fleet if they have not been compared."""
        return self.case.best if self.case.best and self.case.best != TODAY else "integrated"

    @property
    def outlays(self) -> list[Outlay]:
        """Return the outlays of three fleets and of the proposed option."""
        names = TODAY, self.option
        if self.case.best:
            return [
                run_outlay(name, business_case.option_name(name), self.case.today[name]) for name in names
            ]
        return [plan_outlay(self.scenario.day, self.scenario.plans[name]) for name in names]

    def key_figures(self) -> list[KeyFigure]:
        """Return what the option changes in a year, for an order and in vans. If the work differs, no saving is claimed."""
        today, proposed = self.outlays
        if not self.is_comparable:
            return self._plain_figures()
        figures = [self._year()]
        if orders := len(self.scenario.day.orders):
            figures.append(
                KeyFigure(
                    _("Cost an order"),
                    _cost_change(*(self._exact_cost(each) / orders for each in (today, proposed))),
                )
            )
        return [*figures, KeyFigure(_("Vans"), _van_change(proposed.vans - today.vans))]

    def _exact_cost(self, outlay: Outlay) -> float:
        return (self.case.today[outlay.option] if self.case.best else self.scenario.plans[outlay.option]).cost

    def _year(self) -> KeyFigure:
        """Return the change in a year, from the best evidence there is. A rough result is not multiplied into a year."""
        (today, proposed), label = self.outlays, _("Cost a year")
        if is_rough(self.scenario.comparison):
            return KeyFigure(_("Cost a day"), _cost_change(today.cost, proposed.cost))
        if self.case.years:
            return KeyFigure(
                label, _cost_change(*(round(self.case.costs[each.option], -3) for each in (today, proposed)))
            )
        if self.past_savings and self.option == "integrated":
            daily, note = (
                as_shown(fmean(self.past_savings)),
                _("from {count:,} stored days", count=len(self.past_savings)),
            )
        else:
            daily, note = (
                difference(proposed.cost, today.cost),
                _n(
                    "if {count} working day is like this one",
                    "if {count} working days are like this one",
                    count=self.working_days,
                ),
            )
        return KeyFigure(label, _cost_change(daily * self.working_days, 0), note)

    def _plain_figures(self) -> list[KeyFigure]:
        one, three = (self.scenario.plans[system] for system in ("integrated", TODAY))
        pairs = {
            _("Cost with one fleet"): (money(one.cost), money(three.cost)),
            _("Vans"): (f"{one.vans:,}", f"{three.vans:,}"),
            _("Unserved"): (f"{len(one.unserved):,}", f"{len(three.unserved):,}"),
        }
        return [
            KeyFigure(label, own, _("three fleets: {value}", value=other))
            for label, (own, other) in pairs.items()
        ]


def _cost_change(before: float, after: float) -> str:
    if not (change := difference(before, after)):
        return _("the same")
    amount = money_between(before, after)
    return _("{amount} less", amount=amount) if change < 0 else _("{amount} more", amount=amount)


def _van_change(change: int) -> str:
    if not change:
        return _("the same")
    return _("{count:,} fewer", count=-change) if change < 0 else _("{amount} more", amount=f"{change:,}")
