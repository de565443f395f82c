"""A browser's file of the company's own routes, and its price on the day in view."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dashboard.state.uploads import Dataset
from engine import Day, InputError
from engine.dispatch.own_routes import OwnRoutes, price_routes
from engine.intake import route_table
from engine.intake.choices import Choices
from engine.intake.sheet import Source


@dataclass
class RouteFile:
    source: Source
    dataset: Dataset
    """It is of this day alone."""
    _last: tuple[Day, bool, Mapping[str, str], OwnRoutes | InputError] | None = field(
        default=None, repr=False
    )

    def priced(self, day: Day, sharing: bool, choices: Choices) -> OwnRoutes | InputError:
        columns = choices.columns_of(route_table.TABLE)
        if not (self._last and self._last[0] is day and self._last[1:3] == (sharing, columns)):
            try:
                self._last = day, sharing, columns, price_routes(day, self.source, sharing, columns)
            except InputError as error:
                self._last = day, sharing, columns, error
        return self._last[3]
