"""Turns a kernel into object code. All that rests on numba's internals is in this file.

That is: compiling without numba's runtime, taking the LLVM module out of a compiled function, and a
type that passes a named tuple of arrays as one pointer. numba would pass seven words for each
array in every call, which makes compiling several times slower.
"""

import os
import typing
from collections.abc import Callable, Iterable
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    register_jitable,
    register_model,
)
from numba.np.arrayobj import populate_array

from core.solvers.jit.arguments import types_in
from core.solvers.jit.cache import SYMBOL, target_machine

# With no exceptions and no counted references, the code needs nothing of numba's at run time.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_NEVER_RAISES = "define void @numba_gil_ensure(ptr %state) { unreachable }"
_WORD = ir.IntType(64)


def make_callable(kernels: Iterable[Callable[..., Any]]) -> None:
    """Lets compiled code call these functions."""
    # numba would optimise each function with all that it calls. Once, at the end, is enough.
    os.environ["NUMBA_OPT"] = "0"
    numba.core.config.reload_config()
    for function in kernels:
        register_jitable(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function)


def object_code(entry: Callable[..., int]) -> bytes:
    """Compiles a function whose one argument then points at its `packed` arguments."""

    def call(arguments: Any) -> int:
        return entry(*_members(arguments))

    compiled = numba.cfunc(numba.int64(Reference(entry)), **_OPTIONS)(call)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    module.get_function(compiled.native_name).name = SYMBOL
    module.link_in(llvm.parse_assembly(_NEVER_RAISES))
    for function in module.functions:
        if not function.is_declaration and function.name != SYMBOL:
            function.linkage = llvm.Linkage.internal
    machine = target_machine()
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    builder.getModulePassManager().run(module, builder)
    code: bytes = machine.emit_object(module)
    return code


class Reference(numba.types.Type):  # type: ignore[misc]
    """A numba type that points at the fields of a named tuple, or at a function's arguments."""

    def __init__(self, holder: Any) -> None:
        self.names = getattr(holder, "_fields", ())
        self.kinds = [_numba_type(kind) for kind in types_in(holder)]
        super().__init__(f"{holder.__module__}.{holder.__name__}")


def _numba_type(kind: Any) -> Any:
    if kind in (int, float):
        return numba.typeof(kind())
    if typing.get_origin(kind) is typing.Annotated:
        dtype, dimensions = kind.__metadata__
        return numba.types.Array(numba.from_dtype(dtype), dimensions, "C")
    kinds = [_numba_type(field) for field in types_in(kind)]
    is_flat = len(set(kinds)) == 1  # it then stays a tuple, which can be indexed and summed
    return numba.types.BaseTuple.from_types(kinds, kind) if is_flat else Reference(kind)


@register_model(Reference)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    """Tells numba to represent a `Reference` as a pointer to a struct."""

    def __init__(self, manager: Any, reference: Reference) -> None:
        self.layout = ir.LiteralStructType([_layout(manager, kind) for kind in reference.kinds])
        super().__init__(manager, reference, self.layout.as_pointer())


def _layout(manager: Any, kind: Any) -> Any:
    """Returns the layout of a field, as `core.solvers.jit.arguments` packs it."""
    if isinstance(kind, Reference):
        return manager[kind].layout
    if isinstance(kind, numba.types.Array):
        data = manager[kind.dtype].get_data_type().as_pointer()
        return ir.LiteralStructType([data, *[_WORD] * kind.ndim])
    return manager[kind].get_data_type()


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    """Tells numba the type of each attribute of a `Reference`."""

    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.kinds[reference.names.index(name)] if name in reference.names else None


def _member(context: Any, builder: Any, reference: Reference, pointer: Any, number: int) -> Any:
    kind, address = reference.kinds[number], cgutils.gep_inbounds(builder, pointer, 0, number)
    if isinstance(kind, Reference):
        return address
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    if isinstance(kind, numba.types.Array):
        return _array(context, builder, kind, value)
    return context.data_model_manager[kind].from_data(builder, value)


def _array(context: Any, builder: Any, kind: Any, packed: Any) -> Any:
    """Builds a numba array from an address and a shape."""
    data, *shape = (builder.extract_value(packed, word) for word in range(1 + kind.ndim))
    item_size = _WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    strides = [item_size]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(kind)(context, builder)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=item_size, meminfo=None)
    return array._getvalue()


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return _member(context, builder, reference, pointer, reference.names.index(name))


@intrinsic  # type: ignore[untyped-decorator]
def _members(typing_context: Any, reference: Reference) -> Any:
    together = numba.types.Tuple(reference.kinds)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = range(len(reference.kinds))
        parts = [_member(context, builder, reference, values[0], number) for number in numbers]
        return context.make_tuple(builder, together, parts)

    return together(reference), generate
