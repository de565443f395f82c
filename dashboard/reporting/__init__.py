"""A plan or a reading in, text or tables out."""
