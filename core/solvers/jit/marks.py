"""Marks the functions to compile and their types, without importing numba, which takes a while."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])

# An entry takes ints, floats, arrays annotated with a dtype and a number of dimensions, and named
# tuples of these. It returns an int.
Array = NDArray[Any]
Ints = Annotated[Array, np.dtype(np.int64), 1]
Floats = Annotated[Array, np.dtype(np.float64), 1]
FloatTable = Annotated[Array, np.dtype(np.float64), 2]

KERNELS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Marks a function as callable from compiled code. Python calls one through `machine_code`."""
    KERNELS.append(function)
    return function


def record_type(**fields: type) -> np.dtype[np.void]:
    kinds = {int: np.int64, float: np.float64}
    return np.dtype([(name, kinds[kind]) for name, kind in fields.items()])
