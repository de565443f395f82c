"""Bring in past days: plan each under all three systems, and store it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from pathlib import Path, PurePosixPath

from dashboard.reporting.origin import origin_of
from dashboard.state.accepted import accept
from dashboard.state.archive import days, privacy
from dashboard.state.archive.database import Archive
from dashboard.state.batch_progress import Outcome
from dashboard.state.datasets import is_sample
from dashboard.state.standing import Standing
from dashboard.state.uploads import Uploads
from engine import Day, InputError
from engine.intake.choices import Choices
from engine.intake.folder import CANONICAL
from engine.intake.limits import MAX_FILE_BYTES, too_large
from engine.intake.reading import Reading
from engine.intake.sheet import Source
from engine.model.errors import Finding, input_error
from engine.model.message import Message
from engine.scenarios.scenario import Scenario

DATE = re.compile(r"(?<!\d)(20\d\d)(?:(\d\d)(\d\d)|[-_.年](\d\d?)[-_.月](\d\d?)(?!\d))")
NO_WHAT_IFS = Message("The history holds real days: no estimate, and no other return rate or stock level.")


def date_in(name: str) -> date | None:
    for found in DATE.finditer(name):
        with suppress(ValueError):
            return date(*(int(part) for part in found.groups() if part))
    return None


def files_in(folder: Path) -> Iterator[tuple[str, Source]]:
    for file in sorted(each for top in folder.iterdir() for each in (top, *top.rglob("*")) if each.is_file()):
        path = file.relative_to(folder).as_posix()
        if file.stat().st_size > MAX_FILE_BYTES:
            raise too_large(path)
        yield path, past_file(file.name, file.read_bytes(), datetime.fromtimestamp(file.stat().st_mtime))


def past_file(name: str, content: bytes, time: datetime | None = None) -> Source:
    return Source(name, content, CANONICAL.get(PurePosixPath(name).stem.lower()), time)


def days_in(files: Iterable[tuple[str, Source]]) -> tuple[dict[str, list[Source]], list[Source]]:
    """Given each file's path within the folder: the days by name, and the files that all share.

    A day is a folder within it, or else the files whose names have one date. Raises `InputError` if there is none.
    """
    own: dict[str, list[Source]] = defaultdict(list)
    shared: list[Source] = []
    for path, source in files:
        folder, dated = PurePosixPath(path).parent, date_in(source.name)
        if not source.name.startswith(("~$", ".")):
            name = str(folder) if folder.name else dated and dated.isoformat()
            (own[name] if name else shared).append(source)
    if not own:
        raise input_error(
            Message("No day was found in this folder."),
            Message(
                "Give each day a folder of its own, or put its date in its files' names, such as 2026-12-20."
            ),
        )
    return dict(sorted(own.items())), shared


def bring_in(
    archive: Archive,
    past: Mapping[str, list[Source]],
    shared: list[Source],
    standing: Standing,
    choices: Choices,
    plan: Callable[[str, Day], Scenario],
) -> Iterator[Outcome]:
    """A stopped day is not stored."""
    for name, sources in past.items():
        try:
            reading, borrowed = _read(sources, shared, standing, choices)
            if reading.day is None:
                raise InputError(reading.errors)
            key = days.DayKey(_date_of(name, reading).isoformat(), is_sample(reading.day))
            if days.state_of(archive, key):
                raise input_error(
                    Message("{date} is in the history already, and stays as it is.", date=key.date)
                )
            scenario = plan(key.date, reading.day)
            if scenario.comparison.stopped:
                return
            _store(archive, key, scenario, reading)
        except InputError as error:
            yield Outcome(name, False, list(error.findings))
        else:
            yield Outcome(
                name, True, [*borrowed, *(each for each in reading.findings if each.severity == "warning")]
            )


def _read(
    own: list[Source], shared: list[Source], standing: Standing, choices: Choices
) -> tuple[Reading, list[Finding]]:
    """A day's own files replace those of their kind. Also returns what to say of the others."""
    uploads = Uploads(choices=choices)
    uploads.add(shared or own, standing)
    if shared:
        uploads.add(own)
    assert uploads.reading is not None
    names = {source.name for source in own}
    cause = Message(
        "This day has no such file of its own, so this one stands in. Its figures may be another day's."
    )
    borrowed = (file for file in uploads.reading.files if file.is_daily and file.name not in names)
    return uploads.reading, [Finding("warning", cause, file=file.name) for file in borrowed]


def _date_of(name: str, reading: Reading) -> date:
    if (
        found := date_in(name)
        or reading.chosen_date
        or (min(reading.dates) if len(reading.dates) == 1 else None)
    ):
        return found
    raise input_error(
        Message("Neither its name nor its files say which day it is."),
        Message("Name it by its date, such as 2026-12-20."),
    )


def _store(archive: Archive, key: days.DayKey, scenario: Scenario, reading: Reading) -> None:
    when, origin = date.fromisoformat(key.date), origin_of(reading, key.date, key.is_sample)
    days.store(archive, accept(when, origin, scenario.day, scenario.plans["integrated"]), scenario)
    if when < date.today() - timedelta(days=privacy.days_kept(archive)):
        privacy.drop_people_of(archive, key)
