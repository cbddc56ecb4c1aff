"""Keeps a copy of unsaved work, so that it outlasts a crash.

Each window has its own copy and holds a lock beside it. A copy whose lock can be taken belongs
to a program that is no longer running.
"""

import contextlib
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from core.formats import save
from core.formats.reading.choices import Choices
from core.formats.registry import open_network
from core.model.network import Network
from gui.state.document import Document
from gui.state.kept import network_to_save
from gui.window import preferences

_ORIGIN = "unsplit_autosave_of"


def _folder() -> Path:
    return preferences.folder() / "recovery"


class Copy:
    """A recovery file, with the lock that marks it as in use."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        """Takes the lock, and tells whether this process now holds it."""
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, network: Network, origin: Path | None) -> None:
        extra = {**network.file_attributes, _ORIGIN: str(origin.absolute()) if origin else None}
        save(replace(network, file_attributes=extra), self.file)

    def read(self) -> tuple[Network, Path | None]:
        """Returns the recovered network, and the file that it belongs to, if any."""
        network = open_network(self.file, Choices()).network  # an outdated plan needs no warning
        extra = dict(network.file_attributes)
        origin = extra.pop(_ORIGIN, None)
        return replace(network, file_attributes=extra), Path(origin) if origin else None

    def remove(self) -> None:
        with contextlib.suppress(OSError):
            self.file.unlink()


def abandoned_copies() -> list[Copy]:
    """Locks and returns the recovery files that no running program holds, newest first."""
    copies = [copy for copy in map(Copy, _folder().glob("*.json")) if copy.claim()]
    return sorted(copies, key=lambda copy: -copy.file.stat().st_mtime)


class Autosave(QObject):
    """Writes a recovery file on a thread, shortly after each unsaved change."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.copy = Copy(_folder() / f"{os.urandom(8).hex()}.json")
        self._writer = ThreadPoolExecutor(1)  # one thread keeps writes and removals in order
        self._debounce = QTimer(self, singleShot=True)
        self._debounce.timeout.connect(self.write_now)
        document.changed.connect(self._schedule)
        document.plan_changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def adopt(self, copy: Copy) -> None:
        """Continues with a recovered file, so that the work is never without one."""
        self._writer.submit(self.copy.remove).result()
        self.copy.release()
        self.copy = copy

    def _schedule(self) -> None:
        if not self._debounce.isActive():
            # Writing takes about 10 µs for each item, and should take a small share of the time.
            size = self._document.arc_count + self._document.orders.count
            self._debounce.start(1000 + size // 4)

    def write_now(self) -> None:
        """Writes the recovery file, or removes it if there is nothing unsaved."""
        document = self._document
        if document.modified:
            network = partial(network_to_save, document.snapshot(), document.plan_to_save)
            self._writer.submit(self._write, self.copy, network, document.path)
        else:
            self._writer.submit(self.copy.remove)

    def _write(self, copy: Copy, network: Callable[[], Network], origin: Path | None) -> None:
        try:
            copy.file.parent.mkdir(parents=True, exist_ok=True)
            copy.claim()
            copy.write(network(), origin)
        except OSError as error:
            self.failed.emit(f"Autosave failed: {error.strerror}. Save your work.")

    def close(self) -> None:
        self._debounce.stop()
        self._document.changed.disconnect(self._schedule)
        self._document.plan_changed.disconnect(self._schedule)
        self._writer.shutdown(cancel_futures=True)
        self.copy.remove()
        self.copy.release()
