"""How far the bringing in of past days has come."""

from dataclasses import dataclass, field
from typing import NamedTuple

from dashboard.state.jobs import Job
from engine.model.errors import Finding


class Outcome(NamedTuple):
    name: str
    is_stored: bool
    findings: list[Finding]


@dataclass
class Batch:
    count: int
    job: Job | None = None
    outcomes: list[Outcome] = field(default_factory=list)
