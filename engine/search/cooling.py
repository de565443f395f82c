"""How a chain's temperature and strictness change from the start of a run to its end."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from engine.search.params import COOLING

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

    def tied_penalty(self, progress: float) -> float:
        return _glide(COOLING.tied_penalty, progress)

    def prize(self, trip: float) -> float:
        """Metres worth driving to serve one more stop."""
        return trip * (COOLING.partial_prize_trips if self.aim == "more" else COOLING.prize_trips)


def _glide(ends: Sequence[float], progress: float) -> float:
    first, last = ends
    return first * (last / first) ** progress
