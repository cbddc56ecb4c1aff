"""Compiles the kernels in a background process, and reports progress while waiting for it."""

import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence

from core.model.errors import BuildError
from core.model.wording import NOT_PREPARED, PREPARING
from core.solvers.jit.cache import code_folder
from core.solvers.jit.machine_code import Entry, is_ready
from core.solvers.kernels.build import ENTRIES

_SECONDS_BETWEEN_LOOKS = 0.05
_BOOT = (
    "import pathlib, sys; folder, *sys.path[:] = sys.argv[1:]; "
    "from core.solvers.kernels.build import build; build(pathlib.Path(folder))"
)


class _Builder:
    """The compiling process. It outlives a short run, so that the next run finds the code."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (a pipe would end with this process)
        self._process = subprocess.Popen(
            [sys.executable, "-c", _BOOT, str(code_folder()), *sys.path],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=self._errors,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._waiter = threading.Thread(target=self._process.wait, daemon=True)
        self._waiter.start()

    @property
    def has_ended(self) -> bool:
        return not self._waiter.is_alive()

    def cause(self) -> str:
        """Returns the last line of what the process reported, which names the exception."""
        self._errors.seek(0)
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        return lines[-1] if lines else f"the compiler ended with status {self._process.returncode}"


_builder: _Builder | None = None


def start(entries: Sequence[Entry] = ENTRIES) -> bool:
    """Tells whether these entries are ready, and starts compiling if they are not."""
    global _builder
    if all(map(is_ready, entries)):
        return True
    _builder = _builder or _Builder()
    return False


def wait(
    say: Callable[[str], None] | None,
    should_stop: Callable[[], bool] | None,
    entries: Sequence[Entry] = ENTRIES,
) -> None:
    """Returns once the entries are ready, or on a stop. Raises `BuildError` if compiling fails."""
    global _builder
    said = ""
    while not start(entries) and not (should_stop and should_stop()):
        assert _builder
        if _builder.has_ended and not start(entries):
            cause, _builder = _builder.cause(), None  # the next run tries again
            raise BuildError(
                f"{NOT_PREPARED} in {code_folder()}: {cause.rstrip('.')}. "
                "The paper's methods, such as dgg, work without it."
            )
        seconds = int(time.monotonic() - _builder.started)
        part = min(sum(map(is_ready, entries)) + 1, len(entries))
        text = f"{PREPARING}: part {part} of {len(entries)}, {seconds} s"
        if say and text != said:
            say(said := text)
        time.sleep(_SECONDS_BETWEEN_LOOKS)
