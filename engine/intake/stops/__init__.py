"""From the rows of tables to stores, orders and returns."""
