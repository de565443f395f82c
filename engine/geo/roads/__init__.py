"""Distances, times and street lines from an OSRM server."""
