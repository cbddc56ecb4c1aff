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
    """Runs two searches on two threads, or one after the other if the run must be repeatable.

    The second waits up to `head_start` seconds. Listeners and `show` run on the caller's thread.
    """
    other_seed = control.seed + 1_000_003
    if control.repeatable:
        first(control.share(0.5))
        show()
        second(replace(control, seed=other_seed))
        return
    stop, first_is_done = threading.Event(), threading.Event()
    messages: queue.SimpleQueue[str] = queue.SimpleQueue()
    own = replace(control, listeners=Listeners(messages.put), should_stop=stop.is_set)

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
                while not messages.empty():
                    control.say(messages.get())
                show()
        finally:
            stop.set()
            first_is_done.set()
    for lane in lanes:
        lane.result()
