"""A solver's clock, and its line to whoever is waiting for it."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from core.solvers.problem import Problem

THREAD_NAME = "native solver"
_SECONDS_TO_FINISH_PER_ARC = 5e-6


def solver_left_running() -> bool:
    """A native solver deep in a large model may take long to notice that it was interrupted."""
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())


@dataclass
class Control:
    time_limit: float = 5.0
    seed: int = 0
    on_progress: Callable[[str], None] | None = None
    on_result: Callable[[Any], None] | None = None
    should_stop: Callable[[], bool] | None = None
    started: float = field(default_factory=time.perf_counter)
    _shown: object = None
    _next_showing: float = 0.0

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def remaining(self) -> float:
        """Seconds left to search; 0 once the time is up or a stop was asked for."""
        if self.should_stop and self.should_stop():
            return 0.0
        return max(0.0, self.time_limit - self.elapsed)

    def say(self, text: str) -> None:
        if self.on_progress:
            self.on_progress(text)

    def show(self, version: object, make: Callable[[], Any], now: bool = False) -> None:
        """Passes on a result if it is new, but spends at most a tenth of the time on that."""
        due = now or self.elapsed >= self._next_showing
        if self.on_result and version is not self._shown and due:
            before, self._shown = self.elapsed, version
            self.on_result(make())
            self._next_showing = self.elapsed + max(0.02, 9 * (self.elapsed - before))

    def share(self, part: float) -> "Control":
        """A clock for a step that may take this part of the remaining time."""
        return replace(self, time_limit=self.elapsed + part * self.remaining)

    def leaving(self, seconds: float) -> "Control":
        """A clock that stops this much earlier."""
        return replace(self, time_limit=self.time_limit - seconds)

    def at_least(self, seconds: float) -> "Control":
        """A clock for a step without which there is no answer at all."""
        return replace(self, time_limit=max(self.time_limit, self.elapsed + seconds))

    def for_search(self, problem: Problem) -> "Control":
        """A clock that leaves time to write down and verify a result of this size."""
        return self.leaving(len(problem.tails) * _SECONDS_TO_FINISH_PER_ARC)
