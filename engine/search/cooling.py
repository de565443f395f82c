"""How a chain's temperature and strictness change from the start of a run to its end."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Cooling:
    scale: float
    """Metres between neighbouring stops. Temperatures are multiples of it."""
    hot: float = 2.0
    cold: float = 0.05
    complete: bool = True
    """Whether serving everything looks possible. If not, limits must be able to outbid a stop's worth."""
    begin: float = 0.0
    end: float = 1.0

    def between(self, begin: float, end: float) -> "Cooling":
        """A stretch of the whole run."""
        return replace(self, begin=begin, end=end)

    def progress(self, used: float) -> float:
        return self.begin + used * (self.end - self.begin)

    def temperature(self, progress: float) -> float:
        return self.scale * _glide(self.hot, self.cold, progress)

    def tolerance(self, progress: float) -> float:
        """How fast a price falls while its limit is kept, against how fast it rises while it is broken."""
        return _glide(0.3, 0.1, progress)

    def price_span(self, progress: float) -> float:
        """High prices make the landscape rugged, so they are allowed only late."""
        return _glide(TUNING.span, TUNING.last_span, progress**3) if self.complete else 1e14

    def prize(self, progress: float, trip: float) -> float:
        """Metres worth driving to serve one more stop."""
        return 1000 * trip if self.complete else _glide(trip, 40 * trip, progress)


def _glide(first: float, last: float, progress: float) -> float:
    return first * (last / first) ** progress


@dataclass
class Tuning:
    hot: float = 2.0
    warm: float = 0.5
    cold: float = 0.05
    span: float = 4
    last_span: float = 200
    price_step: float = 0.05
    price_period: int = 100
    floor: float = 0.1
    van_floor: float = 1.5
    stock_floor: float = 0.2
    strings: float = 3.0
    longest: int = 10
    splice_share: float = 0.4
    pool_margin: float = 0.02
    length: float = 150
    fresh: int = 2
    pool: int = 5000
    mip: int = 1000
    part: int = 700
    epoch: float = 15
    route_stops: int = 14
    large: int = 450


TUNING = Tuning()
