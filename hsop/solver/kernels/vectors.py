"""Eight numbers that one vector instruction works on, or two on a processor with narrower registers.

They have `+`, `-`, `*` and `/`, among themselves and with plain numbers. Arrays hold them as rows.
"""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model, type_callable

LANES = 8
Vector = Any
_CODE, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


class _VectorType(types.Type):
    def can_convert_from(self, _context: Any, other: types.Type) -> Conversion | None:
        return Conversion.safe if other == types.float64 else None


_vector = _VectorType("Vector")


@register_model(_VectorType)
class _Register(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _CODE)


@lower_cast(types.float64, _vector)
def _broadcast(_context: Any, builder: Any, _from: Any, _to: Any, number: Any) -> Any:
    first = builder.insert_element(_CODE(ir.Undefined), number, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def type_operation(_context: Any) -> Any:
        return lambda one, other: _vector(_vector, _vector) if _vector in (one, other) else None

    @lower_builtin(operation, _vector, _vector)
    def generate(_context: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return getattr(builder, instruction)(*operands)


for _instruction, _operations in {
    "fadd": (operator.add, operator.iadd),
    "fsub": (operator.sub, operator.isub),
    "fmul": (operator.mul, operator.imul),
    "fdiv": (operator.truediv,),
}.items():
    for _operation in _operations:
        _define(_operation, _instruction)


def _row(context: Any, builder: Any, kind: Any, array: Any, row: Any) -> Any:
    first = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(first, _CODE.as_pointer()), [row], inbounds=True)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [each.type for each in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


@intrinsic
def fetch(_typing: Any, array: Any, row: Any) -> Any:
    """A row of an array of vectors."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, array, *arguments), align=8)

    return _vector(array, types.intp), generate


@intrinsic
def put(_typing: Any, array: Any, row: Any, value: Any) -> Any:
    """Write a row of an array of vectors."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row(context, builder, array, *arguments[:2]), align=8)

    return types.none(array, types.intp, _vector), generate


@intrinsic
def spread(_typing: Any, number: Any) -> Any:
    """One number in every lane."""
    return _vector(_vector), lambda _context, _builder, _signature, arguments: arguments[0]


@intrinsic
def where_above(_typing: Any, value: Any, bound: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes whose value is above the bound."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return _vector(*[_vector] * 4), generate


@intrinsic
def any_above(_typing: Any, value: Any, bound: Any) -> Any:
    """Whether a lane is above the bound, or is not a number."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        lanes = builder.bitcast(builder.fcmp_unordered(">", *arguments), ir.IntType(LANES))
        return builder.icmp_unsigned("!=", lanes, lanes.type(0))

    return types.boolean(_vector, _vector), generate


def _elementwise(name: str) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.{name}.v{LANES}f64", _CODE, *arguments)

    return _vector(_vector), generate


@intrinsic
def roots(_typing: Any, value: Any) -> Any:
    """Square roots."""
    return _elementwise("sqrt")


@intrinsic
def sizes(_typing: Any, value: Any) -> Any:
    """Absolute values."""
    return _elementwise("fabs")


@intrinsic
def largest(_typing: Any, value: Any) -> Any:
    """The largest of the lanes."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.vector.reduce.fmax.v{LANES}f64", ir.DoubleType(), *arguments)

    return types.float64(_vector), generate
