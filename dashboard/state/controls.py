"""The settings that were changed by hand on one's own files, for the next morning."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from dashboard.reporting.wording import SETTING_NAMES
from engine import Day, VanType
from engine.intake.night_shift import with_windows_after_midnight
from engine.scenarios.scenario import Question

Controls = Mapping[str, Any]


def brought_by(day: Day) -> dict[str, Any]:
    settings = {key: getattr(day.settings, key) for key in (*SETTING_NAMES, "use_windows")}
    return settings | {"van_types": day.van_types}


def question_on(day: Day, earlier: Mapping[str, list[Any]]) -> Question:
    values = with_changes(brought_by(day) | {"sharing": False}, earlier)
    sharing, van_types = values.pop("sharing"), values.pop("van_types")
    changed = replace(day, van_types=van_types).with_settings(**values)
    return Question(with_windows_after_midnight(changed), sharing)


def _plain(controls: Controls) -> dict[str, Any]:
    return {**controls, "van_types": [asdict(each) for each in controls["van_types"]]}


def changes(brought: Controls, now: Controls) -> dict[str, list[Any]]:
    """Each with what the files said, and what was made of it."""
    old, new = _plain(brought), _plain(now)
    return {key: [old[key], new[key]] for key in old if old[key] != new[key]}


def with_changes(brought: Controls, earlier: Mapping[str, list[Any]]) -> dict[str, Any]:
    """Where the files now say something else, they hold."""
    plain = _plain(brought)
    plain |= {key: new for key, (old, new) in earlier.items() if key in plain and plain[key] == old}
    return plain | {"van_types": tuple(VanType(**each) for each in plain["van_types"])}
