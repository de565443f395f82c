"""Why one system is cheaper: vans, kilometres and time, and how each fleet uses its shifts and its space."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dashboard.reporting import verdicts, wording
from dashboard.reporting.amounts import money, money_beside
from dashboard.reporting.language import _
from dashboard.reporting.outlays import Outlay, plan_outlay
from dashboard.reporting.tables import Row
from engine import Comparison, Day
from engine.model.cost_parts import cost_parts
from engine.model.message import Message
from engine.model.plan import FLEETS, SYSTEMS, Route, by_van
from engine.model.schedule import schedule

HOW_USE_IS_COUNTED = Message(
    "A shift is used from first leaving to last coming back. Space is used as far as each trip's fullest moment."
)


class Step(NamedTuple):
    """A bar of the waterfall: a system's cost, or a part of the way to it."""

    label: str
    amount: float
    option: str
    is_total: bool = False


def pays_for_time(day: Day) -> bool:
    return any(van.pays_for_time for van in (*day.warehouse_vans, day.van(None)))


def uses_the_carrier(comparison: Comparison) -> bool:
    return any(plan.by_carrier for plan in comparison.plans.values())


def cost_rows(comparison: Comparison) -> list[Row]:
    day, rows = comparison.day, []
    for system, plan in comparison.plans.items():
        vans, kilometres, time, carrier = (round(part, 2) for part in cost_parts(day, plan))
        rows.append(
            {_("Fleets"): wording.name(system), _("Vans (¥)"): vans, _("Kilometres (¥)"): kilometres}
            | ({_("Time (¥)"): time} if pays_for_time(day) else {})
            | ({_("Carrier (¥)"): carrier} if uses_the_carrier(comparison) else {})
            | {_("Cost (¥)"): round(plan.cost, 2)}
        )
    return rows


def system_outlays(comparison: Comparison) -> list[Outlay]:
    """Return the outlays of three fleets, two and one, in that order."""
    return [plan_outlay(comparison.day, comparison.plans[system]) for system in reversed(SYSTEMS)]


def waterfall(outlays: Sequence[Outlay]) -> list[Step]:
    """Return the steps from each outlay's cost to the next. Time and the carrier appear only where some outlay has them."""
    steps = [Step(outlays[0].label, outlays[0].cost, outlays[0].option, True)]
    for before, after in pairwise(outlays):
        labels = (
            _("Vans: {before} → {after}", before=before.vans, after=after.vans),
            _("km: {before:,.0f} → {after:,.0f}", before=before.km, after=after.km),
            any(each.parts.time for each in outlays) and _("Paid time"),
            any(each.parts.carrier for each in outlays) and _("Carrier"),
        )
        changes = zip(labels, after.change_from(before), strict=True)
        steps += [Step(label, change, after.option) for label, change in changes if label]
        steps.append(Step(after.label, after.cost, after.option, True))
    return steps


def about_the_causes(comparison: Comparison) -> str:
    def part(change: float) -> str:
        if not change:
            return _("the same")
        amount = money_beside(abs(change), three.cost)
        return _("{amount} less", amount=amount) if change < 0 else _("{amount} more", amount=amount)

    if not comparison.serves_alike("three-stage"):
        return _("These costs are not for the same work, as different stops are unserved.")
    three, _two, one = system_outlays(comparison)
    parts = dict(zip(("vans", "km", "time", "carrier"), map(part, one.change_from(three)), strict=True))
    if pays_for_time(comparison.day):
        text = _(
            "Against three fleets, one spends {vans} on vans, {km} on kilometres and {time} on time.", **parts
        )
    else:
        text = _("Against three fleets, one spends {vans} on vans and {km} on kilometres.", **parts)
    text += _(" It spends {carrier} on the carrier.", **parts) if uses_the_carrier(comparison) else ""
    return text + verdicts.unserved_by_both(comparison)


def _space_used(day: Day, routes: Sequence[Route]) -> float:
    peaks = sum(max(call.load for call in schedule(day, route)) for route in routes)
    return peaks / (sum(day.van(route.van_type).capacity for route in routes) or 1)


def _mix_text(mix: Counter[str | None]) -> str:
    return ", ".join(f"{count} × {name}" if name else str(count) for name, count in mix.items())


def fleet_rows(comparison: Comparison) -> list[Row]:
    day, rows = comparison.day, []
    for system in reversed(SYSTEMS):
        for fleet in FLEETS[system]:
            if not (routes := comparison.plans[system].routes_of(fleet)):
                continue
            vans = by_van(routes).values()
            calls = {id(route): schedule(day, route) for route in routes}
            minutes = sum(calls[id(trips[-1])][-1].arrival - calls[id(trips[0])][0].start for trips in vans)
            shifts = sum(day.van(trips[0].van_type).shift_minutes for trips in vans)
            mix = Counter(trips[0].van_type for trips in vans)
            rows.append(
                {
                    _("Fleets"): wording.name(system),
                    _("Work"): wording.fleet_name(fleet),
                    _("Vans"): _mix_text(mix) if day.van_types else len(vans),
                    _("Trips"): len(routes),
                    _("km"): round(sum(route.distance_km for route in routes)),
                    _("Shift used"): f"{minutes / shifts:.0%}",
                    _("Space used"): f"{_space_used(day, routes):.0%}",
                    _("Cost"): money(sum(route.cost for route in routes)),
                }
            )
    return rows
