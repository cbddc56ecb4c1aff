"""Watches a file for changes by other programs, and for other windows that have it open."""

import contextlib
import hashlib
import os
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QLockFile, QObject, QTimer, Signal

from gui.window import preferences

Stamp = tuple[int, int] | None
_SETTLE_MS = 200  # other programs save in several steps


def stamp_of(path: Path) -> Stamp:
    """Returns a file's modification time and size, or None if it cannot be read."""
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size


class DiskFile(QObject):
    """Watches one file, and holds a lock that tells other windows it is open.

    Locks are kept with the preferences, since the file's own folder may be shared or read-only.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self._stamp: Stamp = None  # of the file as it was opened or last saved
        self._lock: QLockFile | None = None
        self._watcher = QFileSystemWatcher(self)
        self._debounce = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._debounce.timeout.connect(self._check_disk)
        self._watcher.fileChanged.connect(lambda: self._debounce.start())
        self._watcher.directoryChanged.connect(lambda: self._debounce.start())

    @property
    def altered(self) -> bool:
        """Whether the file has changed on disk since it was opened or last saved."""
        return self.path is not None and stamp_of(self.path) not in (self._stamp, None)

    @property
    def open_elsewhere(self) -> bool:
        lock = self._lock
        if not lock or lock.isLocked():
            return False
        return lock.error() == QLockFile.LockError.LockFailedError

    def follow(self, path: Path | None, stamp: Stamp = None, writes: bool = False) -> None:
        """Watches `path`, whose known state is `stamp`. With `writes`, it locks the file too."""
        if self._lock:
            self._lock.unlock()
        self.path, self._stamp, self._lock = path, stamp, None
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if path and writes:
            self._lock = _lock_for(path)
        self._check_disk()

    def _check_disk(self) -> None:
        """Retries the lock, renews the watches, and emits `changed`."""
        if self._lock and not self._lock.isLocked() and not self._lock.tryLock(0):
            self._watch(Path(self._lock.fileName()))
        if self.path:
            # Saving often replaces the file, and then only its folder reports it.
            self._watch(self.path)
            self._watch(self.path.absolute().parent)
        self.changed.emit()

    def _watch(self, path: Path) -> None:
        if path.exists() and str(path) not in self._watcher.files() + self._watcher.directories():
            self._watcher.addPath(str(path))


def _lock_for(path: Path) -> QLockFile:
    folder = preferences.folder() / "open"
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    name = hashlib.sha256(os.fsencode(os.path.normcase(path.resolve()))).hexdigest()
    lock = QLockFile(str(folder / f"{name}.lock"))
    lock.setStaleLockTime(0)
    return lock
