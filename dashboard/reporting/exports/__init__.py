"""Plan in, bytes out."""
