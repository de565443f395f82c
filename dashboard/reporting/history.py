"""Past days as a table."""

from collections.abc import Iterable
from typing import NamedTuple

from dashboard.reporting import wording
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row


class PastDay(NamedTuple):
    date: str
    is_sample: bool
    versions: int
    system: str
    cost: float
    vans: int
    km: float
    orders: int
    """That are served."""
    unserved: int
    saved: float | None
    three_stage_cost: float
    """These two are of the morning's comparison."""

    @property
    def cost_an_order(self) -> float | None:
        return self.cost / self.orders if self.orders else None

    @property
    def title(self) -> str:
        return _("{date} (sample)", date=self.date) if self.is_sample else self.date


def history_rows(days: Iterable[PastDay]) -> list[Row]:
    return [
        {
            _("Date"): day.title,
            _("System"): wording.name(day.system),
            _("Cost (¥)"): round(day.cost),
            _("Vans"): day.vans,
            _("km"): round(day.km),
            _("Orders"): day.orders,
            _("Cost an order (¥)"): day.cost_an_order and round(day.cost_an_order, 2),
            _("Unserved"): day.unserved,
            _("Saving (¥)"): day.saved and round(day.saved),
            _("Of the three-stage cost"): ""
            if day.saved is None
            else f"{day.saved / day.three_stage_cost:.1%}",
            _("Versions"): day.versions,
        }
        for day in days
    ]


def about_a_restore(days: int, is_whole: bool) -> str:
    if is_whole:
        return _("The backup is restored. Days that came back: {count:,}.", count=days)
    return _("The backup is restored in part. Days that came back: {count:,}.", count=days)
