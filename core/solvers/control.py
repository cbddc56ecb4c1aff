"""A solver's clock, and its line to whoever is waiting for it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Control:
    time_limit: float = 5.0
    seed: int = 0
    on_progress: Callable[[str], None] | None = None
    on_result: Callable[[Any], None] | None = None
    should_stop: Callable[[], bool] | None = None
    started: float = field(default_factory=time.perf_counter)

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
