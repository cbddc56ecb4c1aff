"""A binary heap in an array. Its size is kept by the caller."""

from typing import Annotated

from core.solvers.jit.marks import Array, kernel, record_type

HEAP_ENTRY = record_type(key=float, item=int)
Heap = Annotated[Array, HEAP_ENTRY, 1]


@kernel
def push(heap: Array, size: int, key: float, item: int) -> int:
    """Returns the new size."""
    hole = size
    while hole > 0 and heap[(hole - 1) // 2]["key"] > key:
        parent = (hole - 1) // 2
        heap[hole]["key"] = heap[parent]["key"]
        heap[hole]["item"] = heap[parent]["item"]
        hole = parent
    heap[hole]["key"] = key
    heap[hole]["item"] = item
    return size + 1


@kernel
def drop_first(heap: Array, size: int) -> int:
    """Removes `heap[0]`, and returns the new size."""
    size -= 1
    key, item = heap[size]["key"], heap[size]["item"]
    hole, child = 0, 1
    while child < size:
        if child + 1 < size and heap[child + 1]["key"] < heap[child]["key"]:
            child += 1
        if heap[child]["key"] >= key:
            break
        heap[hole]["key"] = heap[child]["key"]
        heap[hole]["item"] = heap[child]["item"]
        hole, child = child, 2 * child + 1
    heap[hole]["key"] = key
    heap[hole]["item"] = item
    return size
