"""Where compiled kernels are kept between runs."""

import hashlib
import logging
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core import caching
from platformdirs import user_cache_path

_KERNEL_IMPORT = re.compile(r"^(?:from|import) hsop\.solver\.kernels(?:\.(\w+)| import (\([^)]*|.*))", re.M)


def sources_digest(path: Path) -> str:
    """Changes with a module and the kernel modules that it imports. numba alone misses a callee's file."""
    sources, waiting = {}, [path]
    while waiting:
        module = waiting.pop()
        if module.name not in sources and module.is_file():
            text = sources[module.name] = module.read_text(encoding="utf-8")
            names = re.findall(r"\w+", " ".join(map("".join, _KERNEL_IMPORT.findall(text))))
            waiting += [path.with_name(f"{name}.py") for name in names]
    return hashlib.sha256(repr((sorted(sources.items()), numba.__version__)).encode()).hexdigest()[:16]


def _root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("hsop"))


@cache
def _warn_once(root: Path) -> None:
    logging.getLogger("hsop").warning(
        "The compiled solver cannot be kept in %s, so every run compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written.",
        root,
    )


class _Locator(caching.InTreeCacheLocator):
    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_Locator":
        """numba's own locators give up on a folder that they cannot write, even if it is filled."""
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        path = Path(self._py_file)
        return str(_root() / f"{path.stem}-{sources_digest(path)}")


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class KernelCache(caching.FunctionCache):
    """Loads what is there, and keeps what it can."""

    _impl_class = _CacheImpl

    @contextmanager
    def locked(self) -> Iterator[None]:
        """While one process compiles a kernel, the others wait and then load it."""
        with ExitStack() as stack:
            with suppress(OSError):
                stack.enter_context(FileLock(Path(self.cache_path, f"{self._py_func.__name__}.lock")))
            yield

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except OSError:
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError:
            _warn_once(_root())
