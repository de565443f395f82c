"""What the results say, in a sentence or two each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from dashboard.reporting import wording
from dashboard.reporting.amounts import difference, money, money_between
from dashboard.reporting.language import _, _n
from engine.model.message import listed
from engine.model.place import total_goods
from engine.model.plan import Plan, pieces_given
from engine.scenarios.haste import is_hasty
from engine.scenarios.scenario import Scenario
from engine.scenarios.sweeps.runs import ANALYSES, Point, noise, repeated_runs

USUAL_NOISE = 0.01
"""Until it is measured on the day itself: a little more than seeds differ by on large days."""
HASTY_EXCESS = 0.1
"""More than a van too many would explain."""
MOST_NAMES, LETTERS_OF_NAMES = 12, 120
"""In a sentence that has to fit a slide."""
WORKING_DAYS = 300
EVEN_STEPS = 0.2
"""Steps within this share of their middle are “about” that much."""


def change(before: float, after: float, blur: float) -> str:
    """Return a difference in cost, in words. `blur` is the share of it that may be only the search."""
    share = abs(after - before) / (before or 1)
    if not difference(before, after):
        return _("no change in cost")
    values = {"amount": money_between(before, after), "share": share}
    text = (
        _("{amount} a day more ({share:.1%})", **values)
        if after > before
        else _("{amount} a day less ({share:.1%})", **values)
    )
    return _("{change}, which is within the search's noise", change=text) if share <= blur else text


def about_rough_plans(*plans: Plan) -> str:
    """Warn that a difference rests on a hasty or stopped plan, or return "" if all had their time."""
    if any(plan.stopped for plan in plans):
        return _("One of the two was stopped early.")
    return _("One of the two had too little time to plan.") if any(map(is_hasty, plans)) else ""


def blur_of(points: Sequence[Point]) -> float:
    return USUAL_NOISE if (measured := noise(points)) is None else measured


def _effect(before: Point, after: Point, blur: float) -> str:
    if before.unserved or after.unserved:
        return _n(
            "{after} stop unserved against {before}, so the costs are not compared",
            "{after} stops unserved against {before}, so the costs are not compared",
            after=after.unserved,
            before=before.unserved,
        )
    is_exact = all(
        point.lower_bound is not None and point.lower_bound >= point.cost - 1e-5 for point in (before, after)
    )
    text = change(before.cost, after.cost, 0 if is_exact else blur)
    counts = {"after": after.by_carrier, "before": before.by_carrier}
    return text + (
        _n(
            ", and {after:,} stop by carrier against {before:,}",
            ", and {after:,} stops by carrier against {before:,}",
            **counts,
        )
        if any(counts.values())
        else ""
    )


def about_store_stock(scenario: Scenario) -> Iterator[str]:
    plan, stores = scenario.plans["integrated"], scenario.day.stores
    if scenario.day.by_product:
        if short := total_goods(scenario.day.orders) - total_goods(stores):
            yield _("Products of which more is ordered than the stores hold: {count:,}.", count=len(short))
        return
    given = pieces_given(plan.stops)
    emptied = [store.name or store.id for store in stores if 0 < store.stock == given[store.id]]
    empty = sum(not store.stock for store in stores) if scenario.day.orders else 0
    if emptied:
        fitting = max(1, sum(letters <= LETTERS_OF_NAMES for letters in accumulate(map(len, emptied))))
        names = listed(emptied, min(fitting, MOST_NAMES))
        yield _("Stores that run out of stock ({count}): {names}.", count=len(emptied), names=names)
    if empty:
        yield _("Stores that have no stock to begin with: {count}.", count=empty)
    if given and not (emptied or empty or any(item.kind == "order" for item in plan.unserved)):
        yield _("No store runs out of stock.")


def about_sweep(analysis: str, points: Sequence[Point]) -> list[str]:
    """Return an analysis's findings, or none until enough of it has run."""
    # A stored scenario may hold a run twice, and is opened whole.
    own = list({(p.run, p.system): p for p in points if p.analysis == analysis}.values())
    if analysis == "stock":
        return _about_stock({(point.value, point.sharing): point for point in own}, blur_of(points))
    integrated = sorted((p for p in own if p.system == "integrated"), key=lambda point: point.run.number)
    if analysis == "fleet-size":
        return [
            s for group in by_van_type(integrated).values() for s in _about_fleet_size(group, blur_of(points))
        ]
    if len(integrated) < 2:
        return []
    if analysis == "network-size":
        return _about_size(own)
    complete = [point for point in integrated if not point.unserved]
    first, last = (complete[0], complete[-1]) if len(complete) > 1 else (integrated[0], integrated[-1])
    values = {
        "low": first.run.number,
        "high": last.run.number,
        "effect": _effect(first, last, blur_of(points)),
    }
    if name := first.run.van_type:
        return [
            _(
                "All vans larger, until {name} holds {high} pieces instead of {low}: {effect}.",
                name=name,
                **values,
            )
        ]
    if analysis == "capacity":
        return [_("Vans of {high} pieces instead of {low}: {effect}.", **values)]
    if analysis == "order-volume":
        return [_("Orders at {high}% of today's instead of {low}%: {effect}.", **values)]
    overall = _("Returns at {high}% instead of {low}%: {effect}.", **values)
    if len(complete) < 2 or last.cost - first.cost <= blur_of(points) * first.cost:
        return [overall]
    return [_about_return_steps(complete), overall]


