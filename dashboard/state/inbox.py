"""Files on their way in: the day's, or the late ones."""

from dataclasses import dataclass, field
from threading import Lock

from dashboard.state.jobs import Owner
from dashboard.state.look_ups import LookUp
from dashboard.state.uploads import Uploads


@dataclass(kw_only=True)
class Inbox:
    owner: Owner = field(default_factory=Owner)
    uploads: Uploads = field(default_factory=Uploads)
    look_up: LookUp = field(default_factory=LookUp)
    taking_in: Lock = field(default_factory=Lock)
    """Held while new files are read, as a click meanwhile starts a second run of the page beside the first."""
