"""Runs slow work, such as reading a large file, on a thread while the window keeps painting."""

import contextlib
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal


def _raise(error: Exception) -> None:
    raise error


class Background(QObject):
    """Runs work on a thread, and delivers only the outcome of the latest request."""

    busy_changed = Signal(str)  # what is being done, or "" when nothing is
    _finished = Signal(object, object)

    def __init__(self, parent: QObject, must_finish: bool = False) -> None:
        """Creates an idle runner. With `must_finish`, the program waits for its work on exit."""
        super().__init__(parent)
        self._must_finish = must_finish
        self._awaited: object | None = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._awaited is not None

    def run(
        self,
        doing: str,
        work: Callable[[], Any],
        done: Callable[[Any], object],
        failed: Callable[[Exception], object] = _raise,
    ) -> None:
        """Starts `work`, and later calls `done` or `failed` on the window's thread.

        `doing` is the status message to show meanwhile.
        """
        token = self._awaited = object()

        def attempt() -> None:
            try:
                deliver = partial(done, work())
            except Exception as error:
                deliver = partial(failed, error)
            with contextlib.suppress(RuntimeError):  # the window has closed in the meantime
                self._finished.emit(token, deliver)

        self.busy_changed.emit(doing)
        threading.Thread(target=attempt, daemon=not self._must_finish).start()

    def cancel(self) -> None:
        """Discards the outcome of the running work, which itself cannot be stopped."""
        self._awaited = None
        self.busy_changed.emit("")

    def _deliver(self, token: object, deliver: Callable[[], None]) -> None:
        if token is self._awaited:
            self.cancel()
            deliver()
