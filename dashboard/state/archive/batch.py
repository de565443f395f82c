"""Bring in past days: plan each under all three systems, and store it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from dashboard.reporting.origin import origin_of
from dashboard.state.accepted import accept
from dashboard.state.archive import days, privacy
from dashboard.state.archive.database import Archive
from dashboard.state.batch_progress import Outcome
from dashboard.state.datasets import is_sample
from dashboard.state.remembered_files import RememberedFiles
from dashboard.state.uploads import Uploads
from engine import Day, InputError
from engine.intake.choices import Choices
from engine.intake.formats.zipped import unpacked
from engine.intake.limits import MAX_FILE_BYTES, too_large
from engine.intake.reading import Reading
from engine.intake.sheet import CANONICAL, Source
from engine.intake.tables.vocabulary import vocabulary
from engine.model.errors import Finding, input_error
from engine.model.message import Message, listed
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


class PastFiles(NamedTuple):
    own: list[Source]
    shared: list[list[Source]]
    """Those that serve other days too, folder by folder from the outermost."""


def days_in(files: Iterable[tuple[str, Source]]) -> dict[str, PastFiles]:
    """Sort files into days by name, given each file's path within the folder. Raises `InputError` if there is no day.

    A folder within it is a day, unless its files are dated for several days, as a month's are. There, and in the
    folder itself, a day is the files whose names have one date, and the other files serve all its days.
    """
    folders: dict[PurePosixPath, list[Source]] = defaultdict(list)
    for path, source in files:
        if not source.name.startswith(("~$", ".")):
            folders[PurePosixPath(path).parent].append(source)
    own: dict[str, list[Source]] = defaultdict(list)
    shared: dict[PurePosixPath, list[Source]] = defaultdict(list)
    homes: dict[str, PurePosixPath] = {}
    for folder, sources in folders.items():
        is_one_day = folder.name and (date_in(str(folder)) or not _spans_days(sources))
        for source in sources:
            if name := str(folder if is_one_day else date_in(source.name) or ""):
                own[name].append(source)
                homes[name] = folder
            else:
                shared[folder].append(source)
    if not own:
        raise input_error(
            Message("No day was found in this folder."),
            Message(
                "Give each day a folder of its own, or put its date in its files' names, such as 2026-12-20."
            ),
        )
    return {
        name: PastFiles(
            own[name], [shared[f] for f in (*homes[name].parents[::-1], homes[name]) if shared[f]]
        )
        for name in sorted(own)
    }


def _spans_days(sources: Iterable[Source]) -> bool:
    """Whether files of one kind have different dates. One day's stock may well be dated before its orders."""
    dated = {(vocabulary().table_named(each.name), day) for each in sources if (day := date_in(each.name))}
    return len(dated) > len({kind for kind, _day in dated})


def bring_in(
    archive: Archive,
    past: Mapping[str, PastFiles],
    remembered_files: RememberedFiles,
    choices: Choices,
    plan: Callable[[str, Day], Scenario],
) -> Iterator[Outcome]:
    """Read, plan and store each past day, and yield its outcome. A stopped day is not stored."""
    for name, files in past.items():
        try:
            reading, borrowed = _read(files, remembered_files, replace(choices, is_past_day=True))
            if reading.day is None:
                raise InputError(reading.errors)
            _refuse_if_no_order_is_left(reading)
            key = days.DayKey(_date_of(name, files, reading).isoformat(), is_sample(reading.day))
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
            warnings = (each for each in reading.findings if each.severity == "warning")
            yield Outcome(name, True, [*borrowed, *warnings, *_about_closed_orders(reading)])


def _read(
    files: PastFiles, remembered_files: RememberedFiles, choices: Choices
) -> tuple[Reading, list[Finding]]:
    """Read a past day, whose own files replace shared ones of their kind.

    Also return a warning for each daily file that it borrowed.
    """
    uploads = Uploads(choices=choices)
    for sources in (*files.shared, files.own):
        uploads.add(sources, remembered_files)
    assert uploads.reading is not None
    names = {source.name for source in unpacked(files.own)}
    cause = Message(
        "This day has no such file of its own, so this one stands in. Its figures may be another day's."
    )
    borrowed = (file for file in uploads.reading.files if file.is_daily and file.name not in names)
    return uploads.reading, [Finding("warning", cause, file=file.name) for file in borrowed]


def _refuse_if_no_order_is_left(reading: Reading) -> None:
    """Raise an error if all of a day's orders are closed, as such a day would lower the yearly saving."""
    if reading.day and not reading.day.orders and (about := _about_closed_orders(reading)):
        raise input_error(Message("No order is left to plan. {cause}", cause=about[0].cause))


def _about_closed_orders(reading: Reading) -> list[Finding]:
    reasons = Counter(each.reason[:40] for each in reading.closed if each.key[0] == "order")
    words = listed([f"{reason} ({count:,})" for reason, count in reasons.most_common()])
    return [Finding("note", Message("Orders that do not count: {words}.", words=words))] if reasons else []


def _date_of(name: str, files: PastFiles, reading: Reading) -> date:
    of_orders = {table.sheet.file for table in reading.tables_of("orders")}
    named = (date_in(source.name) for source in unpacked(files.own) if source.name in of_orders)
    if (
        found := date_in(name)
        or next(filter(None, named), None)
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
