"""Compiles the kernels that the cache lacks: python -m core.solvers.kernels.build"""

from pathlib import Path

from core.solvers.jit.cache import code_folder, read_code, write_code
from core.solvers.jit.machine_code import Entry, load
from core.solvers.jit.marks import KERNELS
from core.solvers.kernels.moves.sweep import fill, sweep
from core.solvers.kernels.pricing import price
from core.solvers.kernels.simplex import pivots

# The simplex method comes first, since rounding alone needs nothing else.
ENTRIES: tuple[Entry, ...] = (pivots, sweep, price, fill)


def build(folder: Path) -> None:
    """Waits for any other process that is building, and then builds what is still missing."""
    from filelock import FileLock

    with FileLock(folder / "building.lock"):
        missing = [entry for entry in ENTRIES if not read_code(folder, entry.__name__)]
        if not missing:
            return
        from core.solvers.jit import numba_internals

        numba_internals.make_callable(KERNELS)
        for entry in missing:
            code = numba_internals.object_code(entry)
            load(code)  # code that cannot be loaded must end this process, and not a user's
            write_code(folder, entry.__name__, code)


if __name__ == "__main__":
    build(code_folder())
