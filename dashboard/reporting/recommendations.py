"""What a meeting is advised to do, as far as the figures bear it out."""

from dashboard.reporting import verdicts
from dashboard.reporting.findings import USUAL_NOISE
from dashboard.reporting.language import _, _n
from dashboard.reporting.savings import TODAY, least_saving
from engine import Comparison
from engine.model.message import Message
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.haste import is_rough
from engine.scenarios.scenario import Scenario

ACTIONS = {
    "three-stage": Message("Keep three fleets"),
    "two-stage": Message("Run two fleets"),
    "integrated": Message("Run one fleet"),
    "carrier": Message("Send every order and return by carrier"),
    "mixed": Message("Run one fleet, and use a carrier where that is cheaper"),
}


def recommendation(scenario: Scenario, case: BusinessCase | None = None) -> str:
    """Return the cheapest of the five options once they are known, or else what can be said of one fleet against three."""
    return (advice(scenario, case) if case else "") or _one_fleet_or_three(scenario)


def cheapest_option(case: BusinessCase, rivals_at_best: float = 1.0) -> str:
    """Return the advice with its saving, or nothing. At their best, three fleets cost this share of what the case says."""
    if case.best is None:
        return ""
    if case.best == TODAY:
        return _("{action}: no other option is cheaper.", action=ACTIONS[TODAY])
    share, action = _saving(case, case.best, rivals_at_best), ACTIONS[case.best]
    if share <= USUAL_NOISE:
        return _("The case is open: under some fair assumptions, three fleets do as well as any option.")
    amount = _("at least {share:.1%}", share=share) if rivals_at_best < 1 else f"{share:.1%}"
    if case.years:
        return _(
            "{action}: it saves {amount} of what three fleets cost in a year.", action=action, amount=amount
        )
    return _("{action}: it saves {amount} of what three fleets cost.", action=action, amount=amount)


def advice(scenario: Scenario, case: BusinessCase) -> str:
    """Return the cheapest option, with its saving under the least favourable of the fair assumptions."""
    text = cheapest_option(case, _rivals_at_best(scenario))
    if text and is_rough(scenario.comparison):
        text = _("Rough, as this day needs more time to plan. {finding}", finding=text)
    return _("Estimate: {finding}", finding=text) if text and scenario.day.estimated else text


def advises_a_change(scenario: Scenario, case: BusinessCase) -> bool:
    """Return whether some option beats three fleets beyond doubt, so that a pilot is worth asking for."""
    if is_rough(scenario.comparison):
        return False
    if case.best:
        return case.best != TODAY and _saving(case, case.best, _rivals_at_best(scenario)) > USUAL_NOISE
    return scenario.comparison.serves_alike(TODAY) and (least_saving(scenario) or 0) > USUAL_NOISE


def _saving(case: BusinessCase, option: str, rivals_at_best: float) -> float:
    return 1 - case.costs[option] / (rivals_at_best * case.costs[TODAY])


def _rivals_at_best(scenario: Scenario) -> float:
    """Return what three fleets cost under the assumptions that suit them best, as a share of their cost in view."""
    own, least = scenario.comparison.saving(TODAY), least_saving(scenario)
    return 1.0 if own is None or least is None or least >= 1 else (1 - own) / (1 - least)


def _one_fleet_or_three(scenario: Scenario) -> str:
    """Advise one fleet or three.

    Advice is given only on a finished comparison of the same work, and beyond the search's noise.
    """
    comparison = scenario.comparison
    shares = [share for case in scenario.cases if (share := case.savings[TODAY]) is not None]
    if len(shares) < 2 or is_rough(comparison) or not comparison.serves_alike(TODAY):
        return verdicts.headline(comparison)
    if min(shares) > USUAL_NOISE:
        text = _(
            "{action}: it saves {amount} of what three fleets cost.",
            action=ACTIONS["integrated"],
            amount=_("at least {share:.1%}", share=min(shares)),
        )
    elif max(shares) < -USUAL_NOISE:
        text = _("Keep three fleets: one would cost at least {share:.1%} more.", share=-max(shares))
    else:
        text = _("The case for one fleet is open: under some fair assumptions it saves nothing.")
    return _("Estimate: {finding}", finding=text) if scenario.day.estimated else text


def about_the_service(comparison: Comparison) -> str:
    own, other = (len(comparison.plans[system].unserved) for system in ("integrated", TODAY))
    if not (own or other):
        return _("One fleet serves every planned stop, as three fleets do.")
    return _n(
        "One fleet leaves {own:,} stop unserved, and three fleets leave {other:,}.",
        "One fleet leaves {own:,} stops unserved, and three fleets leave {other:,}.",
        own=own,
        other=other,
    )
