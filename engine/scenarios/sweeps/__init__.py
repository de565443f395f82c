"""Series of what-if runs."""
