"""Feeders as tables: CSV files, or the sheets of a workbook."""

from adapters.tables.reader import read_tables
from adapters.tables.writer import write_feeder

__all__ = ["read_tables", "write_feeder"]
