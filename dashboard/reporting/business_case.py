"""The business case in sentences and tables: own vans or a carrier, how many vans to keep, and what could reverse it."""

from dashboard.reporting import wording
from dashboard.reporting.amounts import money
from dashboard.reporting.findings import USUAL_NOISE
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.savings import TODAY
from dashboard.reporting.tables import Row
from engine import Day
from engine.geo.districts import english_names
from engine.model.message import Message
from engine.model.plan import SYSTEMS
from engine.scenarios.business.case import OPTIONS, BusinessCase, Change, Options, cheapest
from engine.scenarios.pilot import Pilot

OPTION_NAMES = {
    **{system: wording.NAMES[system] for system in SYSTEMS},
    "carrier": Message("A carrier for every door"),
    "mixed": Message("One fleet, and a carrier where cheaper"),
}
FACTOR_NAMES = {
    "speed": Message("Driving speed"),
    "door": Message("Minutes at the door"),
    "wages": Message("Vans and wages"),
    "price": Message("The carrier's prices"),
    "volume": Message("Order volume"),
    "returns": Message("Returns"),
}


def option_name(option: str) -> str:
    return say(OPTION_NAMES[option])


def option_rows(day: Day, case: BusinessCase) -> list[Row]:
    """Return a row for each option that is known. The columns of the year appear once it is."""
    rows = []
    for name in (name for name in OPTIONS if name in case.today):
        point, year = case.today[name], case.years.get(name)
        row: Row = {
            _("Option"): option_name(name) + " ✓" * (name == case.best),
            _("¥ a day"): round(point.cost),
        }
        row |= {_("¥ a year"): int(round(year.cost, -3))} if year else {}
        row |= {_("¥ an order"): round(point.cost / len(day.orders), 2)} if day.orders else {}
        row |= {
            _("Vans"): point.vans,
            _("km"): round(point.distance_km),
            _("CO₂ (kg)"): round(point.distance_km * case.terms.co2_per_km),
            _("By carrier"): point.by_carrier,
        }
        rows.append(
            row | ({_("Unserved"): point.unserved} if any(p.unserved for p in case.today.values()) else {})
        )
    return rows


def about_the_table() -> str:
    return _(
        "Every cost includes replenishing the stores. Kilometres and CO₂ are for one day, and leave out the carrier's own."
    )


def about_the_best(case: BusinessCase) -> str:
    """Return what the cheapest option costs beside three fleets, or why no option is named."""
    if len(case.today) < len(OPTIONS):
        return ""
    if case.best is None:
        return _("The options do not serve as many stops, so their costs cannot be compared.")
    own, today = (case.costs[name] for name in (case.best, TODAY))
    if case.years:
        values = {"own": money(round(own, -3)), "today": money(round(today, -3))}
        text = _("It costs {own} a year, against {today} for three fleets.", **values)
    else:
        text = _(
            "It costs {own} a day, against {today} for three fleets.",
            own=money(own),
            today=money(today),
        )
    unserved = case.today[case.best].unserved
    left = _("Stops that no option can serve: {count:,}.", count=unserved) if unserved else ""
    return " ".join(filter(None, (text if case.best != TODAY else "", left)))


def about_the_break_even(day: Day, case: BusinessCase) -> str:
    if (factor := case.break_even) is None or not day.settings.parcel_price:
        return ""
    price = money(factor * day.settings.parcel_price)
    return _("A carrier for every door beats one fleet if a parcel costs less than {price}.", price=price)


def about_the_doors(case: BusinessCase) -> str:
    if (mixed := case.today.get("mixed")) is None:
        return ""
    return _(
        "At today's prices, it pays to send {carried:,} of {doors:,} doors by carrier.",
        carried=mixed.by_carrier,
        doors=mixed.orders + mixed.returns,
    )


def about_the_vans(case: BusinessCase) -> str:
    if not (case.years and case.best):
        return ""
    count = case.years[case.best].kept_vans
    if case.best == "mixed":
        return _n(
            "Keep {count:,} van. On busier days, hire more or use the carrier.",
            "Keep {count:,} vans. On busier days, hire more or use the carrier.",
            count=count,
        )
    return _n(
        "Keep {count:,} van, and hire more on days that need them.",
        "Keep {count:,} vans, and hire more on days that need them.",
        count=count,
    )