def main_finding(analysis: str, points: Sequence[Point]) -> str:
    """Return the one sentence that sums up a sweep, or its name until enough of it has run."""
    sentences = about_sweep(analysis, points) or [wording.name(analysis)]
    return sentences[-1 if analysis == "return-rate" else 0]  # the whole span says more than its steps


def further_findings(analysis: str, points: Sequence[Point]) -> list[str]:
    return [each for each in about_sweep(analysis, points) if each != main_finding(analysis, points)]


def by_van_type(points: Sequence[Point]) -> dict[str | None, list[Point]]:
    names = dict.fromkeys(point.run.van_type for point in points)
    return {name: [point for point in points if point.run.van_type == name] for name in names}


def _about_fleet_size(points: Sequence[Point], blur: float) -> list[str]:
    """Name the smallest fleet that does as well as any, and what the next smaller one loses."""
    if len(points) < 2:
        return []
    best = min(points, key=lambda point: (point.unserved, point.cost))
    enough = next(p for p in points if p.unserved == best.unserved and p.cost <= (1 + blur) * best.cost)
    kind = _("Vans of the type {name}", name=name) if (name := best.run.van_type) else _("Vans")
    values = {"count": enough.run.number, "kind": kind, "cost": money(enough.cost)}
    if enough.unserved:
        text = _(
            "{kind} that serve most: {count}, at {cost} a day. Stops still unserved: {left:,}.",
            left=enough.unserved,
            **values,
        )
    else:
        text = _("{kind} that one fleet needs: {count}, at {cost} a day.", **values)
    text += (
        _(" Stops that then go by carrier: {count:,}.", count=enough.by_carrier) if enough.by_carrier else ""
    )
    if (at := points.index(enough)) == 0:
        return [text]
    fewer = points[at - 1]
    return [text, _("With {count}: {effect}.", count=fewer.run.number, effect=_effect(enough, fewer, blur))]


def _about_return_steps(points: Sequence[Point]) -> str:
    """Say what ten more points of returns cost. Uneven steps get a range, as their mean would be true of none."""
    steps = [(b.cost - a.cost) * 10 / (int(b.value) - int(a.value)) for a, b in pairwise(points)]
    middle = (min(steps) + max(steps)) / 2
    if max(steps) - middle <= EVEN_STEPS * middle:
        return _(
            "Ten more points of returns cost about {amount} a day with one fleet.",
            amount=money(middle),
        )
    return _(
        "Ten more points of returns cost from {least} to {most} a day with one fleet.",
        least=money(min(steps)),
        most=money(max(steps)),
    )


def _about_stock(points: dict[tuple[str, bool], Point], blur: float) -> list[str]:
    sentences = []
    if (off := points.get(("uploaded", False))) and (on := points.get(("uploaded", True))):
        sentences.append(_("Sharing on today's stock: {effect}.", effect=_effect(off, on, blur)))
    if (plenty := points.get(("abundant", False))) and (tight := points.get(("tight", True))):
        sentences.append(
            _(
                "Tight stock with sharing, against abundant stock without: {effect}.",
                effect=_effect(plenty, tight, blur),
            )
        )
    return sentences


def saving_by_size(points: Sequence[Point], system: str, reloading: bool = False) -> dict[int, float]:
    """Return the saving by number of stores, where both systems serve everything."""
    complete = (point for point in points if point.analysis == "network-size" and not point.unserved)
    costs = {
        (p.stores, p.system): p.reloading_cost if reloading and p.reloading_cost else p.cost for p in complete
    }
    sizes = sorted(
        size for size, own in costs if own == system and costs[size, own] and (size, "integrated") in costs
    )
    return {size: 1 - costs[size, "integrated"] / costs[size, system] for size in sizes}


def _about_size(points: Sequence[Point]) -> list[str]:
    if len(shares := saving_by_size(points, "three-stage")) < 2:
        return [_("Too few of the networks are fully served to compare their savings.")]
    few, many, packed = min(shares), max(shares), saving_by_size(points, "three-stage", reloading=True)
    text = _n(
        "One fleet saves {small:.0%} of three fleets' cost with {few} store, and {large:.0%} with {many}.",
        "One fleet saves {small:.0%} of three fleets' cost with {few} stores, and {large:.0%} with {many}.",
        few=few,
        small=shares[few],
        many=many,
        large=shares[many],
    )
    if packed == shares:
        return [text]
    return [
        text,
        _("If vans could reload: {small:.0%} and {large:.0%}.", small=packed[few], large=packed[many]),
    ]


def about_haste(points: Sequence[Point], plan: Plan) -> str:
    """Warn if the sweep's runs of the unchanged day all cost far more than its integrated `plan`, or return ""."""
    own = [point for point in repeated_runs(points) if point.unserved == len(plan.unserved)]
    least = min((point.cost for point in own), default=0.0)
    if not 0 < (1 + HASTY_EXCESS) * plan.cost < least:
        return ""
    return _(
        "The sweep's runs may have been too short to trust: they plan this very day {share:.0%} dearer than this result.",
        share=least / plan.cost - 1,
    )


def about_trust(points: Sequence[Point], scenario: Scenario) -> str:
    return about_haste(points, scenario.plans["integrated"]) or about_noise(points)


def about_noise(points: Sequence[Point]) -> str:
    if (measured := noise(points)) is None:
        return _("Differences under about {share:.0%} may be only the search's noise.", share=USUAL_NOISE)
    return _(
        "Repeated runs of this day differ by {share:.2%}; smaller differences are the search's noise.",
        share=measured,
    )


def analyses_in(points: Sequence[Point]) -> list[str]:
    return [analysis for analysis in ANALYSES if any(point.analysis == analysis for point in points)]
