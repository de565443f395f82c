"""How a chain's temperature and strictness change from the start of a run to its end."""

from dataclasses import dataclass, replace

HOT, WARM, COLD = 2.0, 0.5, 0.06
"""A run starts hot, or warm if it is to keep the outline of the plan that it starts from."""


@dataclass(frozen=True)
class Cooling:
    scale: float
    """Metres between neighbouring stops. Temperatures are multiples of it."""
    hot: float = HOT
    complete: bool = True
    """Whether serving everything looks possible. If not, limits must be able to outbid a stop's worth."""
    keeps_vans: bool = False
    begin: float = 0.0
    end: float = 1.0

    def between(self, begin: float, end: float) -> "Cooling":
        """A stretch of the whole run."""
        return replace(self, begin=begin, end=end)

    def progress(self, used: float) -> float:
        return self.begin + used * (self.end - self.begin)

    def temperature(self, progress: float) -> float:
        return self.scale * _glide(self.hot, COLD, progress)

    def tolerance(self, progress: float) -> float:
        """How fast a price falls while its limit is kept, against how fast it rises while it is broken."""
        return _glide(0.3, 0.1, progress)

    def price_span(self, progress: float) -> float:
        """High prices make the landscape rugged, so they are allowed only late."""
        return _glide(4, 200, progress**3) if self.complete else 1e14

    def prize(self, progress: float, trip: float) -> float:
        """Metres worth driving to serve one more stop."""
        return 1000 * trip if self.complete else _glide(trip, 40 * trip, progress)


def _glide(first: float, last: float, progress: float) -> float:
    return first * (last / first) ** progress
