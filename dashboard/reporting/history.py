"""Past days as a table."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting import wording
from dashboard.reporting.language import _, say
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
    done: int | None = None
    failed: int | None = None
    on_time: float | None = None
    planned_hours: float | None = None
    hours: float | None = None
    """These five are as in `Actuals`, once the day has outcomes."""

    @property
    def cost_an_order(self) -> float | None:
        return self.cost / self.orders if self.orders else None

    @property
    def title(self) -> str:
        return _("{date} (sample)", date=self.date) if self.is_sample else self.date


def history_rows(days: Sequence[PastDay]) -> list[Row]:
    """Return the rows of history.csv. Programs read it, so it keeps the study's names for the systems."""
    has_outcomes = any(day.done is not None for day in days)
    return [
        {_("Date"): day.title, _("System"): say(wording.STUDY_NAMES[day.system])}
        | _figures(day)
        | {
            _("Of the three-stage cost"): ""
            if day.saved is None
            else f"{day.saved / day.three_stage_cost:.1%}",
            _("Versions"): day.versions,
        }
        | (_against_the_plan(day) if has_outcomes else {})
        for day in days
    ]


def day_rows(days: Sequence[PastDay]) -> list[Row]:
    """Return a row for each day, for the page."""
    return [{_("Date"): day.title, _("Fleets"): wording.name(day.system)} | _figures(day) for day in days]


def _figures(day: PastDay) -> Row:
    return {
        _("Cost (¥)"): round(day.cost),
        _("Vans"): day.vans,
        _("km"): round(day.km),
        _("Orders"): day.orders,
        _("Cost an order (¥)"): day.cost_an_order and round(day.cost_an_order, 2),
        _("Unserved"): day.unserved,
        _("Saving (¥)"): day.saved and round(day.saved),
    }


def outcome_rows(days: Sequence[PastDay]) -> list[Row]:
    """Return a row for each day that has outcomes."""
    return [{_("Date"): day.title} | _against_the_plan(day) for day in days if day.done is not None]


def _against_the_plan(day: PastDay) -> Row:
    return {
        _("Done"): day.done,
        _("Failed"): day.failed,
        _("On time"): "" if day.on_time is None else f"{day.on_time:.0%}",
        _("Hours planned"): day.planned_hours and round(day.planned_hours, 1),
        _("Hours worked"): day.hours and round(day.hours, 1),
    }


def about_a_restore(days: int, is_whole: bool) -> str:
    if is_whole:
        return _("The backup is restored. Days that came back: {count:,}.", count=days)
    return _("The backup is restored in part. Days that came back: {count:,}.", count=days)
