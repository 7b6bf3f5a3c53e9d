"""Ways to look for plans: hTLBO-CO, the default planner, fronts, schedules and the rival algorithms."""
