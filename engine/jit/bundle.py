"""Pass named tuples of arrays to kernels by reference.

numba copies a tuple, field by field, into every call. For tuples as large as ours that doubles
both the time to compile and the time to run. A bundle is one pointer, and is read-only.
"""

from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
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

Class = TypeVar("Class", bound=type)


class BundleType(types.Type):
    def __init__(self, name: str, members: dict[str, types.Type]) -> None:
        self.members = members
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self.name, tuple(self.members.items())


register_model(BundleType)(models.OpaqueModel)


def bundle(cls: Class) -> Class:
    """Let kernels take a `NamedTuple` by reference. Its fields must have the same types in every instance."""

    @typeof_impl.register(cls)
    def _(value: Any, context: Any) -> BundleType:
        return BundleType(
            cls.__name__, {name: typeof_impl(v, context) for name, v in value._asdict().items()}
        )

    return cls


def _layout(context: Any, bundle_type: BundleType) -> ir.Type:
    return ir.LiteralStructType([context.get_value_type(member) for member in bundle_type.members.values()])


@unbox(BundleType)
def _unbox(bundle_type: BundleType, value: Any, call: Any) -> NativeValue:
    """Lay the fields out on the stack of the call from Python, which outlives the kernel."""
    memory = cgutils.alloca_once(call.builder, _layout(call.context, bundle_type))
    failed = cgutils.false_bit
    for index, member in enumerate(bundle_type.members.values()):
        native = call.unbox(member, call.pyapi.tuple_getitem(value, index))
        call.builder.store(native.value, cgutils.gep_inbounds(call.builder, memory, 0, index))
        failed = call.builder.or_(failed, native.is_error)
    return NativeValue(call.builder.bitcast(memory, cgutils.voidptr_t), is_error=failed)


@infer_getattr
class _Members(AttributeTemplate):
    key = BundleType

    def generic_resolve(self, bundle_type: BundleType, name: str) -> types.Type | None:
        return bundle_type.members.get(name)


@lower_getattr_generic(BundleType)
def _read(context: Any, builder: ir.IRBuilder, bundle_type: BundleType, pointer: Any, name: str) -> Any:
    memory = builder.bitcast(pointer, _layout(context, bundle_type).as_pointer())
    return _load_invariant(
        builder, cgutils.gep_inbounds(builder, memory, 0, list(bundle_type.members).index(name))
    )


def _load_invariant(builder: ir.IRBuilder, pointer: Any) -> Any:
    """Load a value with each of its numbers marked as never changing.

    LLVM would else read it again after every write to an array.
    """
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        value = builder.load(pointer)
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value
    whole = ir.Constant(kind, ir.Undefined)
    for index in range(len(kind)):
        part = _load_invariant(builder, cgutils.gep_inbounds(builder, pointer, 0, index))
        whole = builder.insert_value(whole, part, index)
    return whole
