"""MATPOWER case files, read as data and never executed."""

from adapters.matpower.reader import read_matpower

__all__ = ["read_matpower"]
