"""The result store. Its libraries load only when `Store` is first used."""

from typing import TYPE_CHECKING, Any

from adapters.store.ids import new_run_id

if TYPE_CHECKING:
    from adapters.store.store import Store

__all__ = ["Store", "new_run_id"]


def __getattr__(name: str) -> Any:
    if name == "Store":
        from adapters.store.store import Store

        return Store
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
