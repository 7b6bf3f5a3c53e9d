"""The names of runs."""

import secrets
from datetime import UTC, datetime


def new_run_id() -> str:
    """The date and time in UTC, then the microsecond and 20 random bits in hexadecimal."""
    now = datetime.now(UTC)
    return f"{now:%Y%m%d-%H%M%S}-{now.microsecond:05x}{secrets.randbits(20):05x}"
