"""What a handout says of where it comes from, so that no day is taken for another."""

from dataclasses import dataclass, replace
from datetime import date

from dashboard.reporting.language import _
from engine.intake.reading import Reading
from engine.model.place import Kind


@dataclass(frozen=True)
class Origin:
    day: str = ""
    """The date in the files, or else the day's name, if it has one."""
    files: tuple[str, ...] = ()
    is_sample: bool = False
    stock_time: str = ""
    replenishment_time: str = ""
    """When the oldest file with these figures was uploaded or saved."""
    is_ordering_date: bool = False
    """Whether `day` is when the orders were placed, and so perhaps not when they are driven."""
    numbered_by_row: tuple[Kind, ...] = ()
    """The kinds of stop whose files had no ids."""

    def driven_on(self, when: date) -> "Origin":
        return replace(self, day=when.isoformat(), is_ordering_date=False)


def origin_of(reading: Reading, name: str = "", is_sample: bool = False) -> Origin:
    dates = [reading.chosen_date] if reading.chosen_date else sorted(reading.dates)
    day = " – ".join(dict.fromkeys(each.isoformat() for each in dates[:1] + dates[-1:]))
    times = ("", "") if is_sample else (_time_of(reading, "stock"), _time_of(reading, "replenishment"))
    files = tuple(file.name for file in reading.files if file.uses)
    is_ordering_date = bool(day) and not reading.has_delivery_dates
    return Origin(day or name, files, is_sample, *times, is_ordering_date, reading.numbered_by_row)


def about_the_date(origin: Origin) -> str:
    if origin.is_ordering_date:
        return _("Ordered: {day}", day=origin.day)
    return _("Day: {day}", day=origin.day or _("not dated in the files"))


def _time_of(reading: Reading, field: str) -> str:
    """Return the time of the file that gave this field. A table of stock overrules the stores' own column."""
    having = ({t.sheet.file for t in reading.tables_of(kind) if t.has(field)} for kind in ("stock", "stores"))
    names = next(filter(None, having), set())
    times = [file.time for file in reading.files if file.name in names and file.time]
    return f"{min(times):%Y-%m-%d %H:%M}" if times else ""


def stock_dates(origin: Origin) -> str:
    if origin.stock_time and origin.stock_time == origin.replenishment_time:
        return _("Stock and replenishment as of {time}", time=origin.stock_time)
    parts = (
        origin.stock_time and _("Stock as of {time}", time=origin.stock_time),
        origin.replenishment_time and _("Replenishment as of {time}", time=origin.replenishment_time),
    )
    return " · ".join(filter(None, parts))
