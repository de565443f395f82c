"""What a meeting is advised to do, as far as the figures bear it out."""

from dashboard.reporting import wording
from dashboard.reporting.findings import USUAL_NOISE
from dashboard.reporting.language import _
from dashboard.reporting.savings import TODAY
from engine import Comparison
from engine.scenarios.haste import is_rough
from engine.scenarios.scenario import Scenario


def recommendation(scenario: Scenario) -> str:
    """Advice is given only on a finished comparison of the same work, and beyond the search's noise."""
    comparison = scenario.comparison
    shares = [share for case in scenario.cases if (share := case.savings[TODAY]) is not None]
    if len(shares) < 2 or is_rough(comparison) or not comparison.serves_alike(TODAY):
        return wording.headline(comparison)
    span = {"low": min(map(abs, shares)), "high": max(map(abs, shares))}
    if min(shares) > USUAL_NOISE:
        advice = _("Run one fleet: it saves {low:.1%} to {high:.1%} of what three fleets cost.", **span)
    elif max(shares) < -USUAL_NOISE:
        advice = _("Keep three fleets: one would cost {low:.1%} to {high:.1%} more.", **span)
    else:
        advice = _("The case for one fleet is open: under some fair assumptions it saves nothing.")
    return _("Estimate: {finding}", finding=advice) if scenario.day.estimated else advice


def about_the_service(comparison: Comparison) -> str:
    own, other = (len(comparison.plans[system].unserved) for system in ("integrated", TODAY))
    if not (own or other):
        return _("One fleet serves every planned stop, as three fleets do.")
    return _(
        "One fleet leaves {own:,} stops unserved, and three fleets leave {other:,}.", own=own, other=other
    )
