"""What lasts between page runs, and what is kept on disk."""
