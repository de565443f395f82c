"""Today's files, with the earlier days' open stops added."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from dashboard.state import datasets
from dashboard.state.archive.backlog import Backlog
from dashboard.state.uploads import Dataset, Uploads
from engine import Place
from engine.intake.choices import Choices
from engine.intake.reader import read_path, read_sources
from engine.intake.reading import Reading
from engine.model.place import total_goods
from engine.outcomes.carrying_over import CarriedOver, TodaysFiles, carried_over
from sample_data import FOLDER


class TodaysWork(NamedTuple):
    """What was carried over, and all that it was worked out from."""

    question: tuple[Dataset, date, Backlog]
    carried: CarriedOver
    id: str
    """It stays the same for as long as the day does."""

    def dataset(self, files: Dataset) -> Dataset:
        return replace(files, day=self.carried.day, id=self.id)


def todays_work(
    uploads: Uploads, files: Dataset, today: date, backlog: Backlog, last: TodaysWork | None = None
) -> TodaysWork:
    """Return the day with its backlog. The `last` answer is used again if it still holds."""
    if last and last.question == (files, today, backlog):
        return last
    if not backlog.stops:
        return TodaysWork((files, today, backlog), CarriedOver(files.day, []), files.id)
    wanted = total_goods(stop.customer for stop in backlog.stops if isinstance(stop.customer, Place))
    lacking = frozenset(wanted.keys() - total_goods(files.day.orders).keys() if files.day.by_product else ())
    reading, origin = _reading(uploads, files, lacking), files.origin
    day = replace(files.day, stores=reading.day.stores) if lacking and reading.day else files.day
    is_dated_today = origin.day == today.isoformat() and not origin.is_ordering_date
    own = TodaysFiles(today, day, reading.closed, origin.numbered_by_row, is_dated_today)
    carried = carried_over(own, backlog.stops, backlog.decisions)
    if carried.day == files.day:
        return TodaysWork((files, today, backlog), carried, files.id)
    fates = [(each.stop.identity, each.key) for each in carried.offers]
    return TodaysWork((files, today, backlog), carried, f"{files.id} {today} {hash(repr(fates))}")


def _reading(uploads: Uploads, files: Dataset, further_products: frozenset[str]) -> Reading:
    """Return the reading behind a dataset, with the stock of these products too. A recalled day has none."""
    if files.id in datasets.SAMPLE_NAMES:
        choices = Choices(use_data_folder=False, further_products=further_products)
        return (
            read_path(FOLDER / files.id, choices) if further_products else datasets.sample_reading(files.id)
        )
    if files != uploads.dataset or not uploads.reading or uploads.reading.day is None:
        return Reading()
    if not further_products:
        return uploads.reading
    return read_sources(
        list(uploads.sources.values()), replace(uploads.choices, further_products=further_products)
    )
