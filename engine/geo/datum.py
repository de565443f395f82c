"""The offset coordinate systems of Chinese maps, to and from WGS-84."""

from math import atan2, cos, hypot, pi, radians, sin, sqrt

# The Krasovsky ellipsoid, on which GCJ-02's offsets are defined.
AXIS, ECCENTRICITY_SQUARED = 6378245.0, 0.00669342162296594323
BAIDU_FREQUENCY = pi * 3000 / 180


def _gcj02(lat: float, lon: float) -> tuple[float, float]:
    if not (0.8293 <= lat <= 55.8271 and 72.004 <= lon <= 137.8347):
        return lat, lon
    x, y = lon - 105, lat - 35

    def waves(value: float, *terms: tuple[float, float]) -> float:
        return 2 / 3 * sum(height * sin(pi * value * rate) for height, rate in terms)

    shared = waves(x, (20, 6), (20, 2)) + 0.1 * x * y
    north = shared - 100 + 2 * x + 3 * y + 0.2 * y * y + 0.2 * sqrt(abs(x))
    north += waves(y, (20, 1), (40, 1 / 3), (160, 1 / 12), (320, 1 / 30))
    east = shared + 300 + x + 2 * y + 0.1 * x * x + 0.1 * sqrt(abs(x))
    east += waves(x, (20, 1), (40, 1 / 3), (150, 1 / 12), (300, 1 / 30))
    bulge = 1 - ECCENTRICITY_SQUARED * sin(radians(lat)) ** 2
    metres_north = radians(AXIS * (1 - ECCENTRICITY_SQUARED) / bulge**1.5)
    metres_east = radians(AXIS / sqrt(bulge) * cos(radians(lat)))
    return lat + north / metres_north, lon + east / metres_east


def from_wgs84(lat: float, lon: float, system: str) -> tuple[float, float]:
    if system == "wgs84":
        return lat, lon
    lat, lon = _gcj02(lat, lon)
    if system == "gcj02":
        return lat, lon
    radius = hypot(lat, lon) + 0.00002 * sin(lat * BAIDU_FREQUENCY)
    angle = atan2(lat, lon) + 0.000003 * cos(lon * BAIDU_FREQUENCY)
    return radius * sin(angle) + 0.006, radius * cos(angle) + 0.0065


def to_wgs84(lat: float, lon: float, system: str) -> tuple[float, float]:
    """Convert a point to WGS-84.

    The offsets change slowly, so correcting a guess four times inverts them to a centimetre.
    """
    if system == "wgs84":
        return lat, lon
    true_lat, true_lon = lat, lon
    for _ in range(4):
        shown_lat, shown_lon = from_wgs84(true_lat, true_lon, system)
        true_lat, true_lon = true_lat + lat - shown_lat, true_lon + lon - shown_lon
    return round(true_lat, 7), round(true_lon, 7)
