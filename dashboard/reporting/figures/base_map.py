"""A folium map that needs no network: Leaflet inlined, districts beneath, tiles if they can be had."""

import base64
import json
from functools import cache
from importlib.resources import files
from typing import Any

import folium
from branca.element import MacroElement
from jinja2 import Template

from dashboard.reporting import language
from engine.geo.districts import outlines
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT

TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
CREDIT = f'<a href="{OSM_COPYRIGHT}" target="_blank" rel="noopener">{OSM_CREDIT}</a>'


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


@cache
def _data_url(package: str, path: str) -> str:
    kind = "text/css" if path.endswith(".css") else "text/javascript"
    return f"data:{kind};charset=utf-8;base64,{_encoded(files(package).joinpath(path).read_bytes())}"


class RouteLayer(MacroElement):
    """Hands the drawing to route_map.js.

    folium passes text through Jinja and into JavaScript, so the data travels as base64: users' text
    is never read as anything else.
    """

    _template = Template(
        '{% macro script(this, kwargs) %}drawStoreRoute({{ this._parent.get_name() }}, "{{ this.data }}");{% endmacro %}'
    )

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__()
        self._name = "RouteLayer"
        self.data = _encoded(json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode())


def base_map(drawing: dict[str, Any], tiles: bool, streets: bool = False) -> folium.Map:
    lats, lons = (
        [point[axis] for point in drawing["stops"]] or [middle]
        for axis, middle in (("lat", 31.22), ("lon", 121.45))
    )
    chart = folium.Map(
        ((min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2),
        zoom_start=10,
        tiles=None,
        zoom_snap=0.25,
    )
    chart.default_js = [
        ("leaflet", _data_url("xstatic.pkg.leaflet", "data/leaflet.js")),
        ("routes", _data_url("dashboard.reporting.figures", "route_map.js")),
    ]
    chart.default_css = [
        ("leaflet_css", _data_url("xstatic.pkg.leaflet", "data/leaflet.css")),
        ("routes_css", _data_url("dashboard.reporting.figures", "route_map.css")),
    ]
    if tiles:
        folium.TileLayer(TILES, attr=CREDIT, max_zoom=19, opacity=0.6).add_to(chart)
    credit = CREDIT if streets and not tiles else ""
    RouteLayer(
        drawing | {"credit": credit, "districts": outlines(), "language": language.current.get()}
    ).add_to(chart)
    return chart
