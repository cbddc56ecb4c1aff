"""Runs an entry as machine code if that is built, and as plain Python until then.

Importing numba and reading its own cache would take most of a second in every process. So numba
runs once, in a process of its own, and leaves object files that load in a few milliseconds.
"""

import ctypes
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm

from core.solvers.jit.arguments import packed
from core.solvers.jit.cache import code_folder, target_machine

Entry = Callable[..., int]
SYMBOL = "unsplit_entry"
# Arcs to look at between two looks at the clock: about 10 ms either way.
_WORK_COMPILED, _WORK_INTERPRETED = 1_000_000, 4000
_MOST_SECONDS_TO_BUILD = 120
_BOOT = (
    "import sys; folder, *sys.path[:] = sys.argv[1:]; "
    "from core.solvers.kernels.build import build_quietly; build_quietly(folder)"
)

_loading = threading.Lock()
_loaded: dict[Entry, tuple[Any, llvm.ExecutionEngine]] = {}  # the engine owns the code


def run(entry: Entry, *arguments: Any) -> int:
    """Machine code runs without the interpreter's lock, so other threads go on meanwhile."""
    if is_ready(entry):
        return int(_loaded[entry][0](packed(entry, arguments)))
    return entry(*arguments)


def work_at_a_time(entry: Entry) -> int:
    return _WORK_COMPILED if is_ready(entry) else _WORK_INTERPRETED


def is_ready(entry: Entry) -> bool:
    with _loading:
        if entry not in _loaded:
            try:
                _loaded[entry] = load(object_file(code_folder(), entry))
            except FileNotFoundError:
                start_building()
        return entry in _loaded


def wait_for(entry: Entry, should_stop: Callable[[], bool] | None) -> None:
    """Gives up if the compiler takes far too long, as it does when it has failed."""
    deadline = time.monotonic() + _MOST_SECONDS_TO_BUILD
    while (
        not is_ready(entry) and time.monotonic() < deadline and not (should_stop and should_stop())
    ):
        time.sleep(0.05)


def object_file(folder: Path, entry: Entry) -> Path:
    return folder / f"{entry.__name__}.o"


def load(file: Path) -> tuple[Any, llvm.ExecutionEngine]:
    code = file.read_bytes()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)
    return prototype(engine.get_function_address(SYMBOL)), engine


@cache
def start_building() -> None:
    """The builder outlives a short run, so that the next one finds its code."""
    builder = subprocess.Popen(
        [sys.executable, "-c", _BOOT, str(code_folder()), *sys.path],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    threading.Thread(target=builder.wait, daemon=True).start()
