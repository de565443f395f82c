"""How a chain's temperature and strictness change from the start of a run to its end."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from engine.fleet.network import Network, has_windows, picks_up_goods
from engine.search.params import COOLING, PRODUCTS, WINDOWS

UNCAPPED_SPAN = 1e14

Aim = Literal["all", "more", "as many"]
"""How many stops a run tries to serve.

For "more", penalties must be able to outbid a stop's worth. They then dwarf distance, so the temperature is a
share of that worth, and routes come out long. A plan that stays partial is finished by serving "as many", with
penalties and temperatures as low as for "all".
"""


@dataclass(frozen=True)
class Cooling:
    scale: float
    """Metres between neighbouring stops. Temperatures are multiples of it."""
    hot: float = COOLING.hot
    aim: Aim = "all"
    keeps_vans: bool = False
    begin: float = 0.0
    end: float = 1.0
    heat: Sequence[float] = (1.0, 1.0)
    """Factors on the first and the last temperature."""
    strictness: Sequence[float] = (1.0, 1.0)
    """Factors on the least penalties, at even steps through a run that is to serve all."""

    def between(self, begin: float, end: float) -> "Cooling":
        """A stretch of the whole run."""
        return replace(self, begin=begin, end=end)

    def progress(self, used: float) -> float:
        return self.begin + used * (self.end - self.begin)

    def temperature(self, progress: float, trip: float) -> float:
        if self.aim == "more":
            return self.prize(trip) * _glide(COOLING.partial_heat, progress)
        return self.scale * _glide((self.hot, COOLING.cold), progress) * _glide(self.heat, progress)

    def penalty_decay(self, progress: float) -> float:
        return _glide(COOLING.penalty_decay, progress)

    def penalty_span(self, progress: float) -> float:
        return (
            _glide(COOLING.penalty_span, progress**COOLING.span_delay)
            if self.aim != "more"
            else UNCAPPED_SPAN
        )

    def penalty_factor(self, progress: float) -> float:
        steps = len(self.strictness) - 1
        step = min(int(progress * steps), steps - 1)
        return _glide(self.strictness[step : step + 2], progress * steps - step)

    def prize(self, trip: float) -> float:
        """Metres worth driving to serve one more stop."""
        return trip * (COOLING.partial_prize_trips if self.aim == "more" else COOLING.prize_trips)


def runs_hot(net: Network) -> bool:
    """Whether products or windows tie orders to their vans' stores, which are then hard to move."""
    return picks_up_goods(net) or bool(
        has_windows(net) and net.sites["order"].any() and not net.has_fixed_sources
    )


def cooling_for(net: Network, leg: float) -> Cooling:
    cooling = Cooling(leg)
    if net.has_tied_orders or has_windows(net):
        cooling = replace(
            cooling, strictness=COOLING.tied_penalty if net.has_tied_orders else WINDOWS.strictness
        )
    return (
        replace(cooling, heat=(PRODUCTS if picks_up_goods(net) else WINDOWS).heat)
        if runs_hot(net)
        else cooling
    )


def _glide(ends: Sequence[float], progress: float) -> float:
    first, last = ends
    return first * (last / first) ** progress
