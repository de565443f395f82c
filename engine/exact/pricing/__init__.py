"""Find routes by their reduced cost."""
