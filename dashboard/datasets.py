"""The sample days, and a browser's own files."""

from dataclasses import replace
from functools import cache

from dashboard.workspace import Dataset, Request, Uploads
from engine import read_day
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from engine.model.day_files import day_files
from engine.model.message import Message
from sample_data import FOLDER

SAMPLE_NAMES = {
    "quick": Message("Sample: a quick day"),
    "scarce": Message("Sample: scarce stock"),
    "full": Message("Sample: a full day"),
}
FILE_NAMES = {"stores": "stores.csv", "orders": "customers.csv", "returns": "returns.csv"}


@cache
def sample(name: str) -> Dataset:
    return Dataset(name, read_day(FOLDER / name), id=name)


def usual_seconds(dataset: Dataset) -> int:
    stops = len(dataset.day.places)
    return 5 if stops < 100 else 10 if stops < 500 else 30 if stops < 5000 else 300


def sample_request(roads: bool) -> Request:
    """What the sidebar asks for before anyone has touched it."""
    dataset = sample("quick")
    return Request(dataset, dataset.day.settings, False, None, "uploaded", usual_seconds(dataset), roads)


def template(table: str) -> bytes:
    """A few rows of a sample, with the mark that makes Excel read UTF-8."""
    day = sample("quick").day
    files = day_files(replace(day, stores=day.stores[:3], orders=day.orders[:3], returns=day.returns[:3]))
    return "\ufeff".encode() + files[FILE_NAMES[table]]


def add_files(uploads: Uploads, sources: list[Source]) -> None:
    """New files replace the earlier ones that held the same tables."""
    new = read_sources(sources, uploads.choices)
    old = uploads.reading.tables if uploads.reading else {}
    superseded = {old[kind].sheet.file for kind in new.tables if kind in old}
    slots = {source.table for source in sources} | new.tables.keys()
    kept = {
        key: source
        for key, source in uploads.sources.items()
        if source.name not in superseded and (source.table is None or source.table not in slots)
    }
    uploads.sources = kept | {source.table or source.name: source for source in sources}
    # Corrections are by row number, and leave to skip rows was given for other rows.
    names = tuple(source.name for source in sources)
    corrections = {
        cell: text for cell, text in uploads.choices.corrections.items() if not cell[0].startswith(names)
    }
    uploads.choices = replace(
        uploads.choices, corrections=corrections, skip_bad_rows=False, swap_coordinates=False
    )
    read_again(uploads)


def read_again(uploads: Uploads) -> None:
    uploads.reading = (
        read_sources(list(uploads.sources.values()), uploads.choices) if uploads.sources else None
    )
    if uploads.reading and uploads.reading.day:
        uploads.dataset = Dataset(uploads.reading.tables["stores"].sheet.file, uploads.reading.day)
