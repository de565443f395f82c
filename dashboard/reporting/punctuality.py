"""What the simulation says of a day's plans, and what windows and a safety margin cost."""

from collections.abc import Iterable, Mapping

from dashboard.reporting import findings, wording
from dashboard.reporting.amounts import money
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from engine import Comparison, Day, Plan
from engine.model.schedule import schedule
from engine.scenarios.punctuality import DAYS, Punctuality, Variation, simulate

LIKELY = 0.25
"""A van that overruns on so many of the days is likely to."""
WORTH_LISTING = 0.02
MOST_LISTED = 15


def simulated(comparison: Comparison, variation: Variation) -> dict[str, Punctuality]:
    return {system: simulate(comparison.day, plan, variation) for system, plan in comparison.plans.items()}


def _share(result: Punctuality) -> str:
    """Write the share of stops on time, without rounding it up to 100%."""
    share = result.on_time
    return "–" if share is None else f"{share if share == 1 else min(share, 0.999):.1%}"


def _likely(result: Punctuality) -> int:
    return sum(risk.chance >= LIKELY for risk in result.vans.values())


def about_punctuality(results: Mapping[str, Punctuality]) -> str:
    own, other = results["integrated"], results["three-stage"]
    vans = _(
        "Vans that overrun their shift on an average simulated day: {own:.1f} with one fleet, {other:.1f} with three.",
        own=own.overruns,
        other=other.overruns,
    )
    stops = _(
        "In a simulation, one fleet keeps {own} of its windows, and three fleets keep {other}.",
        own=_share(own),
        other=_share(other),
    )
    return vans if own.on_time is None else f"{stops} {vans}"


def about_the_simulation(variation: Variation) -> str:
    return _(
        "This is a simulation of {days} days, on assumptions that were not measured: a day's traffic varies by {traffic:.0%}, each drive by a further {legs:.0%}, and each stop by {service:.0%} (standard deviations).",
        days=DAYS,
        **vars(variation),
    )


def system_rows(comparison: Comparison, results: Mapping[str, Punctuality]) -> list[Row]:
    return [
        {_("Fleets"): wording.name(system) + wording.left_unserved(comparison.plans[system])}
        | ({_("Windows kept"): _share(result)} if comparison.day.names_windows else {})
        | {
            _("Vans"): len(result.vans),
            _("Overrun on an average day"): round(result.overruns, 1),
            _("Overrun on one day in four, or more"): _likely(result),
        }
        for system, result in results.items()
    ]


def van_rows(plan: Plan, result: Punctuality) -> list[Row]:
    ranked = sorted(result.vans.items(), key=lambda each: -each[1].chance)
    return [
        {
            _("Van"): wording.van_title(number, plan.by_van[number]),
            _("Chance of overrunning"): f"{risk.chance:.0%}",
            _("Minutes late, when it is"): round(risk.minutes),
        }
        for number, risk in ranked[:MOST_LISTED]
        if risk.chance >= WORTH_LISTING
    ]


def stop_rows(day: Day, plan: Plan, result: Punctuality) -> list[Row]:
    ranked, vans, rows = sorted(result.stops.items(), key=lambda each: -each[1].chance), plan.by_van, []
    for (number, key), risk in ranked[:MOST_LISTED]:
        if risk.chance >= WORTH_LISTING:
            calls = (call for route in vans[number] for call in schedule(day, route) if call.stop)
            arrival = max(call.arrival for call in calls if call.place.key == key)
            rows.append(
                {
                    _("Van"): number,
                    _("Place"): f"{wording.name(key[0])} {wording.title(day.places[key])}",
                    _("Arrival"): wording.clock(arrival),
                    _("Window"): wording.window(day, day.places[key]),
                    _("Chance of being late"): f"{risk.chance:.0%}",
                    _("Minutes late, when it is"): round(risk.minutes),
                }
            )
    return rows


def margin_rows(comparisons: Iterable[Comparison], variation: Variation) -> list[Row]:
    """Return a row for each system and safety margin, by rising margin."""
    ranked = sorted(comparisons, key=lambda each: each.day.settings.safety_minutes)
    return [
        {
            _("Fleets"): wording.name(system),
            _("Safety margin (minutes)"): each.day.settings.safety_minutes,
            _("Cost (¥)"): round(plan.cost),
            _("Vans"): plan.vans,
            _("Unserved"): len(plan.unserved),
        }
        | ({_("Windows kept"): _share(result)} if each.day.names_windows else {})
        | {_("Overrun on an average day"): round(result.overruns, 1)}
        for system in ranked[0].plans
        for each in ranked
        for plan in [each.plans[system]]
        for result in [simulate(each.day, plan, variation)]
    ]


def window_cost_rows(off: Comparison, on: Comparison) -> list[Row]:
    def cost(plan: Plan) -> str:
        return money(plan.cost) + wording.left_unserved(plan)

    return [
        {
            _("Fleets"): wording.name(system),
            _("Cost without windows"): cost(free),
            _("Cost with them"): cost(on.plans[system]),
            _("Vans without windows"): free.vans,
            _("Vans with them"): on.plans[system].vans,
        }
        for system, free in off.plans.items()
    ]


def about_window_cost(off: Comparison, on: Comparison, blur: float) -> str:
    """Say what the windows cost. `blur` is the share of a cost that may be the search's noise."""
    own, other = (
        findings.change(off.plans[system].cost, on.plans[system].cost, blur)
        for system in ("integrated", "three-stage")
    )
    text = _(
        "Cost with windows, against none. One fleet: {own}. Three fleets: {other}.", own=own, other=other
    )
    savings = off.saving("three-stage"), on.saving("three-stage")
    differ = any(
        {i.key for i in off.plans[s].unserved} != {i.key for i in on.plans[s].unserved} for s in on.plans
    )
    notes = (
        None not in savings
        and _(
            "The saving is {off:.1%} of three fleets' cost without them, and {on:.1%} with them.",
            off=savings[0],
            on=savings[1],
        ),
        differ and _("The two costs are for different work."),
        findings.about_rough_plans(*off.plans.values(), *on.plans.values()),
    )
    return " ".join([text, *(note for note in notes if note)])


def is_timed(day: Day) -> bool:
    return day.names_windows or day.settings.safety_minutes > 0
