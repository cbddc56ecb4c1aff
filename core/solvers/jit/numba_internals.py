"""Teaches numba to pass a named tuple of arrays as one pointer.

It would pass seven words for each array, in every call, which makes compiling several times slower.
"""

import typing
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from core.solvers.jit.arguments import types_in


class Reference(numba.types.Type):  # type: ignore[misc]
    """Points at the fields of a named tuple, or at the arguments of a function."""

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
    def __init__(self, manager: Any, reference: Reference) -> None:
        self.layout = ir.LiteralStructType(
            [
                manager[kind].layout
                if isinstance(kind, Reference)
                else manager[kind].get_data_type()
                for kind in reference.kinds
            ]
        )
        super().__init__(manager, reference, self.layout.as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.kinds[reference.names.index(name)] if name in reference.names else None


def _member(context: Any, builder: Any, reference: Reference, pointer: Any, number: int) -> Any:
    kind, address = reference.kinds[number], cgutils.gep_inbounds(builder, pointer, 0, number)
    if isinstance(kind, Reference):
        return address
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return context.data_model_manager[kind].from_data(builder, value)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return _member(context, builder, reference, pointer, reference.names.index(name))


@intrinsic  # type: ignore[untyped-decorator]
def members(typing_context: Any, reference: Reference) -> Any:
    together = numba.types.Tuple(reference.kinds)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = range(len(reference.kinds))
        parts = [_member(context, builder, reference, values[0], number) for number in numbers]
        return context.make_tuple(builder, together, parts)

    return together(reference), generate
