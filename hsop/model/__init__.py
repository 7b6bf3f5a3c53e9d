"""The grid, its periods and what may change, as arrays."""
