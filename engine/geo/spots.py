"""What is known of where addresses are."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.geo.address import Address
from engine.geo.districts import is_near
from engine.model.sphere import great_circle_metres

Precision = Literal["door", "rough", "other-district", "area", "not-found"]
PRECISIONS: tuple[Precision, ...] = ("door", "rough", "other-district", "area", "not-found")
"""From best to worst. A van can be sent to the first two."""
SAME_COMPOUND_METRES = 500
BEYOND_THE_DISTRICT_KM = 5
"""Buyers near a border name the wrong district. Further off, it is another road of that name."""
GENERATED = "generated"
"""The source of a sample's made-up addresses."""
AMAP, WHOLE_AREA = "amap", "whole-area"
"""The sources of what Amap found, and of a point that an older book holds for a whole sub-district."""


@dataclass(frozen=True)
class Spot:
    """The answer for one address, in WGS-84."""

    point: tuple[float, float] | None
    precision: Precision = "door"
    source: str = ""

    @property
    def is_drivable(self) -> bool:
        return self.precision in ("door", "rough")


def better(first: Spot | None, second: Spot | None) -> Spot | None:
    """Return the first, unless the second is more precise."""
    return min(filter(None, (first, second)), key=lambda spot: PRECISIONS.index(spot.precision), default=None)


def _is_in(district: str, spot: Spot) -> bool:
    return spot.point is None or is_near(district, *spot.point, BEYOND_THE_DISTRICT_KM)


def best_match(address: Address, entries: Iterable[tuple[Address, Spot]]) -> Spot | None:
    """Return the best point among the entries of the address's compound.

    Either side may leave out the district or the town.
    """
    city, *qualifiers, _compound = address.key
    matches = []
    for known, spot in entries:
        pairs = list(zip(qualifiers, known.key[1:3], strict=True))
        if known.key[0] == city and all(ours == theirs or not ours or not theirs for ours, theirs in pairs):
            if address.district and not known.district and not _is_in(address.district, spot):
                continue
            matches.append((PRECISIONS.index(spot.precision), sum(a != b for a, b in pairs), spot))
    # A fuller spelling may be found where a shorter one was not.
    matches = [match for match in matches if match[2].is_drivable or not match[1]]
    if not matches:
        return None
    precision, differences, best = min(matches, key=lambda match: match[:2])
    rivals = (spot.point for *rank, spot in matches if differences and rank == [precision, differences])
    if best.point and any(great_circle_metres(*best.point, *p) > SAME_COMPOUND_METRES for p in rivals if p):
        return None  # 人民路8号 is in several districts, and the address does not say which
    return best
