"""The route map as native shapes, which stay sharp at any size and need no browser."""

import math
from collections.abc import Iterable
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.util import Inches, Pt

from dashboard.reporting import language
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.slides import Box, add_text, fill, rgb
from dashboard.reporting.figures.colours import INK, van_colour
from dashboard.reporting.figures.route_map import line_of
from engine.geo.districts import outlines
from engine.model.day import Key

MOST_DOTS = 400
MARKS = {
    "warehouse": (MSO_SHAPE.ISOSCELES_TRIANGLE, 0.24),
    "store": (MSO_SHAPE.RECTANGLE, 0.11),
    "order": (MSO_SHAPE.OVAL, 0.07),
    "return": (MSO_SHAPE.DIAMOND, 0.09),
}


class SlideMap:
    def __init__(self, slide: Any, box: Box, handout: Handout) -> None:
        self.slide, self.box, self.handout = slide, box, handout
        lats, lons = zip(*((place.lat, place.lon) for place in handout.day.places.values()), strict=True)
        self.middle = (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2
        self.narrowing = math.cos(math.radians(self.middle[0]))
        spans = (max(lons) - min(lons)) * self.narrowing / box[2], (max(lats) - min(lats)) / box[3]
        self.inches_per_degree = 0.92 / max(*spans, 1e-3)

    def draw(self) -> None:
        day, plan = self.handout.day, self.handout.plan
        self._style(self.slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *map(Inches, self.box)), "#DCE9F2")
        self._districts()
        colours: dict[Key, str] = {}
        vans = plan.by_van
        for van, route in ((van, route) for van, trips in vans.items() for route in trips):
            line = self._freeform(line_of(day, route, self.handout.streets), close=False)
            line.fill.background()
            line.line.color.rgb, line.line.width = rgb(van_colour(van)), Pt(1.75 if len(vans) < 10 else 1)
            colours |= {stop.key: van_colour(van) for stop in route.stops}
        unserved = {item.key for item in plan.unserved}
        for place in reversed(day.places.values()):
            if place.key in unserved:
                self._mark(place.lat, place.lon, MSO_SHAPE.MATH_MULTIPLY, 0.2, "#D7191C")
            elif place.kind in ("warehouse", "store") or len(day.places) <= MOST_DOTS:
                colour = INK if place.kind == "store" else colours.get(place.key, INK)
                self._mark(place.lat, place.lon, *MARKS[place.kind], colour)

    def _position(self, lat: float, lon: float) -> tuple[float, float]:
        """Whatever lies beyond the frame is pressed onto its edge."""
        left, top, width, height = self.box
        x = width / 2 + (lon - self.middle[1]) * self.narrowing * self.inches_per_degree
        y = height / 2 - (lat - self.middle[0]) * self.inches_per_degree
        return left + min(max(x, 0), width), top + min(max(y, 0), height)

    def _districts(self) -> None:
        left, top, width, height = self.box
        for district in outlines()["features"]:
            for outline, *_holes in district["geometry"]["coordinates"]:
                xs, ys = zip(*(self._position(lat, lon) for lon, lat in outline), strict=True)
                if max(xs) > min(xs) and max(ys) > min(ys):
                    shape = self._freeform(((lat, lon) for lon, lat in outline), close=True)
                    fill(shape, "#F7F7F3")
                    shape.line.color.rgb, shape.line.width = rgb("#C5CBD3"), Pt(0.5)
        for district in outlines()["features"]:
            x, y = self._position(*district["properties"]["label"][::-1])
            if left + 0.4 < x < left + width - 0.6 and top + 0.2 < y < top + height - 0.2:
                name = district["properties"][language.current.get()]
                add_text(self.slide, (x - 0.4, y - 0.15, 1.1, 0.3), [name], 10, colour="#7B8794")

    def _freeform(self, points: Iterable[tuple[float, float]], close: bool) -> Any:
        first, *rest = (tuple(map(Inches, self._position(*point))) for point in points)
        shape = (
            self.slide.shapes.build_freeform(*first).add_line_segments(rest, close=close).convert_to_shape()
        )
        return _flat(shape)

    def _mark(self, lat: float, lon: float, outline: Any, size: float, colour: str) -> None:
        x, y = self._position(lat, lon)
        self._style(
            self.slide.shapes.add_shape(outline, *map(Inches, (x - size / 2, y - size / 2, size, size))),
            colour,
        )

    @staticmethod
    def _style(shape: Any, colour: str) -> None:
        fill(_flat(shape), colour)
        shape.line.fill.background()


def _flat(shape: Any) -> Any:
    """Without the theme's shadow, which LibreOffice and WPS draw even when the shape turns it off."""
    for effect in shape.element.xpath(".//a:effectRef"):
        effect.set("idx", "0")
    return shape
