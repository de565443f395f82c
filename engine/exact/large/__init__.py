"""Bounds for fleets too large for branch-and-price."""
