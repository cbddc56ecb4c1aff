"""Compiles the entries into object files: python -m core.solvers.kernels.build"""

import contextlib
import os
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
from filelock import FileLock, Timeout
from numba.extending import register_jitable

from core.solvers.jit.cache import code_folder, target_machine
from core.solvers.jit.machine_code import SYMBOL, Entry, load, object_file
from core.solvers.jit.marks import KERNELS
from core.solvers.jit.references import Reference, members
from core.solvers.kernels.moves.sweep import fill, sweep
from core.solvers.kernels.pricing import price
from core.solvers.kernels.simplex import pivots

ENTRIES: tuple[Entry, ...] = (pivots, sweep, price, fill)
# With no exceptions and no counted references, the code needs nothing of numba's at run time.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_NEVER_RAISES = "define void @numba_gil_ensure(ptr %state) { unreachable }"
_NICENESS = 5


def build(folder: Path, waits: bool = True) -> None:
    # numba would optimise each function with all that it calls. Once, at the end, is enough.
    os.environ["NUMBA_OPT"] = "0"
    numba.core.config.reload_config()
    with FileLock(folder / "building.lock", timeout=-1 if waits else 0):
        missing = [entry for entry in ENTRIES if not object_file(folder, entry).exists()]
        for function in KERNELS if missing else ():
            register_jitable(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
        for entry in missing:
            unfinished = object_file(folder, entry).with_suffix(".new")
            with unfinished.open("wb") as file:
                file.write(_object_code(entry))
                os.fsync(file.fileno())
            load(unfinished)
            unfinished.replace(object_file(folder, entry))


def build_quietly(folder: str) -> None:
    """In the background, unless another process is at it already."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with contextlib.suppress(Timeout):
        build(Path(folder), waits=False)


def _object_code(entry: Entry) -> bytes:
    def call(arguments: Any) -> int:
        return entry(*members(arguments))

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


if __name__ == "__main__":
    build(code_folder())
