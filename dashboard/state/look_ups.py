"""The job that looks a browser's addresses up."""

from dataclasses import dataclass, field

from dashboard.state.jobs import Job, Owner, Queue
from engine.geo.address import Address
from engine.geo.amap import Amap, AmapError, Stopped
from engine.geo.book import AddressBook
from engine.geo.locating import locate
from engine.model.errors import InputError
from engine.model.message import Message

LOOK_UP = "addresses"
"""The key of its job."""
STOPPED = Message("Stopped. What was found is kept, so the next look-up goes on from here.")


@dataclass
class LookUp:
    key: str = field(default="", repr=False)
    """As the user typed it. It never goes back to the browser."""
    job: Job | None = None
    """Until its answers have been read into the day."""
    problem: Message | None = None

    def start(self, addresses: list[Address], key: str, owner: Owner, queue: Queue) -> None:
        def run(job: Job) -> bool:
            try:
                for done, _address in enumerate(locate(addresses, Amap(key, job.stop), AddressBook()), 1):
                    job.fraction = done / len(addresses)
                    job.doing = Message(
                        "Looking up addresses: {done:,} of {count:,}", done=done, count=len(addresses)
                    )
                    if owner.is_gone():
                        job.stop.set()
            except AmapError as error:
                self.problem = error.message
            except InputError as error:
                self.problem = error.findings[0].cause
            except Stopped:
                self.problem = STOPPED
            return False

        if self.job is None:
            self.problem, self.job = None, queue.submit(Job(owner, LOOK_UP, run))
