"""Runs two searches side by side. Both spend their time in native code, so each gets a core."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import replace

from core.solvers.runtime.control import Control, Listeners

Lane = Callable[[Control], object]
_SECONDS_BETWEEN_LOOKS = 0.01


def side_by_side(
    first: Lane, second: Lane, control: Control, show: Callable[[], None], head_start: float = 0
) -> None:
    """The caller's listeners are called on its own thread. A repeatable search takes turns."""
    other_seed = control.seed + 1_000_003
    if control.repeatable:
        first(control.share(0.5))
        show()
        second(replace(control, seed=other_seed))
        return
    stop, first_is_done = threading.Event(), threading.Event()
    sayings: queue.SimpleQueue[str] = queue.SimpleQueue()
    own = replace(control, listeners=Listeners(sayings.put), should_stop=stop.is_set)

    def after_head_start() -> None:
        first_is_done.wait(head_start)
        if own.remaining:
            second(replace(own, seed=other_seed))

    with ThreadPoolExecutor(2) as threads:
        lanes: list[Future[object]] = [threads.submit(first, own), threads.submit(after_head_start)]
        lanes[0].add_done_callback(lambda _: first_is_done.set())
        try:
            while control.remaining:
                done, running = wait(lanes, _SECONDS_BETWEEN_LOOKS, FIRST_EXCEPTION)
                if not running or any(lane.exception() for lane in done):
                    break
                while not sayings.empty():
                    control.say(sayings.get())
                show()
        finally:
            stop.set()
            first_is_done.set()
    for lane in lanes:
        lane.result()
