"""The drivers, each with the number of the van that they drive."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.model.message import Message

HIGHEST_VAN = 9999


class Driver(NamedTuple):
    van: int
    name: str
    plate: str = ""
    phone: str = ""
    van_type: str = ""
    """Empty if they may drive any."""

    @property
    def text(self) -> str:
        return " · ".join(filter(None, (self.name, self.plate, self.phone)))


@dataclass(frozen=True)
class Roster:
    drivers: tuple[Driver, ...] = ()
    off: Mapping[str, Collection[int]] = field(default_factory=dict)
    """By date, the vans whose drivers are off."""

    def on_duty(self, date: str) -> dict[int, Driver]:
        return {driver.van: driver for driver in self.drivers if driver.van not in self.off.get(date, ())}

    def off_duty(self, date: str) -> frozenset[int]:
        return frozenset(driver.van for driver in self.drivers).intersection(self.off.get(date, ()))


def roster_faults(drivers: Sequence[Driver]) -> Iterator[Message]:
    for row, driver in enumerate(drivers, 1):
        if not (1 <= driver.van <= HIGHEST_VAN and driver.name):
            yield Message("Row {row} needs a van's number and a name.", row=row)
    for van, count in Counter(driver.van for driver in drivers).items():
        if count > 1 and van:
            yield Message("Van {number} has several drivers. Give each a number of their own.", number=van)
