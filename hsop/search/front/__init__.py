"""The search for Pareto sets."""
