"""From a system down to one fleet: the only place that joins the search and the proof."""
