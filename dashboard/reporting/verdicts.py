"""What one fleet saves against three, and how good a plan is, each in a sentence."""

import math

from dashboard.reporting.amounts import money, money_between
from dashboard.reporting.language import _
from engine import Comparison, Day, Plan
from engine.scenarios.haste import is_rough

WIDEST_TELLING_GAP = 0.25
"""A bound further off than this says more about the bound than about the plan."""
LEAST_SAVING = 0.0005
"""Any less would print as 0.0%."""


def gap_percent(gap: float) -> float:
    """Return a proven gap in per cent, rounded up to a tenth, so that the claim stays true."""
    return math.ceil(gap * 1000 - 1e-9) / 10


def quality(day: Day, plan: Plan) -> str:
    if day.estimated:
        return _("an estimate")
    if plan.status == "optimal":
        return _("proven best")
    if plan.gap is not None and plan.gap <= WIDEST_TELLING_GAP:
        return _("within {gap:.1f}% of the best possible", gap=gap_percent(plan.gap))
    return (
        _("best found in {seconds:.0f} s", seconds=max(1, plan.seconds)) if plan.efforts else _("best found")
    )


def headline(comparison: Comparison) -> str:
    finding = bare_headline(comparison)
    if comparison.stopped:
        return _("Rough, as planning was stopped early. {finding}", finding=finding)
    if is_rough(comparison):
        return _("Rough, as this day needs more time to plan. {finding}", finding=finding)
    return finding


def bare_headline(comparison: Comparison) -> str:
    """Return the headline without its warning about the time that planning had."""
    finding = _finding(comparison) + unserved_by_both(comparison)
    return _("Estimate: {finding}", finding=finding) if comparison.day.estimated else finding


def unserved_by_both(comparison: Comparison) -> str:
    """Say how many stops both systems leave unserved, or return ""."""
    count = len(comparison.plans["integrated"].unserved) if comparison.serves_alike("three-stage") else 0
    return _(" Stops that both leave unserved: {count:,}.", count=count) if count else ""


def _finding(comparison: Comparison) -> str:
    integrated, today = comparison.plans["integrated"], comparison.plans["three-stage"]
    saving = comparison.saving("three-stage")
    if not comparison.serves_alike("three-stage"):
        return _(
            "The costs cannot be compared, as the unserved stops are not the same ones: {own} with one fleet and {other} with three.",
            own=len(integrated.unserved),
            other=len(today.unserved),
        )
    if not saving or abs(saving) < LEAST_SAVING:
        return _("One fleet costs about the same as three fleets: {cost} a day.", cost=money(today.cost))
    values = {
        "amount": money_between(today.cost, integrated.cost),
        "share": abs(saving),
        "base": money(today.cost),
    }
    if saving < 0:
        return _(
            "One fleet costs {amount} a day more: {share:.1%} above the {base} of three fleets.",
            **values,
        )
    return _("One fleet saves {amount} a day: {share:.1%} of the {base} that three fleets cost.", **values)


def guarantee(comparison: Comparison) -> str:
    """State the saving that the bounds prove, or return "" if they prove none."""
    if (saving := comparison.guaranteed_saving("three-stage")) is None:
        return ""
    return _(
        "One fleet saves at least {share:.1f}%, however well three fleets are routed.",
        share=math.floor(saving * 1000) / 10,
    )
