"""Shanghai's sixteen districts."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

KM_PER_DEGREE = np.array([111.0, 95.1])
"""Of latitude and of longitude, at Shanghai."""


@cache
def outlines() -> Any:
    """Return the districts as GeoJSON. Each feature has `zh`, `en` and a `label` point."""
    return json.loads(Path(__file__).with_name("shanghai_districts.geojson").read_text(encoding="utf-8"))


@cache
def english_names() -> dict[str, str]:
    """Return the districts' English names, by their Chinese names without 区."""
    return {each["properties"]["zh"]: each["properties"]["en"] for each in outlines()["features"]}


@cache
def rings(district: str) -> list[NDArray[np.float64]]:
    """Return the borders of a district's parts, as latitudes and longitudes."""
    feature = next(each for each in outlines()["features"] if each["properties"]["zh"] == district)
    return [np.array(polygon[0])[:, ::-1] for polygon in feature["geometry"]["coordinates"]]


def contains(district: str, points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Return which rows of latitude and longitude lie in the district, by the even-odd rule."""
    lat, lon = points.T
    inside = np.zeros(len(points), bool)
    for ring in rings(district):
        for (lat_a, lon_a), (lat_b, lon_b) in zip(ring[:-1], ring[1:], strict=True):
            if lat_a != lat_b:
                crossing = lon_a + (lat - lat_a) / (lat_b - lat_a) * (lon_b - lon_a)
                inside ^= ((lat_a > lat) != (lat_b > lat)) & (lon < crossing)
    return inside


def districts_at(points: NDArray[np.float64]) -> list[str]:
    """Return each point's district, or "" for a point in none."""
    names = np.full(len(points), "", object)
    for district in english_names():
        names[contains(district, points)] = district
    return list(names)


def middle(district: str) -> tuple[float, float]:
    lon, lat = next(
        each["properties"]["label"] for each in outlines()["features"] if each["properties"]["zh"] == district
    )
    return lat, lon


def is_near(district: str, lat: float, lon: float, km: float) -> bool:
    point = np.array([[lat, lon]])
    apart = (np.concatenate(rings(district)) - point) * KM_PER_DEGREE
    return bool(np.hypot(*apart.T).min() <= km or contains(district, point)[0])
