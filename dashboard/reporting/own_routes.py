"""The company's own routes, beside the planned ones."""

from typing import TYPE_CHECKING

from dashboard.reporting import verdicts, wording
from dashboard.reporting.amounts import money, money_between
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.tables import Row
from engine import Plan

if TYPE_CHECKING:
    from engine.dispatch.own_routes import OwnRoutes


def summary(own: "OwnRoutes") -> str:
    return _(
        "Your routes, read as {system}: {figures}",
        system=wording.name(own.plan.system),
        figures=wording.figures(own.plan),
    )


def verdict(own: "OwnRoutes") -> str:
    return (
        _("Rules that they break: {count:,}", count=len(own.faults))
        if own.faults
        else _("They keep every rule.")
    )


def against(own: "OwnRoutes", plan: Plan) -> str:
    """Say what one fleet saves against the user's routes.

    Routes that break a limit may be cheaper than any that keep it.
    """
    if {item.key for item in own.plan.unserved} != {item.key for item in plan.unserved}:
        return _n(
            "Your routes leave {own:,} stop unserved and one fleet {other:,}, not the same ones, so the costs cannot be compared.",
            "Your routes leave {own:,} stops unserved and one fleet {other:,}, not the same ones, so the costs cannot be compared.",
            own=len(own.plan.unserved),
            other=len(plan.unserved),
        )
    saved = own.plan.cost - plan.cost
    share = abs(saved) / (own.plan.cost or 1)
    values = {"amount": money_between(own.plan.cost, plan.cost), "share": share, "base": money(own.plan.cost)}
    if share < verdicts.LEAST_SAVING:
        return _("One fleet costs about the same as your routes: {base}.", **values)
    if saved > 0:
        return _("One fleet saves {amount}: {share:.1%} of the {base} that your routes cost.", **values)
    return _("One fleet costs {amount} more: {share:.1%} above the {base} of your routes.", **values)


def fault_rows(own: "OwnRoutes") -> list[Row]:
    return [{_("Broken rule"): say(fault)} for fault in own.faults]
