"""Give each stop its point: its own, the addresses file's, the address book's, or none."""
