"""A point on the earth."""

Point = tuple[float, float]
"""Latitude and longitude, in degrees."""


def upright(lat: float, lon: float) -> Point:
    """Return a point as latitude and longitude, swapped if the first cannot be a latitude."""
    return (lon, lat) if abs(lat) > 90 else (lat, lon)
