"""The day, its settings, plans, and the checker that judges them."""
