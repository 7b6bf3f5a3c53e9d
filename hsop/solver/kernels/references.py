"""Named tuples of arrays that kernels hand on as one pointer.

numba would pass seven words for each array. With some forty arrays, that was most of what it had to compile.
"""

import zlib
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)


class Reference(types.Type):
    """The type of such a tuple in compiled code, which can read it but neither build nor return one."""

    def __init__(self, name: str, members: dict[str, types.Type]) -> None:
        self.members = members
        super().__init__(f"{name}({', '.join(map(str, members.values()))})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"Reference{zlib.crc32(self.name.encode())}", ()

    def layout(self, manager: Any) -> ir.Type:
        return ir.LiteralStructType(
            [
                member.layout(manager) if isinstance(member, Reference) else manager[member].get_value_type()
                for member in self.members.values()
            ]
        )


def pass_by_reference(*classes: type) -> None:
    """Make these named tuples `Reference`s."""

    def type_of(value: Any, context: Any) -> Reference:
        members = {name: typeof_impl(member, context) for name, member in value._asdict().items()}
        return Reference(type(value).__name__, members)

    for each in classes:
        typeof_impl.register(each)(type_of)


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, reference.layout(manager).as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> types.Type | None:
        return reference.members.get(name)


@lower_getattr_generic(Reference)
def _read(_context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, list(reference.members).index(name))
    if isinstance(reference.members[name], Reference):
        return address
    return _load_unchanging(builder, address)


def _load_unchanging(builder: Any, address: Any) -> Any:
    """Word by word, so that each keeps the mark that lets the optimiser lift it out of loops."""
    kind = address.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(address)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    whole = kind(ir.Undefined)
    for index in range(len(kind)):
        member = _load_unchanging(builder, cgutils.gep_inbounds(builder, address, 0, index))
        whole = builder.insert_value(whole, member, index)
    return whole


@unbox(Reference)
def _unbox(reference: Reference, value: Any, c: Any) -> NativeValue:
    pointer = cgutils.alloca_once(c.builder, reference.layout(c.context.data_model_manager))
    failed = cgutils.false_bit
    for index, member in enumerate(reference.members.values()):
        native = c.unbox(member, c.pyapi.tuple_getitem(value, index))
        content = c.builder.load(native.value) if isinstance(member, Reference) else native.value
        c.builder.store(content, cgutils.gep_inbounds(c.builder, pointer, 0, index))
        failed = c.builder.or_(failed, native.is_error)
    return NativeValue(pointer, is_error=failed)
