"""Branch-and-price, and the compact arc model. docs/exact.md says why the bounds hold."""
