"""Runs jobs in the solver process, so that the window never waits and can always cancel."""

import contextlib
import pickle
import queue
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.model.errors import UnsplitError
from core.worker import Reply, start_process
from gui.state.kept import KeptPlan, network_to_solve
from gui.state.snapshot import Snapshot

News = Reply | Literal["stopped", "died"]
_GRACE_MS = 1200


@dataclass(eq=False)
class Job:
    """A function to run in the solver process, with its network and its warm start.

    `prepare` turns each result into what `Worker.replied` carries, off the window's thread.
    """

    function: Callable[..., Any]
    snapshot: Snapshot
    prepare: Callable[[Snapshot, Any], Any]
    start: KeptPlan | None = None


class _Process:
    """One solver process, with a thread for each direction of its pipes."""

    def __init__(self, deliver: Callable[["_Process", News, Any], None]) -> None:
        self.job: Job | None = None
        self.spent = False
        self.requests: queue.SimpleQueue[Job | str] = queue.SimpleQueue()
        self.child = start_process()
        self._deliver = deliver
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        threading.Thread(target=self._write, daemon=True).start()

    def _write(self) -> None:
        assert self.child.stdin
        with contextlib.suppress(OSError), self.child.stdin as pipe:
            while (request := self.requests.get()) != "end":
                if isinstance(request, Job):
                    network = network_to_solve(request.snapshot, request.start)
                    pickle.dump((request.function, network), pipe)
                else:
                    pickle.dump(None, pipe)
                pipe.flush()

    def _read(self) -> None:
        assert self.child.stdout
        try:
            with contextlib.suppress(EOFError, pickle.UnpicklingError), self.child.stdout as pipe:
                while True:
                    kind, value = pickle.load(pipe)
                    if kind in ("better", "done") and (job := self.job):
                        value = job.prepare(job.snapshot, value)
                    self._deliver(self, kind, value)
        finally:
            self._deliver(self, "died", None)

    def kill(self) -> None:
        self.child.kill()
        self.child.wait()
        self.requests.put("end")
        self._reader.join()


class Worker(QObject):
    """Runs one job at a time in a solver process, and replaces that process if it dies or hangs.

    `replied` gives any number of "progress" and "better", then one "done", "failed" or "stopped".
    """

    replied = Signal(str, object)
    _delivered = Signal(object, str, object)

    def __init__(self) -> None:
        super().__init__()
        self._process: _Process | None = None
        self._waiting: Job | None = None
        self._wanted: Job | None = None
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(lambda: self._lose_process("stopped", None))
        self._delivered.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    @property
    def pid(self) -> int | None:
        return self._process.child.pid if self._process else None

    def warm_up(self) -> _Process:
        self._process = self._process or _Process(self._delivered.emit)
        return self._process

    def run(self, job: Job) -> None:
        """Starts `job` in place of any other, whose replies are then dropped."""
        self.abandon()
        self._wanted = self._waiting = job
        self._dispatch()

    def stop(self) -> None:
        """Asks for the best result so far. A process that does not answer soon is replaced."""
        if self._waiting:
            self._wanted = self._waiting = None
            self.replied.emit("stopped", None)
        if self._process and self._process.job and not self._grace.isActive():
            self._process.requests.put("stop")
            self._grace.start()

    def abandon(self) -> None:
        """Stops the current job, and drops its further replies."""
        self._wanted = self._waiting = None
        self.stop()

    def close(self) -> None:
        self._wanted = self._waiting = None
        self._grace.stop()
        process, self._process = self._process, None
        if process:
            process.kill()

    def _dispatch(self) -> None:
        process = self.warm_up()
        if self._waiting and not process.job:
            process.job, self._waiting = self._waiting, None
            process.requests.put(process.job)

    def _receive(self, process: _Process, kind: News, value: Any) -> None:
        if process is not self._process:
            return
        if kind == "died":
            message = "The solver process ended unexpectedly. Your network is safe; solve again."
            self._lose_process("failed", UnsplitError(message))
        elif kind == "spent":
            process.spent = True
        elif kind == "done" and process.spent:
            self._lose_process(kind, value)
        elif kind in ("done", "failed"):
            job, process.job = process.job, None
            self._finish(job, kind, value)
        elif process.job is self._wanted:
            self.replied.emit(kind, value)

    def _lose_process(self, kind: News, value: Any) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            self._finish(process.job, kind, value)

    def _finish(self, job: Job | None, kind: News, value: Any) -> None:
        self._grace.stop()
        if self._waiting:
            self._dispatch()
        elif job and job is self._wanted:
            self._wanted = None
            self.replied.emit(kind, value)
