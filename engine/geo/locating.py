"""Look addresses up. Each answer is kept as it comes, so a stopped run loses nothing."""

from collections.abc import Iterable, Iterator

from engine.geo.address import Address
from engine.geo.amap import Amap, AmapError
from engine.geo.book import AddressBook
from engine.geo.spots import AMAP, Spot
from engine.model.message import Message

MOST_FAILURES_IN_A_ROW = 10
LANDMARK = Address("上海", "黄浦", "", "人民大道200号")
"""The city hall, which a working service cannot fail to read."""
FAILING = Message("Amap fails on one address after another. Try again later.")


def distinct(addresses: Iterable[Address]) -> list[Address]:
    """Return one address for each look-up.

    The fullest spellings come first, as their answers also serve the shorter ones.
    """
    by_key = {address.key: address for address in addresses if address.compound}
    return sorted(by_key.values(), key=lambda address: (not address.district, not address.town))


def locate(addresses: Iterable[Address], amap: Amap, book: AddressBook) -> Iterator[Address]:
    """Look up the `distinct` addresses, and yield each once it is dealt with. Raises `AmapError` and `Stopped`."""
    failed: list[Address] = []
    asked = answered = 0
    for address in distinct(addresses):
        known = book.find([address]).get(address)
        if known is None or not known.is_drivable:
            asked += 1
            if spot := amap.look_up(address):
                book.keep([(address, spot), *_not_found(failed)])
                failed, answered = [], answered + 1
            else:
                failed.append(address)
            if len(failed) == MOST_FAILURES_IN_A_ROW:
                _check_the_service(amap)
                book.keep(_not_found(failed))
                failed = []
        yield address
    if failed and not answered:
        _check_the_service(amap)
    book.keep(_not_found(failed))
    if asked and not answered:
        raise AmapError(
            Message.counted(
                "Amap works, but could not read the {count:,} address.",
                "Amap works, but could not read the {count:,} addresses.",
                count=asked,
            )
        )


def _check_the_service(amap: Amap) -> None:
    if amap.look_up(LANDMARK) is None:
        raise AmapError(FAILING)


def _not_found(failed: list[Address]) -> list[tuple[Address, Spot]]:
    """Mark failed addresses as not found. This is done only once the service has shown that it works."""
    return [(address, Spot(None, "not-found", AMAP)) for address in failed]
