"""How a chain's temperature and penalties change from the start of a cooling to its end."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from engine.fleet.network import Network, has_windows, picks_up_goods
from engine.fleet.rules import KINDS, OVERLOAD
from engine.search.loop_params import COOLING, DISTRICTS

UNCAPPED_SPAN = 1e14


class Objective(Enum):
    SERVE_ALL = "serve every stop, at the least cost"
    SERVE_MORE = "serve more stops than so far"
    """Penalties must outbid a stop's prize here. They then dwarf distance, so the routes come out long."""
    FIXED_SERVED_COUNT = "serve as many stops as so far, at the least cost"


@dataclass(frozen=True)
class Cooling:
    typical_leg: float
    """Metres between neighbouring stops. Temperatures are multiples of it."""
    temperatures: Sequence[float] = COOLING.temperature
    strictness: Sequence[float] = COOLING.strictness
    """Factors on the least penalties, where every stop is to be served."""
    objective: Objective = Objective.SERVE_ALL
    keeps_vans: bool = False
    """Whether it is forbidden to save a van by breaking a limit."""
    rent_factor: float = 1.0
    """On what optional customers must pay for a van's time. Rounds with other factors end with other numbers of vans."""
    begin: float = 0.0
    end: float = 1.0
    """The stretch of the whole cooling that is to be run."""

    def progress(self, used: float) -> float:
        return self.begin + used * (self.end - self.begin)

    def between(self, begin: float, end: float) -> "Cooling":
        """Return a part of this stretch."""
        return replace(self, begin=self.progress(begin), end=self.progress(end))

    def temperature(self, progress: float, new_van: float) -> float:
        if self.objective is Objective.SERVE_MORE:
            return self.prize(new_van) * _geometric(COOLING.temperature_to_serve_more, progress)
        return self.typical_leg * _geometric(self.temperatures, progress)

    def price_bonus(self, progress: float) -> float:
        """Return the metres by which each optional customer's price is raised."""
        return (
            self.typical_leg
            * _geometric(self.temperatures, progress)
            * _geometric(COOLING.price_bonus, progress)
        )

    def penalty_decay(self, progress: float) -> float:
        return _geometric(COOLING.penalty_decay, progress)

    @property
    def penalty_span(self) -> float:
        return UNCAPPED_SPAN if self.objective is Objective.SERVE_MORE else COOLING.penalty_span

    def penalty_factors(self, progress: float) -> list[float]:
        """Return a factor on each kind's least penalty. An overload is never made cheaper, or full vans would merge."""
        if self.objective is Objective.SERVE_MORE:
            return [1.0] * KINDS
        factor, is_lenient = _geometric(self.strictness, progress), self.objective is Objective.SERVE_ALL
        return [factor if is_lenient and kind != OVERLOAD else max(1.0, factor) for kind in range(KINDS)]

    def prize(self, new_van: float) -> float:
        """Return the metres that are worth driving to serve one more stop."""
        return new_van * (
            COOLING.prize_to_serve_more if self.objective is Objective.SERVE_MORE else COOLING.prize
        )


def cooling_for(net: Network, typical_leg: float) -> Cooling:
    """Return a fleet's cooling. Products, windows, the nearest-store rule and full shifts tie orders to their vans."""
    has_rules = picks_up_goods(net) or has_windows(net)
    if not (net.sites["order"].any() and (has_rules or net.has_tied_orders or net.pays_for_vans)):
        # Cheap limits help to move a store with its orders. Without such ties, they only leave too few routes.
        return Cooling(typical_leg, strictness=[max(1.0, factor) for factor in COOLING.strictness])
    if not has_rules or net.has_tied_orders:
        return Cooling(typical_leg)
    is_hottest = net.pays_for_time and len(net.sites) > DISTRICTS.from_sites
    return Cooling(typical_leg, COOLING.temperature_with_pay if is_hottest else COOLING.temperature_with_ties)


def _geometric(values: Sequence[float], progress: float) -> float:
    """Interpolate geometrically between values that are spread evenly from 0 to 1."""
    position = progress * (len(values) - 1)
    before = min(int(position), len(values) - 2)
    return values[before] * (values[before + 1] / values[before]) ** (position - before)
