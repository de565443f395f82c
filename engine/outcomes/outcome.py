"""What became of a stop."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from engine.model.errors import Finding
from engine.model.place import Key

Result = Literal["done", "failed", "cancelled"]


class Outcome(NamedTuple):
    result: Result
    minute: int | None = None
    """After midnight, when the stop was finished."""


Outcomes = Mapping[Key, Outcome]


class OutcomesRead(NamedTuple):
    outcomes: Outcomes
    remarks: list[Finding]


def updated(known: Outcomes, news: Outcomes) -> dict[Key, Outcome]:
    """Return the outcomes with later news. News that only repeats a result, without its time, changes nothing."""
    repeats = {key for key in news.keys() & known.keys() if news[key] == Outcome(known[key].result)}
    return {**known, **{key: outcome for key, outcome in news.items() if key not in repeats}}
