"""Gives a solver its time budget, its stop signal and its callbacks for progress and results."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from core.model.errors import NotFoundError
from core.model.settings import Settings
from core.solvers.problem.problem import Problem

THREAD_NAME = "native solver"
SECONDS_PER_STEP = 0.001  # on a clock that counts steps
_SECONDS_TO_FINISH_PER_ARC = 5e-6
_SECONDS_TO_FINISH_PER_TERMINAL = 2e-5
_LEAST_SECONDS_BETWEEN_RESULTS = 0.02


def solver_left_running() -> bool:
    """Tells whether a native solver's thread still runs, as it may long after an interrupt."""
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())


class OutOfTimeError(NotFoundError):
    """The time ran out, or a stop came, during a step that has no partial answer."""


class Clock:
    """Tells the time, or else counts steps of work, which makes a search repeatable."""

    def __init__(self, counts_steps: bool = False) -> None:
        self.counts_steps, self.steps = counts_steps, 0
        self._started = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stops the clock for a block that is not solving, such as an import."""
        before = time.perf_counter()
        yield
        self._started += time.perf_counter() - before

    def now(self) -> float:
        return self.steps * SECONDS_PER_STEP if self.counts_steps else self.seconds


@dataclass
class Listeners:
    """The caller's callbacks, with the last result shown and the time when the next is due."""

    on_progress: Callable[[str], None] | None = None
    on_result: Callable[[Any], None] | None = None
    shown: object = None
    next_showing: float = 0.0


@dataclass(frozen=True)
class Control:
    """A search's time budget, seed, stop signal and listeners.

    A loop that checks `remaining` must also `spend` steps, or it never ends on a step clock.
    """

    time_limit: float = 5.0
    seed: int = 0
    listeners: Listeners = field(default_factory=Listeners)
    should_stop: Callable[[], bool] | None = None
    clock: Clock = field(default_factory=Clock)

    @classmethod
    def of(
        cls,
        settings: Settings,
        should_stop: Callable[[], bool] | None = None,
        on_progress: Callable[[str], None] | None = None,
    ) -> "Control":
        steps = settings.iterations
        limit = steps * SECONDS_PER_STEP if steps else settings.time_limit
        return cls(limit, settings.seed, Listeners(on_progress), should_stop, Clock(bool(steps)))

    @property
    def elapsed(self) -> float:
        return self.clock.now()

    @property
    def remaining(self) -> float:
        """The seconds left to search, which are 0 once the time is up or a stop was asked for."""
        if self.should_stop and self.should_stop():
            return 0.0
        return max(0.0, self.time_limit - self.elapsed)

    @property
    def repeatable(self) -> bool:
        return self.clock.counts_steps

    def require_time(self) -> None:
        if not self.remaining:
            raise OutOfTimeError("It was stopped before there was an answer.")

    def spend(self, steps: int = 1) -> None:
        self.clock.steps += steps

    def say(self, text: str) -> None:
        if self.listeners.on_progress:
            self.listeners.on_progress(text)

    def show(self, version: object, make: Callable[[], Any], now: bool = False) -> None:
        """Passes on a result if it is new, but spends at most a tenth of the time on that."""
        listeners, before = self.listeners, self.clock.seconds
        is_due = now or before >= listeners.next_showing
        if listeners.on_result and version is not listeners.shown and is_due:
            listeners.shown = version
            listeners.on_result(make())
            pause = 9 * (self.clock.seconds - before)
            listeners.next_showing = self.clock.seconds + max(_LEAST_SECONDS_BETWEEN_RESULTS, pause)

    def share(self, part: float, most: float = math.inf) -> "Control":
        """Returns a control limited to this part of the remaining time, and to `most` seconds."""
        return replace(self, time_limit=self.elapsed + min(part * self.remaining, most))

    def leaving(self, seconds: float) -> "Control":
        """Returns a control that stops this many seconds earlier."""
        return replace(self, time_limit=self.time_limit - seconds)

    def at_least(self, seconds: float) -> "Control":
        """Returns a control with at least this much time left, for a step that an answer needs."""
        return replace(self, time_limit=max(self.time_limit, self.elapsed + seconds))

    def without_limit(self) -> "Control":
        """Returns a control that has no time limit, and ends only on a stop."""
        return replace(self, time_limit=math.inf)

    def until(self, is_done: Callable[[], bool]) -> "Control":
        """Returns a control that also stops as soon as `is_done()` is true."""
        earlier = self.should_stop
        return replace(self, should_stop=lambda: is_done() or (earlier is not None and earlier()))

    def for_search(self, problem: Problem) -> "Control":
        """Returns a control that reserves time to build and verify a result of this size."""
        for_arcs = len(problem.tails) * _SECONDS_TO_FINISH_PER_ARC
        for_paths = len(problem.placements) * _SECONDS_TO_FINISH_PER_TERMINAL
        return self if self.repeatable else self.leaving(for_arcs + for_paths)
