"""Load and generation over time, from CSV or Parquet."""

from adapters.profiles.archive import ATTACHMENT, profiles_from_parquet, profiles_to_parquet
from adapters.profiles.reader import read_profiles

__all__ = ["ATTACHMENT", "profiles_from_parquet", "profiles_to_parquet", "read_profiles"]
