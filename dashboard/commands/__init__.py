"""One file for each subcommand of `storeroute`."""
