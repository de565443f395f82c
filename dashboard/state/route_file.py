"""A browser's file of the company's own routes, and its price on the day in view."""

from dataclasses import dataclass, field

from dashboard.state.uploads import Dataset
from engine import Day, InputError
from engine.dispatch.own_routes import OwnRoutes, price_routes
from engine.intake.sheet import Source


@dataclass
class RouteFile:
    source: Source
    dataset: Dataset
    """It is of this day alone."""
    _last: tuple[Day, bool, OwnRoutes | InputError] | None = field(default=None, repr=False)

    def priced(self, day: Day, sharing: bool) -> OwnRoutes | InputError:
        if not (self._last and self._last[0] is day and self._last[1] == sharing):
            try:
                self._last = day, sharing, price_routes(day, self.source, sharing)
            except InputError as error:
                self._last = day, sharing, error
        return self._last[2]
