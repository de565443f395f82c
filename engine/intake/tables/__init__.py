"""From sheets to tables: where the header is, what the sheet lists, and which column is what."""
