"""One fleet's share of a day as arrays, the rules of a route, and the way back to a plan."""
