"""Load and generation over time: solving every period, and choosing a few that stand for all."""
