"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import caching
from numba.extending import intrinsic
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the runtime (`_nrt`) there is no reference counting, which would cost more than a small power flow.
# Reassociation stays off, so that every caller of a kernel gets the same bits.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "nsz"}, "no_cfunc_wrapper": True}


@cache
def _sources_digest() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(sources + numba.__version__.encode()).hexdigest()[:16]


@cache
def _cache_folder() -> Path | None:
    """A writable folder named after all kernel sources: numba alone misses a change in a callee's file."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("hsop"))
    folder = root / f"kernels-{_sources_digest()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class _Locator(caching.InTreeCacheLocator):
    def get_cache_path(self) -> str:
        return str(_cache_folder())


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    _impl_class = _CacheImpl


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls. It is cached wherever a cache can be written."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if _cache_folder() and not numba.config.DISABLE_JIT:
        dispatcher._cache = _Cache(function)
    return dispatcher


def kernel(function: Function) -> Function:
    """Compile a kernel that only other kernels call."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Compile a few lines into each loop that calls them."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


@intrinsic
def fetch_and_add(_typing: Any, counter: Any, amount: Any) -> Any:
    """Add to an array's first entry atomically, and give what it held."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        first = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", first, arguments[1], "monotonic")

    return amount(counter, amount), generate
