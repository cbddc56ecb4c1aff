"""Keeps the machine code with the user's caches, since the install may be read-only.

Each file begins with a checksum of its code and of what that was built from and for. A damaged,
partial or foreign file fails it, and then counts as missing.
"""

import atexit
import hashlib
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import llvmlite.binding as llvm
from platformdirs import user_cache_path

SYMBOL = "unsplit_entry"
_SOLVERS = Path(__file__).parents[1]
_COMPILED_FOLDERS = ("jit", "kernels")
_CHECKSUM_SIZE = hashlib.sha256().digest_size


@cache
def _build_key() -> str:
    """Returns a digest of the kernels' source, the version of LLVM and the processor."""
    digest = hashlib.sha256(f"{llvm.llvm_version_info} {llvm.get_process_triple()}".encode())
    digest.update(str(processor()).encode())
    for name in _COMPILED_FOLDERS:
        for source in sorted((_SOLVERS / name).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:20]


@cache
def code_folder() -> Path:
    """Returns the folder for this build, or a temporary one if the cache cannot be written."""
    caches = Path(os.environ.get("UNSPLIT_CACHE") or user_cache_path("Unsplit", appauthor=False))
    folder = caches / _build_key()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK) or any(folder.glob("*.o")):
            return folder
    except OSError:
        pass
    folder = Path(tempfile.mkdtemp(prefix="unsplit-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def read_code(folder: Path, name: str) -> bytes | None:
    """Returns the object code of the named entry, or None if none can be trusted."""
    try:
        content = (folder / f"{name}.o").read_bytes()
    except OSError:
        return None
    checksum, code = content[:_CHECKSUM_SIZE], content[_CHECKSUM_SIZE:]
    return code if checksum == _checksum(name, code) else None


def write_code(folder: Path, name: str, code: bytes) -> None:
    unfinished = folder / f"{name}.{os.getpid()}.new"
    unfinished.write_bytes(_checksum(name, code) + code)
    unfinished.replace(folder / f"{name}.o")


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(f"{_build_key()} {name}".encode() + code).digest()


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
