"""Plan in, figure out."""
