"""Runs an entry as machine code if that is built, and as plain Python until then.

Importing numba and reading its own cache would take most of a second in every process. So numba
runs once, in a process of its own, and leaves object files that load in a few milliseconds.
"""

import ctypes
import threading
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm

from core.solvers.jit.arguments import packed
from core.solvers.jit.cache import SYMBOL, code_folder, read_code, target_machine

Entry = Callable[..., int]
# Arcs to scan between two checks of the clock, which is about 10 ms either way.
_WORK_COMPILED, _WORK_INTERPRETED = 1_000_000, 4000

_loading = threading.Lock()
_loaded: dict[Entry, tuple[Any, llvm.ExecutionEngine]] = {}  # the engine owns the code


def run(entry: Entry, *arguments: Any) -> int:
    """Calls the entry. Machine code runs without the interpreter's lock, beside other threads."""
    if is_ready(entry):
        return int(_loaded[entry][0](packed(entry, arguments)))
    return entry(*arguments)


def work_at_a_time(entry: Entry) -> int:
    """Returns how many arcs one call should scan before the caller checks the clock again."""
    return _WORK_COMPILED if is_ready(entry) else _WORK_INTERPRETED


def is_ready(entry: Entry) -> bool:
    """Tells whether the entry's machine code is available, and loads it from the cache if so."""
    with _loading:
        if entry not in _loaded and (code := read_code(code_folder(), entry.__name__)):
            _loaded[entry] = load(code)
        return entry in _loaded


def load(code: bytes) -> tuple[Any, llvm.ExecutionEngine]:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)
    return prototype(engine.get_function_address(SYMBOL)), engine
