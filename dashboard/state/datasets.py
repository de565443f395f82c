"""The sample days."""

from dataclasses import replace
from functools import cache

from dashboard.reporting.origin import origin_of
from dashboard.state.remembered_files import remembered_files_of
from dashboard.state.uploads import Dataset
from engine import Day, InputError
from engine.intake.choices import Choices
from engine.intake.folder import sources_at
from engine.intake.reader import read_path
from engine.intake.reading import Reading
from engine.model.day_files import day_files, for_excel
from engine.model.message import Message
from sample_data import FOLDER

SAMPLE_NAMES = {
    "typical": Message("Sample: a typical day"),
    "quick": Message("Sample: a small day"),
    "scarce": Message("Sample: scarce stock"),
    "full": Message("Sample: a full day"),
    "export": Message("Sample: a shop's export"),
    "products": Message("Sample: stock by product"),
    "windows": Message("Sample: time windows"),
    "study": Message("Sample: a day to prove"),
}
FILE_NAMES = {"stores": "stores.csv", "orders": "customers.csv", "returns": "returns.csv"}


@cache
def sample_reading(name: str) -> Reading:
    return read_path(FOLDER / name, Choices(use_data_folder=False))


@cache
def sample(name: str) -> Dataset:
    if (day := sample_reading(name).day) is None:
        raise InputError(sample_reading(name).errors)
    remembered_files = remembered_files_of(sources_at(FOLDER / name)[0], sample_reading(name), Choices())
    return Dataset(name, day, name, origin_of(sample_reading(name), is_sample=True), remembered_files)


def is_sample(day: Day) -> bool:
    """Whether a day is one of the samples.

    This goes by content, as a sample may come back in a copied folder or a saved scenario.
    """
    if replace(day.warehouse, latest=None) != sample("quick").day.warehouse:
        return False  # all samples share it, so the others need not be read
    return any(
        (day.stores, day.orders) == (sample(name).day.stores, sample(name).day.orders)
        for name in SAMPLE_NAMES
    )


def usual_seconds(day: Day) -> int:
    stops = len(day.places)
    return 5 if stops < 100 else 10 if stops < 500 else 30 if stops < 5000 else 300


def template(table: str) -> bytes:
    """Return a few rows of a sample as a CSV file that Excel reads as UTF-8."""
    day = sample("quick").day
    files = day_files(replace(day, stores=day.stores[:3], orders=day.orders[:3], returns=day.returns[:3]))
    return for_excel(files)[FILE_NAMES[table]]