def about_the_payback(case: BusinessCase) -> str:
    if not (case.terms.one_off_cost and case.years):
        return ""
    cost = money(case.terms.one_off_cost)
    if (years := case.payback_years) is None:
        return _("Nothing is saved that could pay back the one-off cost of {cost}.", cost=cost)
    return _("The one-off cost of {cost} is paid back in {months:,.1f} months.", cost=cost, months=12 * years)


def findings(day: Day, case: BusinessCase) -> list[str]:
    """Return what follows the advice: the break-even price, the doors, the vans to keep and the payback."""
    sentences = (
        about_the_break_even(day, case),
        about_the_doors(case),
        about_the_vans(case),
        about_the_payback(case),
    )
    return [sentence for sentence in sentences if sentence and case.best]


def saving_of(options: Options, option: str) -> float:
    """Return what an option saves on a day, as a share of the cost of three fleets."""
    return 1 - options[option].cost / options[TODAY].cost if options[TODAY].cost else 0.0


def change_name(change: Change) -> str:
    factor, percent = change
    return f"{say(FACTOR_NAMES[factor])} {percent - 100:+}%".replace("-", "−")


def _winner(options: Options, advice: str) -> str:
    """Return the option to advise on a changed day. The search's noise neither unseats the advice nor justifies a mix."""
    costs = {name: point.cost for name, point in options.items()}
    near = {name: cost for name, cost in costs.items() if cost <= (1 + USUAL_NOISE) * min(costs.values())}
    simple = {name: cost for name, cost in near.items() if name != "mixed"}
    return advice if advice in simple else cheapest(simple or near)


def reversals(case: BusinessCase) -> dict[str, list[Change]]:
    """Return the options that would replace the advice, each with the changes under which it would."""
    found: dict[str, list[Change]] = {}
    if case.best:
        as_today = {case.best, _winner(case.today, case.best)}
        for change, options in case.sensitivities.items():
            if (winner := _winner(options, case.best)) not in as_today:
                found.setdefault(winner, []).append(change)
    return found


def about_the_risks(case: BusinessCase) -> list[str]:
    """Return how far the saving moves, and what would reverse the advice. Empty until some changes have been tried."""
    if not (case.best and case.sensitivities):
        return []
    worst = min(case.sensitivities, key=lambda change: saving_of(case.sensitivities[change], str(case.best)))
    first = _(
        "The worst change is “{change}”: a day then saves {share:.1%} of what three fleets cost.",
        share=saving_of(case.sensitivities[worst], case.best),
        change=change_name(worst),
    )
    return [first, *(about_the_reversals(case) or [_("None of these changes reverses the advice.")])]


def about_the_reversals(case: BusinessCase) -> list[str]:
    """Return a sentence for each option that some change would put ahead of the advice."""
    return [
        _(
            "“{option}” would do as well or better with: {changes}.",
            option=option_name(name),
            changes=_("; ").join(map(change_name, own)),
        )
        for name, own in reversals(case).items()
    ]


def sensitivity_rows(case: BusinessCase) -> list[Row]:
    advice = case.best
    return [
        {
            _("Change"): change_name(change),
            _("Saved of three fleets' cost"): f"{saving_of(options, advice):.1%}",
            _("Best option"): option_name(_winner(options, advice)),
        }
        for change, options in case.sensitivities.items()
        if advice
    ]


def about_the_year(case: BusinessCase) -> str:
    kinds = (
        _n("{days} day at {volume}%", "{days} days at {volume}%", days=each.days, volume=each.volume)
        for each in case.terms.year
    )
    return _(
        "The year has {kinds} of today's orders. A hired van costs {premium:.0%} more than a kept one.",
        kinds=_(", ").join(kinds),
        premium=case.terms.hire_premium,
    )


def district_names() -> dict[str, str]:
    """Return the districts' names in the current language, by their Chinese ones."""
    return {chinese: wording.district(chinese) for chinese in english_names()}


def about_the_pilot(day: Day, pilot: Pilot) -> str:
    stores = (store.name or store.id for store in day.stores if store.id in pilot.stores)
    part = _(", ").join((*map(wording.district, pilot.districts), *stores))
    return _("This is a pilot, for a part of the day alone: {part}.", part=part) if part else ""
