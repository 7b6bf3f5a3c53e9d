"""Everything that meets a format. Each public name loads its libraries only when it is first used."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adapters.inputs import read_feeder
    from adapters.report import render_report
    from adapters.store import Store
    from adapters.tables import write_feeder

__all__ = ["Store", "read_feeder", "render_report", "write_feeder"]
_HOMES = {"Store": "store", "read_feeder": "inputs", "render_report": "report", "write_feeder": "tables"}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"adapters.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
