"""The ways to run hsop. The names here are its Python API, which docs/python.md describes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flows.api import capacity, check, compare, load_study, outages, pareto, plan, schedule

__all__ = ["capacity", "check", "compare", "load_study", "outages", "pareto", "plan", "schedule"]


def __getattr__(name: str) -> Any:
    # Late, so that the command line starts without them.
    if name in __all__:
        return getattr(import_module("flows.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
