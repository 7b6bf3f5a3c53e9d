"""How kernels are compiled.

Python calls an `entry`. An `entry` takes in every `kernel` that it calls. A `part` is compiled and cached by
itself when a kernel first reaches a call of it, so a run never waits for code that it does not use.
"""

import threading
import typing
from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import cgutils, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.core.types.misc import VarArg, unliteral
from numba.extending import intrinsic, lower_builtin, type_callable

from hsop.solver.kernels.cache import KernelCache
from hsop.solver.kernels.pipeline import FragmentPipeline, WholePipeline

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the runtime (`_nrt`) there is no reference counting, which would cost more than a small power flow.
# Reassociation stays off, so that every caller of a kernel gets the same bits.
_OPTIONS = {
    "nopython": True,
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"contract", "nsz"},
    "no_cfunc_wrapper": True,
}
_RESULTS = {type(None): types.none, bool: types.boolean, int: types.int64, float: types.float64}
_parts: dict[str, "_Cached"] = {}
_counting = threading.Lock()


class _Kernel(CPUDispatcher):
    def get_call_template(self, args: Any, kws: Any) -> Any:
        """numba would compile a kernel again for each constant that it is called with."""
        return super().get_call_template(tuple(map(unliteral, args)), kws)


class _Cached(_Kernel):
    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=_OPTIONS | options, pipeline_class=WholePipeline)
        self._cache = KernelCache(function)

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock, self._cache.locked():
            return super().compile(sig)


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls. It is cached, with all that it calls."""
    return function if numba.config.DISABLE_JIT else _Cached(function, {"nogil": True})


def kernel(function: Function, *, inline: bool = False) -> Function:
    """Compile a kernel that only other kernels call."""
    if numba.config.DISABLE_JIT:
        return function
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": inline}
    return _Kernel(function, targetoptions=options, pipeline_class=FragmentPipeline)


def inlined(function: Function) -> Function:
    """Compile a few lines into each loop that calls them."""
    return kernel(function, inline=True)


def part(function: Function) -> Function:
    """Compile a large kernel apart from its callers. It must be annotated to give a number, or nothing."""
    name, result = f"{function.__module__}.{function.__name__}", typing.get_type_hints(function)["return"]
    _parts[name] = _Cached(function, {"no_cpython_wrapper": True})

    @type_callable(function)
    def type_call(_context: Any) -> Any:
        def result_of(*arguments: Any) -> Any:
            return _RESULTS[result](*map(unliteral, arguments))

        result_of.pysig = numba.core.utils.pysignature(function)  # type: ignore[attr-defined]
        return result_of

    @lower_builtin(function, VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = _callee(context, builder, name, signature)
        status, value = context.call_conv.call_function(
            builder, callee, signature.return_type, signature.args, arguments
        )
        with cgutils.if_unlikely(builder, status.is_error):
            context.call_conv.return_status_propagate(builder, status)
        return value

    return function


def _callee(context: Any, builder: Any, name: str, signature: Any) -> Any:
    """Code that gives a part's address. The first time, it asks Python for it."""
    kind = context.call_conv.get_function_type(signature.return_type, signature.args).as_pointer()
    slot = cgutils.add_global_variable(builder.module, kind, f"address of {name}")
    slot.linkage, slot.initializer = "internal", kind(None)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, builder.load(slot))):
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        request = python.unserialize(python.serialize_object(_Request(name, signature)))
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, request)):
            python.gil_release(lock)
            context.call_conv.return_exc(builder)
        builder.store(builder.bitcast(python.long_as_voidptr(request), kind), slot)
        python.decref(request)
        python.gil_release(lock)
    return builder.load(slot)


class _Request:
    """It is kept in the caller's code as a pickle, which loads as the address of a part."""

    def __init__(self, name: str, signature: Any) -> None:
        self._arguments = name, signature.return_type, signature.args

    def __reduce__(self) -> tuple[Any, ...]:
        return _address, self._arguments


def _address(name: str, result: Any, arguments: tuple[Any, ...]) -> int:
    _parts[name].compile(result(*arguments))
    compiled = _parts[name].overloads[arguments]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)


@intrinsic
def _atomic_add(_typing: Any, counter: Any, amount: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        first = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", first, arguments[1], "monotonic")

    return amount(counter, amount), generate


def _locked_add(counter: Any, amount: int) -> int:
    with _counting:
        held = int(counter[0])
        counter[0] += amount
    return held


# Adds to an array's first entry while no other thread can, and gives what it held.
fetch_and_add: Any = _locked_add if numba.config.DISABLE_JIT else _atomic_add
