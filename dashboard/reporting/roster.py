"""The drivers, each with the number of the van that they drive."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine import VanType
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
        return " · ".join(filter(None, (self.name, self.plate)))


@dataclass(frozen=True)
class Roster:
    drivers: tuple[Driver, ...] = ()
    off: Mapping[str, Collection[int]] = field(default_factory=dict)
    """By date, the vans whose drivers are off."""

    def on_duty(self, date: str) -> dict[int, Driver]:
        return {driver.van: driver for driver in self.drivers if driver.van not in self.off.get(date, ())}

    def off_duty(self, date: str) -> frozenset[int]:
        return frozenset(driver.van for driver in self.drivers).intersection(self.off.get(date, ()))


def staffed_van_types(
    van_types: Sequence[VanType], usual_count: int, drivers: Iterable[Driver]
) -> tuple[VanType, ...]:
    """Return the types with no more vans than drivers. A driver with no type counts for the most numerous one."""
    counts = {each.name: usual_count if each.count is None else each.count for each in van_types}
    staff = Counter(driver.van_type or max(counts, key=counts.__getitem__) for driver in drivers if counts)
    return tuple(replace(each, count=min(counts[each.name], staff[each.name])) for each in van_types)


def roster_faults(drivers: Sequence[Driver]) -> Iterator[Message]:
    for row, driver in enumerate(drivers, 1):
        if not (1 <= driver.van <= HIGHEST_VAN and driver.name):
            yield Message("Row {row} needs a van's number and a name.", row=row)
    for van, count in Counter(driver.van for driver in drivers).items():
        if count > 1 and van:
            yield Message("Van {number} has several drivers. Give each a number of their own.", number=van)
