"""Why one system is cheaper: vans, kilometres and time, and how each fleet uses its shifts and its space."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from dashboard.reporting import verdicts, wording
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from engine import Comparison, Day, Plan
from engine.model.cost_parts import CostParts, cost_parts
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
    system: str
    is_total: bool = False


def pays_for_time(day: Day) -> bool:
    return any(van.pays_for_time for van in (*day.warehouse_vans, day.van(None)))


def uses_the_carrier(comparison: Comparison) -> bool:
    return any(plan.by_carrier for plan in comparison.plans.values())


def _change(day: Day, before: Plan, after: Plan) -> CostParts:
    return CostParts(*map(sub, cost_parts(day, after), cost_parts(day, before)))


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


def waterfall(comparison: Comparison) -> list[Step]:
    def total(plan: Plan) -> Step:
        return Step(wording.name(plan.system) + wording.left_unserved(plan), plan.cost, plan.system, True)

    plans = [comparison.plans[system] for system in reversed(SYSTEMS)]
    steps = [total(plans[0])]
    for before, after in pairwise(plans):
        vans, km, time, carrier = _change(comparison.day, before, after)
        labels = (
            _("Vans: {before} → {after}", before=before.vans, after=after.vans),
            _("km: {before:,.0f} → {after:,.0f}", before=before.distance_km, after=after.distance_km),
        )
        steps += [Step(labels[0], vans, after.system), Step(labels[1], km, after.system)]
        steps += [Step(_("Paid time"), time, after.system)] if pays_for_time(comparison.day) else []
        steps += [Step(_("Carrier"), carrier, after.system)] if uses_the_carrier(comparison) else []
        steps.append(total(after))
    return steps


def about_the_causes(comparison: Comparison) -> str:
    def part(change: float) -> str:
        if round(change, 2) == 0:
            return _("the same")
        amount = wording.money(abs(change))
        return _("{amount} less", amount=amount) if change < 0 else _("{amount} more", amount=amount)

    if not comparison.serves_alike("three-stage"):
        return _("These costs are not for the same work, as different stops are unserved.")
    change = _change(comparison.day, comparison.plans["three-stage"], comparison.plans["integrated"])
    parts = dict(zip(("vans", "km", "time", "carrier"), map(part, change), strict=True))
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


def about_the_use(comparison: Comparison) -> str:
    one, three = (
        _space_used(comparison.day, comparison.plans[system].routes)
        for system in ("integrated", "three-stage")
    )
    return _(
        "One fleet fills {one:.0%} of its vans' space; three fleets fill {three:.0%} of theirs.",
        one=one,
        three=three,
    )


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
                    _("Cost"): wording.money(sum(route.cost for route in routes)),
                }
            )
    return rows
