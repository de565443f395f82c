"""What inventory sharing buys: one fleet's plan without it, beside that with it."""

from dashboard.reporting import findings, wording
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from engine import Plan


def _unserved_orders(plan: Plan) -> set[str]:
    return {item.id for item in plan.unserved if item.kind == "order"}


def _split_orders(plan: Plan) -> int:
    return sum(len(stop.sources) > 1 for stop in plan.stops)


def sharing_rows(off: Plan, on: Plan) -> list[Row]:
    return [
        {
            _("Inventory sharing"): wording.on_off(plan.sharing),
            _("Orders unserved"): len(_unserved_orders(plan)),
            _("Orders split among stores"): _split_orders(plan),
            _("Vans"): plan.vans,
            _("km"): round(plan.distance_km, 1),
            _("Cost (¥)"): round(plan.cost, 2),
        }
        for plan in (off, on)
    ]


def about_sharing(off: Plan, on: Plan, blur: float) -> str:
    """Say what inventory sharing changes. `blur` is the share of a cost that may be the search's noise."""
    is_exact = off.status == on.status == "optimal"
    text = _(
        "Orders that sharing rescues: {rescued:,}. Orders that it splits: {split:,}. Cost with it: {change}.",
        rescued=max(0, len(_unserved_orders(off)) - len(_unserved_orders(on))),
        split=_split_orders(on),
        change=findings.change(off.cost, on.cost, 0 if is_exact else blur),
    )
    notes = (
        {item.key for item in off.unserved} != {item.key for item in on.unserved}
        and _("The two costs are for different work."),
        findings.about_rough_plans(off, on),
    )
    return " ".join([text, *(note for note in notes if note)])
