"""Which store gives each order its pieces, for routes that are given and for the carrier."""
