"""Look addresses up. Each answer is kept as it comes, so a stopped run loses nothing."""

from collections.abc import Iterable, Iterator

from engine.geo.address import Address
from engine.geo.amap import Amap, AmapError
from engine.geo.book import AddressBook
from engine.geo.spots import Spot
from engine.model.message import Message

MOST_FAILURES_IN_A_ROW = 10
FAILING = Message("Amap fails on one address after another. Try again later.")


def distinct(addresses: Iterable[Address]) -> list[Address]:
    """One for each look-up, the fullest spellings first, as their answers also serve the shorter ones."""
    by_key = {address.key: address for address in addresses if address.compound}
    return sorted(by_key.values(), key=lambda address: (not address.district, not address.town))


def locate(addresses: Iterable[Address], amap: Amap, book: AddressBook) -> Iterator[Address]:
    """Yields each of the `distinct` addresses once it is dealt with. Raises `AmapError` and `Stopped`."""
    failed: list[Address] = []
    has_answered = False
    for address in distinct(addresses):
        known = book.find([address]).get(address)
        if known is None or not known.is_drivable:
            if spot := amap.look_up(address):
                book.keep([(address, spot), *_not_found(failed)])
                failed, has_answered = [], True
            else:
                failed.append(address)
            if len(failed) >= MOST_FAILURES_IN_A_ROW:
                raise AmapError(FAILING)
        yield address
    if has_answered:
        book.keep(_not_found(failed))


def _not_found(failed: list[Address]) -> list[tuple[Address, Spot]]:
    """A failure is put down to its address only once the service has shown that it works."""
    return [(address, Spot(None, "not-found", "amap")) for address in failed]
