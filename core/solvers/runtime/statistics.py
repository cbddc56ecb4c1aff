"""Counts the calls, the time and the improvements of each phase and move, and switches them off.

Nothing is counted unless a benchmark is `collecting`. A phase's time includes the phases within it,
and an improvement goes to the innermost.
"""

import threading
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec

Parameters = ParamSpec("Parameters")
PHASES: set[str] = set()


@dataclass
class Tally:
    """The counts of a phase or move. A phase improves a result or bound, and a move a score."""

    calls: int = 0
    seconds: float = 0.0
    improvements: int = 0


class _Collector:
    """The tallies being collected, and the phase that each thread is in."""

    def __init__(self, disabled: Collection[str]) -> None:
        self.disabled = disabled
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.innermost: dict[int, str] = {}  # by thread
        self.lock = threading.Lock()


_collector: _Collector | None = None


@contextmanager
def collecting(disabled: Collection[str] = ()) -> Iterator[dict[str, Tally]]:
    """Yields the tallies of all solving in the block, and skips the `disabled` phases and moves."""
    global _collector
    _collector = _Collector(disabled)
    try:
        yield _collector.tallies
    finally:
        _collector = None


def is_enabled(name: str) -> bool:
    return not _collector or name not in _collector.disabled


def is_collecting() -> bool:
    return _collector is not None


def add(name: str, calls: int = 0, seconds: float = 0, improvements: int = 0) -> None:
    if collector := _collector:
        with collector.lock:
            tally = collector.tallies[name]
            tally.calls += calls
            tally.seconds += seconds
            tally.improvements += improvements


def note_improvement() -> None:
    if (collector := _collector) and (name := collector.innermost.get(threading.get_ident())):
        add(name, improvements=1)


def phase(name: str) -> Callable[[Callable[Parameters, None]], Callable[Parameters, None]]:
    """Marks a function as a phase: a step that may improve the result, and can be left out."""
    PHASES.add(name)

    def decorate(function: Callable[Parameters, None]) -> Callable[Parameters, None]:
        @wraps(function)
        def counted(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> None:
            if not (collector := _collector):
                function(*arguments, **keywords)
            elif name not in collector.disabled:
                thread, started = threading.get_ident(), time.perf_counter()
                outer, collector.innermost[thread] = collector.innermost.get(thread, ""), name
                try:
                    function(*arguments, **keywords)
                finally:
                    collector.innermost[thread] = outer
                    add(name, 1, time.perf_counter() - started)

        return counted

    return decorate
