"""How a fleet's routes were found and bounded, in plain words."""

from dashboard.reporting import verdicts, wording
from dashboard.reporting.amounts import money
from dashboard.reporting.language import _
from engine import Day, Plan, Progress
from engine.model.message import Message
from engine.model.plan import Effort

MOST_STOPS_TO_PROVE = 300


def may_be_proven(day: Day, plan: Plan) -> bool:
    """Whether more time for the proof could close the gap, or narrow it much."""
    has_tight_bound = day.settings.store_calls == 1 and not day.estimated
    has_tight_bound &= len(day.van_types) < 2 or day.settings.trips == 1
    has_tight_bound &= day.settings.carrier != "where-cheaper" and not plan.by_carrier
    return plan.status == "feasible" and has_tight_bound and len(day.places) <= MOST_STOPS_TO_PROVE


def about_the_progress(progress: Progress) -> Message:
    """Say which fleet is being proven, and how close the proof has come, once that is worth telling."""
    fleet, cost, bound = wording.NAMES[progress.fleet], progress.cost, progress.bound
    if not cost or not bound or (gap := cost / bound - 1) > verdicts.WIDEST_TELLING_GAP:
        return Message("Proving: {fleet}", fleet=fleet)
    return Message(
        "Proving: {fleet}. So far it is within {gap:.1f}% of the best possible.",
        fleet=fleet,
        gap=verdicts.gap_percent(gap),
    )


def about_the_effort(effort: Effort) -> list[str]:
    sentences = [
        _(
            "Found by {part}, with {count:,} search steps.",
            part=wording.name(effort.found_by),
            count=effort.iterations,
        )
    ]
    if effort.columns:
        sentences.append(
            _("Routes weighed as parts of a better plan (columns): {count:,}.", count=effort.columns)
        )
    if effort.cuts:
        sentences.append(_("Rules added that every real plan keeps (cuts): {count:,}.", count=effort.cuts))
    if effort.nodes:
        sentences.append(_("Cases examined one by one (nodes): {count:,}.", count=effort.nodes))
    return sentences


def about_the_bound(plan: Plan) -> str:
    if plan.lower_bound is None:
        return ""
    if plan.status == "optimal":
        return _("The bound has met the cost, so no plan that serves everything is cheaper.")
    return _(
        "No plan that serves everything costs less than {bound}. This one costs {cost}, and the best lies between.",
        bound=money(int(plan.lower_bound)),
        cost=money(plan.cost),
    )
