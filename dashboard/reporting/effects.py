"""What a change of the controls did, and what differs between two scenarios' inputs."""

from dashboard.reporting import day_facts, findings, wording
from dashboard.reporting.language import _, _n, say
from engine import Day, Plan
from engine.scenarios.borrowing import with_better_fleets
from engine.scenarios.scenario import Question, Scenario

OF_THE_ONLINE_FLEET = ("online_base", "online_matching")
"""These settings leave the integrated system as it is."""


def differing_inputs(first: Question, second: Question) -> dict[str, tuple[str, str]]:
    a, b = day_facts.inputs(first), day_facts.inputs(second)
    return {label: (a.get(label, "–"), b.get(label, "–")) for label in a | b if a.get(label) != b.get(label)}


def changed_inputs(before: Question, after: Question) -> str:
    """Return what the user changed, without what merely follows from it. Empty if no input differs."""
    return _(", ").join(_changes(before, after).values())


def _changes(before: Question, after: Question) -> dict[str, str]:
    differing = differing_inputs(before, after)
    consequences = (_("Day"), _("Pieces ordered"), _("Pieces in stock"), _("Simulated returns lie"))
    causes = {label: pair for label, pair in differing.items() if label not in consequences} or differing
    names = {_("Inventory sharing"): _("Sharing on") if after.sharing else _("Sharing off")}
    return {label: names.get(label) or f"{label} {old} → {new}" for label, (old, new) in causes.items()}


def about_the_change(before: Scenario, after: Scenario, blur: float) -> str:
    """Say what a change of the inputs did to the cost, and to whose. `blur` is the share that may be only the search."""
    if not (changes := _changes(before.question, after.question)):
        return ""
    spares_one_fleet = changes.keys() <= {say(wording.SETTING_NAMES[key]) for key in OF_THE_ONLINE_FLEET}
    pair = [each.plans["three-stage" if spares_one_fleet else "integrated"] for each in (before, after)]
    values = {"cause": _(", ").join(changes.values()), "effect": effect(pair[0], pair[1], blur)}
    text = (
        _("{cause}: for three fleets, {effect}.", **values)
        if spares_one_fleet
        else _("{cause}: for one fleet, {effect}.", **values)
    )
    return f"{text} {findings.about_rough_plans(*pair)}".rstrip()


def effect(before: Plan, after: Plan, blur: float) -> str:
    """Return the change in cost, followed by what it is made of: vans, kilometres, and the stops that are served."""
    is_exact = before.status == after.status == "optimal"
    parts = [findings.change(before.cost, after.cost, 0 if is_exact else blur)]
    if vans := after.vans - before.vans:
        parts.append(
            _n("{count:,} van more", "{count:,} vans more", count=vans)
            if vans > 0
            else _n("{count:,} van fewer", "{count:,} vans fewer", count=-vans)
        )
    if km := round(after.distance_km) - round(before.distance_km):
        parts.append(_("{km:,} km more", km=km) if km > 0 else _("{km:,} km less", km=-km))
    old, new = ([item.kind == "order" for item in plan.unserved] for plan in (before, after))
    if orders := sum(old) - sum(new):
        parts.append(
            _n("{count:,} more order served", "{count:,} more orders served", count=orders)
            if orders > 0
            else _n("{count:,} more order unserved", "{count:,} more orders unserved", count=-orders)
        )
    if others := len(old) - len(new) - orders:
        parts.append(
            _n("{count:,} other stop now served", "{count:,} other stops now served", count=others)
            if others > 0
            else _n("{count:,} other stop now unserved", "{count:,} other stops now unserved", count=-others)
        )
    if len(before.by_carrier) != len(after.by_carrier):
        counts = {"after": len(after.by_carrier), "before": len(before.by_carrier)}
        parts.append(
            _n(
                "{after:,} stop by carrier instead of {before:,}",
                "{after:,} stops by carrier instead of {before:,}",
                **counts,
            )
        )
    return _(", ").join(parts)


def about_the_stops(first: Day, second: Day) -> str:
    """Say how the stops of two days differ, or return "" if they are the same."""
    a, b = first.places, second.places
    counts = (
        len(a.keys() - b.keys()),
        len(b.keys() - a.keys()),
        sum(a[key] != b[key] for key in a.keys() & b.keys()),
    )
    text = _(
        "Stops only in the first: {first:,}. Only in the second: {second:,}. In both, with other figures: {both:,}.",
        first=counts[0],
        second=counts[1],
        both=counts[2],
    )
    return text if any(counts) else ""


def is_only_the_search(first: Scenario, second: Scenario) -> bool:
    """Whether the dearer one could have had the other's integrated plan."""
    cheaper, dearer = sorted((first, second), key=lambda each: each.plans["integrated"].cost)
    least, own = (each.plans["integrated"].cost for each in (cheaper, dearer))
    borrowed = with_better_fleets(dearer.day, dearer.plans["integrated"], cheaper.plans["integrated"])
    return least < own and borrowed.cost == least
