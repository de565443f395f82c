"""The route map as native shapes, which stay sharp at any size and need no browser."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.oxml.ns import qn
from pptx.shapes.freeform import FreeformBuilder
from pptx.util import Inches, Length, Pt

from dashboard.reporting.exports.deck.slides import Box, add_box, fill, flat, rgb
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.areas import area_of, is_crowded
from dashboard.reporting.figures.base_map import scenery
from dashboard.reporting.figures.colours import BY_CARRIER, INK, van_colour
from dashboard.reporting.figures.route_map import line_of
from dashboard.reporting.language import _
from engine import Plan
from engine.geo.districts import outlines, rings
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT
from engine.model.place import Key, Place

Line = list[tuple[float, float]]
"""In inches on the slide."""

MOST_DOTS = 150
PILOT_DISTRICT = "#E69F00"
"""Orange, as a blue area would be taken for water."""
CROSS_INCHES = 0.09
WATER = "#C9E0F0"
LAYERS = {"land": "#ECEDE8", "district": "#FAFAF6", "river": WATER}
MARKS = {
    "warehouse": (MSO_SHAPE.ISOSCELES_TRIANGLE, 0.2),
    "store": (MSO_SHAPE.RECTANGLE, 0.07),
    "order": (MSO_SHAPE.OVAL, 0.05),
    "return": (MSO_SHAPE.DIAMOND, 0.06),
}


class _Freeform(FreeformBuilder):
    """A freeform builder with a fixed origin.

    python-pptx would else look for the outline's corner at each point.
    """

    @cached_property
    def shape_offset_x(self) -> Length:
        return super().shape_offset_x

    @cached_property
    def shape_offset_y(self) -> Length:
        return super().shape_offset_y


def legend(handout: Handout, plans: Sequence[Plan]) -> str:
    """Return the key to the maps of these plans, with the credits."""
    keys = (
        _("Each colour is a van's area.") if is_crowded(handout.day) else _("Each colour is a van."),
        _("▲ warehouse  ■ store"),
        len(handout.day.places) <= MOST_DOTS and _("● order  ◆ return"),
        any(plan.unserved for plan in plans) and _("× unserved"),
        len(handout.day.places) <= MOST_DOTS
        and any(plan.by_carrier for plan in plans)
        and _("Yellow marks go by carrier."),
        _("Outlines: cnmaps-data."),
        bool(handout.streets) and f"{OSM_CREDIT}, {OSM_COPYRIGHT}",
    )
    return "   ".join(key for key in keys if key)


class SlideMap:
    def __init__(self, slide: Any, box: Box, handout: Handout) -> None:
        self.slide, self.box, self.handout = slide, box, handout
        lats, lons = zip(*((place.lat, place.lon) for place in handout.day.places.values()), strict=True)
        self.middle = (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2
        self.narrowing = math.cos(math.radians(self.middle[0]))
        spans = (max(lons) - min(lons)) * self.narrowing / box[2], (max(lats) - min(lats)) / box[3]
        self.inches_per_degree = 0.92 / max(*spans, 1e-3)

    def draw_stores(self, district: str | None) -> None:
        """Draw the warehouse and the stores, with one district picked out."""
        self._backdrop()
        for ring in rings(district) if district else ():
            self._shade([self._position(lat, lon) for lat, lon in ring.tolist()], PILOT_DISTRICT)
        for place in (*self.handout.day.stores, self.handout.day.warehouse):
            self._mark(place.lat, place.lon, *MARKS[place.kind], INK)

    def draw_plan(self, plan: Plan) -> None:
        day = self.handout.day
        self._backdrop()
        (self._van_areas if is_crowded(day) else self._routes)(plan)
        colours: dict[Key, str] = {stop.key: BY_CARRIER for stop in plan.by_carrier}
        for van, trips in plan.by_van.items():
            colours |= {stop.key: van_colour(van) for route in trips for stop in route.stops}
        if unserved := dict.fromkeys(item.key for item in plan.unserved):
            crosses = self._crosses(day.places[key] for key in unserved)
            self._strokes(crosses, "#D7191C", 1.5).name = _("Unserved")
        for place in reversed(day.places.values()):
            is_marked = place.kind in ("warehouse", "store") or len(day.places) <= MOST_DOTS
            if is_marked and place.key not in unserved:
                colour = INK if place.kind == "store" else colours.get(place.key, INK)
                self._mark(place.lat, place.lon, *MARKS[place.kind], colour)

    def _backdrop(self) -> None:
        add_box(self.slide, self.box, "", 0, WATER)
        for feature in sorted((*scenery()["features"], *outlines()["features"]), key=_layer):
            self._area(feature)

    def _routes(self, plan: Plan) -> None:
        lines: dict[str, list[Line]] = {}
        for van, trips in plan.by_van.items():
            for route in trips:
                points = line_of(self.handout.day, route, self.handout.streets)
                lines.setdefault(van_colour(van), []).append([self._position(*point) for point in points])
        for colour, own in lines.items():
            self._strokes(own, colour, 1)

    def _van_areas(self, plan: Plan) -> None:
        for van, trips in plan.by_van.items():
            self._shade(
                [self._position(*point) for point in area_of(self.handout.day, trips).outline],
                van_colour(van),
            )

    def _shade(self, outline: Line, colour: str) -> None:
        """Fill an outline with a colour through which the map still shows."""
        fill(shape := self._freeform([outline], close=True), colour)
        (solid,) = shape.element.xpath("p:spPr/a:solidFill/a:srgbClr")
        solid.append(solid.makeelement(qn("a:alpha"), val="25000"))  # python-pptx has no setting for it
        shape.line.color.rgb, shape.line.width = rgb(colour), Pt(0.75)

    def _crosses(self, places: Iterable[Place]) -> list[Line]:
        """Return the lines of a cross at each place. Crosses that would overlap are drawn once."""
        positions = (self._position(place.lat, place.lon) for place in places)
        apart = {(x // CROSS_INCHES, y // CROSS_INCHES): (x, y) for x, y in positions}.values()
        arm = CROSS_INCHES / 2
        return [[(x - arm, y - rise), (x + arm, y + rise)] for x, y in apart for rise in (arm, -arm)]

    def _position(self, lat: float, lon: float) -> tuple[float, float]:
        """Return a point's position on the slide, in inches. A point beyond the frame is moved onto its edge."""
        left, top, width, height = self.box
        x = width / 2 + (lon - self.middle[1]) * self.narrowing * self.inches_per_degree
        y = height / 2 - (lat - self.middle[0]) * self.inches_per_degree
        return left + min(max(x, 0), width), top + min(max(y, 0), height)

    def _area(self, feature: Any) -> None:
        for outline, *_holes in feature["geometry"]["coordinates"]:
            line = [self._position(lat, lon) for lon, lat in outline]
            if all(max(values) > min(values) for values in zip(*line, strict=True)):
                shape = self._freeform([line], close=True)
                fill(shape, colour := list(LAYERS.values())[_layer(feature)])
                shape.line.color.rgb = rgb(colour if "kind" in feature["properties"] else "#C5CBD3")
                shape.line.width = Pt(0.25)

    def _strokes(self, lines: Sequence[Line], colour: str, points: float) -> Any:
        shape = self._freeform(lines, close=False)
        shape.fill.background()
        shape.line.color.rgb, shape.line.width = rgb(colour), Pt(points)
        return shape

    def _freeform(self, lines: Sequence[Line], close: bool) -> Any:
        """Draw all the lines as one shape, because each new shape searches the whole slide for a free id."""
        x, y = lines[0][0]
        builder = _Freeform.new(self.slide.shapes, Inches(x), Inches(y), x_scale=1, y_scale=1)
        for number, line in enumerate(lines):
            start, *rest = (corner for corner, _same in groupby((Inches(x), Inches(y)) for x, y in line))
            if number:
                builder.move_to(*start)
            builder.add_line_segments(rest, close=close)
        return flat(builder.convert_to_shape())

    def _mark(self, lat: float, lon: float, outline: Any, size: float, colour: str) -> None:
        x, y = self._position(lat, lon)
        add_box(self.slide, (x - size / 2, y - size / 2, size, size), "", 0, colour, outline=outline)


def _layer(feature: Any) -> int:
    return list(LAYERS).index(feature["properties"].get("kind", "district"))
