"""Pareto sets."""
