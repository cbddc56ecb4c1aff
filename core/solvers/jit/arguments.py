"""Packs a compiled function's arguments into 64-bit words. An array is its address and shape."""

import struct
import typing
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any


@cache
def types_in(holder: Any) -> tuple[Any, ...]:
    """Returns the types of a function's parameters, or of a named tuple's fields."""
    hints = typing.get_type_hints(holder, include_extras=True)
    return tuple(kind for name, kind in hints.items() if name != "return")


def packed(function: Callable[..., int], arguments: tuple[Any, ...]) -> bytes:
    """Packs the arguments. The arrays must outlive the result, which points into them."""
    return b"".join(_fields(function, arguments))


def _fields(holder: Any, values: tuple[Any, ...]) -> Iterator[bytes]:
    for kind, value in zip(types_in(holder), values, strict=True):
        if kind is int:
            yield struct.pack("q", value)
        elif kind is float:
            yield struct.pack("d", value)
        elif typing.get_origin(kind) is typing.Annotated:
            yield _array(value, *kind.__metadata__)
        else:
            yield from _fields(kind, value)


def _array(array: Any, dtype: Any, dimensions: int) -> bytes:
    if array.dtype != dtype or array.ndim != dimensions or not array.flags.c_contiguous:
        raise TypeError(f"a contiguous array of {dtype} is expected, not one of {array.dtype}")
    return struct.pack(f"{1 + dimensions}q", array.ctypes.data, *array.shape)
