"""The planning engine: arrays in, plans out."""
