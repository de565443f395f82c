"""A folium map that needs no network: Leaflet inlined, land and rivers beneath, tiles if they can be had."""

import base64
import hashlib
import json
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import folium
from branca.element import MacroElement
from jinja2 import Template

from dashboard.reporting import language
from dashboard.reporting.language import _
from engine.geo.districts import outlines
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT

TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
CREDIT = f'<a href="{OSM_COPYRIGHT}" target="_blank" rel="noopener">{OSM_CREDIT}</a>'
CITY_CENTRE = (31.22, 121.45)
OWN = files("dashboard.reporting.figures") / "map"
LEAFLET = files("xstatic.pkg.leaflet") / "data"
SCRIPTS = ("backdrop.js", "routes.js", "areas.js", "dots.js", "stops.js", "controls.js", "main.js")


class Drawing(NamedTuple):
    """What the scripts draw, as a link.

    folium runs a map's own script through Jinja, which is slow and would read users' text as a template.
    """

    link: str
    digest: str


def _link(kind: str, content: bytes) -> str:
    return f"data:text/{kind};charset=utf-8;base64,{base64.b64encode(content).decode()}"


def _variable(name: str, value: object) -> bytes:
    return f"window.{name} = {json.dumps(value, ensure_ascii=False, separators=(',', ':'))};\n".encode()


@cache
def scenery() -> Any:
    """Return the land around Shanghai and the two rivers as GeoJSON, with their `names`."""
    return json.loads((OWN / "scenery.geojson").read_bytes())


@cache
def _assets() -> tuple[str, str]:
    backdrop = _variable("storeRouteBackdrop", {"districts": outlines(), "scenery": scenery()})
    scripts = [
        (LEAFLET / "leaflet.js").read_bytes(),
        backdrop,
        *((OWN / name).read_bytes() for name in SCRIPTS),
    ]
    styles = (LEAFLET / "leaflet.css").read_bytes(), (OWN / "map.css").read_bytes()
    return _link("javascript", b"\n".join(scripts)), _link("css", b"\n".join(styles))


def packed(data: dict[str, Any], on_streets: bool = False) -> Drawing:
    more = {
        "credit": CREDIT if on_streets else "",
        "language": language.current.get(),
        "zoom": [_("Zoom in"), _("Zoom out")],
    }
    content = _variable("storeRouteDrawing", data | more)
    return Drawing(_link("javascript", content), hashlib.sha256(content).hexdigest()[:16])


class RouteLayer(MacroElement):
    """The digest makes the page load the map anew when, and only when, the drawing changes."""

    _template = Template(
        "{% macro script(this, kwargs) %}drawStoreRoute({{ this._parent.get_name() }}); // {{ this.digest }}\n{% endmacro %}"
    )

    def __init__(self, digest: str) -> None:
        super().__init__()
        self._name, self.digest = "RouteLayer", digest


class _ComponentMap(folium.Map):
    """A map without links in its header.

    streamlit-folium sends them separately, and takes a tenth of a second to cut them out.
    """

    def render(self, **kwargs: Any) -> Any:
        links, self.default_js = self.default_js, []
        super().render(**kwargs)
        self.default_js = links


def base_map(drawing: Drawing, tiles: bool, is_whole_page: bool = False) -> folium.Map:
    kind = folium.Map if is_whole_page else _ComponentMap
    chart = kind(CITY_CENTRE, zoom_start=10, tiles=None, zoom_snap=0.25, zoom_control=False)
    scripts, styles = _assets()
    chart.default_js = [("scripts", scripts), ("drawing", drawing.link)]
    chart.default_css = [("styles", styles)]
    if tiles:
        folium.TileLayer(TILES, attr=CREDIT, max_zoom=19, opacity=0.6).add_to(chart)
    RouteLayer(drawing.digest).add_to(chart)
    return chart
