"""The algorithms that the default planner is compared with, and their trials."""
