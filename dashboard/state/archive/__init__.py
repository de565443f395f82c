"""What the installation remembers: one SQLite file in the data folder."""
