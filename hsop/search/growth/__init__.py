"""Ways to find how far load or generation can grow, and the states in which it grows furthest."""
