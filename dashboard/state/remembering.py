"""Remember what one browser has changed for the next morning, without undoing what another has changed.

Each function stores only the difference between what its browser `saw` and what that has `now`. All raise `InputError`.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from dashboard.state.archive import setup
from dashboard.state.archive.database import Archive
from dashboard.state.column_memory import Columns
from dashboard.state.remembered_files import (
    RememberedFiles,
    remembered_files_from_json,
    remembered_files_to_json,
)
from dashboard.state.uploads import Uploads
from engine.intake.choices import Choices

Name = TypeVar("Name")
Value = TypeVar("Value")


def _with_changes(
    stored: Mapping[Name, Value], saw: Mapping[Name, Value], now: Mapping[Name, Value]
) -> dict[Name, Value]:
    rest = {name: value for name, value in stored.items() if name in now or name not in saw}
    return rest | {name: value for name, value in now.items() if name not in saw or saw[name] != value}


def remember_controls(archive: Archive, saw: Mapping[str, Any], now: Mapping[str, Any]) -> None:
    setup.change(archive, "controls", lambda stored: _with_changes(stored or {}, saw, now))


def remember_columns(archive: Archive, saw: Columns, now: Columns) -> None:
    def changed(stored: Columns | None) -> Columns:
        old = stored or {}
        return {
            **old,
            **{table: _with_changes(old.get(table, {}), saw.get(table, {}), now[table]) for table in now},
        }

    setup.change(archive, "columns", changed)


def remember_files(archive: Archive, saw: RememberedFiles, now: RememberedFiles, columns: Columns) -> None:
    def changed(data: Any) -> object:
        stored = remembered_files_from_json(data) if data else saw
        return remembered_files_to_json(now if stored == saw else _merged(stored, saw, now, columns))

    setup.change(archive, "standing", changed)


def _merged(
    stored: RememberedFiles, saw: RememberedFiles, now: RememberedFiles, columns: Columns
) -> RememberedFiles:
    """Upload this browser's new files over the stored ones. If the two make no day together, its own hold."""
    before, after = (*saw.stores, *saw.fleet), (*now.stores, *now.fleet)
    stores, fleet = (
        tuple(source for source in sources if source in after or source not in before)
        for sources in (stored.stores, stored.fleet)
    )
    uploads = Uploads(choices=Choices(columns))
    uploads.add(
        [source for source in after if source not in before], replace(stored, stores=stores, fleet=fleet)
    )
    # Corrections go with their file, so those of the files that were just replaced are gone.
    uploads.decide(
        settings=_with_changes(stored.settings, saw.settings, now.settings),
        pins=_with_changes(stored.pins, saw.pins, now.pins),
        corrections=_with_changes(uploads.choices.corrections, saw.corrections, now.corrections),
    )
    is_a_day = uploads.reading and uploads.reading.day
    return (is_a_day and uploads.dataset and uploads.dataset.remembered_files) or now
