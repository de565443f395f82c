"""Orders and stock by product."""
