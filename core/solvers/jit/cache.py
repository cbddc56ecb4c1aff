"""Where the machine code is kept: with the user's caches, since the install may be read-only."""

import atexit
import hashlib
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import llvmlite.binding as llvm
from platformdirs import user_cache_path

_SOLVERS = Path(__file__).parents[1]
_COMPILED_FOLDERS = ("jit", "kernels")


@cache
def code_folder() -> Path:
    """Another one for each version of the source, of LLVM and of the processor."""
    digest = hashlib.sha256(f"{llvm.llvm_version_info} {processor()}".encode())
    for name in _COMPILED_FOLDERS:
        for source in sorted((_SOLVERS / name).rglob("*.py")):
            digest.update(source.read_bytes())
    caches = Path(os.environ.get("UNSPLIT_CACHE") or user_cache_path("Unsplit", appauthor=False))
    folder = caches / digest.hexdigest()[:20]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK) or any(folder.glob("*.o")):
            return folder
    except OSError:
        pass
    folder = Path(tempfile.mkdtemp(prefix="unsplit-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def processor() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM does not know them on every system
        return llvm.get_host_cpu_name(), ""


def target_machine() -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(name, features, opt=3, codemodel="jitdefault", jit=True)
