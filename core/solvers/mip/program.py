"""A mixed-integer program, built from arrays, and a way to stop a native solver in time."""

import threading
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from core.solvers.jit.marks import Array
from core.solvers.runtime.control import THREAD_NAME, Control

_ABANDONED_AFTER = 0.25  # seconds past the limit


class Solution(NamedTuple):
    """The values that a solver found, and its lower bound on the objective."""

    values: Array = np.zeros(0)  # empty if none was found
    bound: float = -np.inf  # infinite if there is none to find


Hint = Mapping[int, float]


class Program:
    """Minimises. Variables and rows are added in blocks, which return their numbers."""

    def __init__(self) -> None:
        self._variables = [np.zeros((3, 0))]  # rows of lower, upper, whole
        self._rows = [np.zeros((2, 0))]  # rows of lower, upper
        self._entries = [np.zeros((3, 0))]  # rows of row, variable, value
        self._costs = [np.zeros((2, 0))]  # rows of variable, cost
        self.size = self._height = 0

    def variables(
        self, count: int, lower: ArrayLike, upper: ArrayLike, whole: bool = False
    ) -> Array:
        self._variables.append(_block(count, lower, upper, whole))
        self.size += count
        return np.arange(self.size - count, self.size)

    def rows(self, count: int, lower: ArrayLike, upper: ArrayLike) -> Array:
        self._rows.append(_block(count, lower, upper))
        self._height += count
        return np.arange(self._height - count, self._height)

    def put(self, rows: ArrayLike, variables: ArrayLike, values: ArrayLike) -> None:
        self._entries.append(_block(np.broadcast(rows, variables).size, rows, variables, values))

    def charge(self, variables: Array, costs: ArrayLike) -> None:
        self._costs.append(_block(len(variables), variables, costs))

    def columns(self) -> Array:
        """Rows of lower bounds, upper bounds and whether each variable is whole."""
        return np.concatenate(self._variables, axis=1)

    def row_bounds(self) -> Array:
        return np.concatenate(self._rows, axis=1)

    def costs(self) -> Array:
        variables, costs = np.concatenate(self._costs, axis=1)
        return np.bincount(variables.astype(int), costs, self.size).astype(float)

    def matrix(self) -> csr_array:
        rows, variables, values = np.concatenate(self._entries, axis=1)
        places = rows.astype(np.int32), variables.astype(np.int32)
        return csr_array((values, places), shape=(self._height, self.size))


def _block(count: int, *columns: ArrayLike) -> Array:
    block = np.empty((len(columns), count))
    for row, column in zip(block, columns):
        row[:] = column
    return block


def ran_in_time(
    run: Callable[[], object], interrupt: Callable[[], object], control: Control
) -> bool:
    """Runs a solver, and tells whether it ended. One that is slow to stop is left running."""
    solving = threading.Thread(target=run, name=THREAD_NAME)
    solving.start()

    def insist() -> None:
        while solving.is_alive():
            interrupt()
            solving.join(0.02)

    try:
        while solving.is_alive() and control.remaining:
            solving.join(0.01)
    finally:
        if solving.is_alive():
            threading.Thread(target=insist).start()
    solving.join(_ABANDONED_AFTER)
    return not solving.is_alive()
