"""The case for a proposal, with one finding for each of a board's questions. The slides and the report tell it alike."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting import business_case, carrier, recommendations, savings, tables, verdicts, wording
from dashboard.reporting.amounts import money_between
from dashboard.reporting.language import _, say
from dashboard.reporting.proposal import Proposal
from dashboard.reporting.savings import TODAY
from dashboard.reporting.tables import Row
from engine import Day
from engine.geo.districts import districts_at
from engine.model.message import Message
from engine.model.plan import SYSTEMS
from engine.model.travel import points_of
from engine.scenarios.sweeps.runs import Point

SOURCES = (
    Message("The largest saving is on vans."),
    Message("The largest saving is on kilometres."),
    Message("The largest saving is on paid time."),
    Message("The largest saving is on the carrier."),
)
"""In the order of `CostParts`."""


class NextStep(NamedTuple):
    heading: str
    text: str


def qualifiers(proposal: Proposal) -> list[str]:
    """Return what must be said beside the recommendation, as it could mislead without."""
    scenario, comparison = proposal.scenario, proposal.scenario.comparison
    has_unserved = any(plan.unserved for plan in comparison.plans.values())
    sentences = (
        has_unserved
        and proposal.title != verdicts.headline(comparison)
        and recommendations.about_the_service(comparison),
        savings.about_reloading(scenario),
        (proposal.case.best or carrier.about_the_systems(comparison))
        and carrier.about_the_prices(scenario.day),
    )
    return [sentence for sentence in sentences if sentence]


def about_the_options(proposal: Proposal) -> str:
    """Return how close the second cheapest option comes."""
    case, comparison = proposal.case, proposal.scenario.comparison
    if not (case.best or all(map(comparison.serves_alike, comparison.plans))):
        return _("These costs are not for the same work, as different stops are unserved.")
    costs = case.costs or {system: plan.cost for system, plan in comparison.plans.items()}
    best = case.best or min(costs, key=costs.__getitem__)
    second = min((name for name in costs if name != best), key=costs.__getitem__)
    option = business_case.option_name(second)
    if case.years:
        amount = money_between(round(costs[best], -3), round(costs[second], -3))
        return _(
            "The next best option, “{option}”, costs {amount} a year more.", option=option, amount=amount
        )
    amount = money_between(costs[best], costs[second])
    return _("The next best option, “{option}”, costs {amount} a day more.", option=option, amount=amount)


def option_rows(proposal: Proposal) -> list[Row]:
    if proposal.case.best:
        return business_case.option_rows(proposal.scenario.day, proposal.case)
    rows = reversed(tables.system_rows(proposal.scenario.comparison))
    method = _("One fleet saves, of this cost"), _("How good")
    return [{header: value for header, value in row.items() if header not in method} for row in rows]


def about_the_routes(proposal: Proposal) -> str:
    one, three = (proposal.scenario.plans[system].distance_km for system in ("integrated", TODAY))
    if one < three and proposal.option not in SYSTEMS:
        return _(
            "Even with its own vans alone, one fleet drives {share:.0%} less than three.",
            share=1 - one / three,
        )
    if one < three:
        return _("One fleet drives {share:.0%} less than three fleets.", share=1 - one / three)
    return _("One fleet drives no less than three fleets.")


def about_the_money(proposal: Proposal) -> str:
    """Return the part of the cost that falls most."""
    today, proposed = proposal.outlays
    if not proposal.is_comparable or proposed.cost >= today.cost:
        return _("This is where the two costs differ.")
    changes = proposed.change_from(today)
    return say(SOURCES[changes.index(min(changes))])


def about_sharing_and_returns(points: Sequence[Point]) -> str:
    """Say whether one fleet's lead holds at every return rate, where the sweep's plans all serve everything."""
    swept = [point for point in points if point.analysis == "return-rate"]
    one, three = ({p.value: p.cost for p in swept if p.system == system} for system in ("integrated", TODAY))
    is_comparable = len(one) > 1 and one.keys() == three.keys() and not any(p.unserved for p in swept)
    if is_comparable and all(one[rate] < three[rate] for rate in one):
        return _("One fleet costs less than three at every return rate.")
    return _("Stock sharing and returns change what one fleet costs.")


def about_the_risks(proposal: Proposal) -> str:
    """Return what could reverse the advice. Empty if nothing has been tried."""
    case = proposal.case
    if not (case.best and case.sensitivities):
        worst = savings.least_favourable(proposal.scenario)
        return _("One fleet does worst in this case: {case}.", case=savings.case_name(worst)) if worst else ""
    counts = {
        "count": sum(map(len, business_case.reversals(case).values())),
        "total": len(case.sensitivities),
    }
    if counts["count"]:
        return _(
            "Another option does as well under {count} of the {total} changes that were tried.", **counts
        )
    return _("None of the {total} changes that were tried reverses the advice.", total=counts["total"])


def risk_rows(proposal: Proposal) -> list[Row]:
    return business_case.sensitivity_rows(proposal.case) or savings.case_rows(proposal.scenario)


def pilot_district(day: Day) -> str | None:
    """Return the district with the most orders among those that have a store, by its Chinese name."""
    with_stores = set(districts_at(points_of(day.stores))) & business_case.district_names().keys()
    orders = Counter(each for each in districts_at(points_of(day.orders)) if each in with_stores)
    return max(sorted(orders), key=orders.__getitem__, default=None)


def decision(proposal: Proposal) -> str:
    """Return what the meeting is asked to decide."""
    if not proposal.is_advised:
        return _("We ask for a further check before any change.")
    if not proposal.scenario.question.pilot.is_whole_day:
        return _("We ask you to approve this pilot.")
    if district := pilot_district(proposal.scenario.day):
        return _("We ask you to approve a pilot in {district}.", district=wording.district(district))
    return _("We ask you to approve a pilot with a few stores.")


def next_steps(proposal: Proposal) -> list[NextStep]:
    case, day = proposal.case, proposal.scenario.day
    check = NextStep(
        _("Check"), _("Repeat the comparison on more days, beside the routes that were really driven.")
    )
    is_assumed = case.best and carrier.about_the_prices(day)
    quote = (
        [NextStep(_("Get a quote"), _("Ask a carrier for its prices, and enter them."))] if is_assumed else []
    )
    if not proposal.is_advised:
        return [
            check,
            *quote,
            NextStep(_("Meet again"), _("Decide once the comparison gives a clear answer.")),
        ]
    roll_out = " ".join(
        filter(None, (business_case.about_the_vans(case), business_case.about_the_payback(case)))
    )
    return [
        check,
        *quote,
        NextStep(_("Pilot"), _about_the_pilot(proposal)),
        NextStep(_("Extend"), roll_out or _("Move the other stores over if the pilot bears the saving out.")),
    ]


def _about_the_pilot(proposal: Proposal) -> str:
    day = proposal.scenario.day
    measure = _("Measure its cost and its late stops.")
    if not (proposal.scenario.question.pilot.is_whole_day and (district := pilot_district(day))):
        return measure
    stores, orders = (districts_at(points_of(places)).count(district) for places in (day.stores, day.orders))
    size = _("Start in that district: {counts}.", counts=wording.counts(stores=stores, orders=orders))
    return _("{first} {second}", first=size, second=measure)
