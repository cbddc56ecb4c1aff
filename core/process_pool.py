"""A process pool that shares independent items between this process and the other cores.

It avoids `multiprocessing`, which would run the caller's main module again on Windows and macOS.
"""

import contextlib
import os
import pickle
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from core.worker import start_process

Stop = Callable[[], bool]
Work = Callable[[Any, Stop], Any]  # answers one item
_SECONDS_WORTH_HELP = 1.0  # of work that is left; a helper takes about half of that to start
_SECONDS_TO_JUDGE = 0.1
_SECONDS_BETWEEN_LOOKS = 0.02
_MOST_HELPERS = 7
_LARGEST_BATCH = 16

_work: Work  # set only in a helper process


def shared_out(
    make_work: Callable[[], Work], items: Sequence[Any], should_stop: Stop
) -> Iterator[tuple[int, Any]]:
    """Yields each item's index and answer, in the order in which they finish.

    Helper processes start only if the work proves to be long. `make_work` is pickled for each.
    """
    work, waiting = make_work(), deque(enumerate(items))
    answers: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
    helpers: list[_Helper] = []
    started, done = time.perf_counter(), 0
    try:
        while done < len(items) and not should_stop():
            for number, item in _take(waiting, 1):
                answer = work(item, should_stop)
                if not should_stop():  # else it was cut short
                    answers.put((number, answer))
            spent = time.perf_counter() - started
            is_long = spent * len(waiting) / (done + 1) > _SECONDS_WORTH_HELP
            if not helpers and spent > _SECONDS_TO_JUDGE and is_long:
                helpers = [_Helper(make_work, waiting, answers) for _ in range(_spare_cores())]
            if not waiting and answers.empty():
                time.sleep(_SECONDS_BETWEEN_LOOKS)
            while not answers.empty():
                done += 1
                yield answers.get()
    finally:
        for helper in helpers:
            helper.close()


def _spare_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min((cores or 1) - 1, _MOST_HELPERS)


def _take(waiting: deque[tuple[int, Any]], most: int) -> list[tuple[int, Any]]:
    taken = []
    with contextlib.suppress(IndexError):  # another thread may take the last one
        for _ in range(most):
            taken.append(waiting.popleft())
    return taken


class _Helper:
    """A helper process, with a thread that feeds it batches of items.

    If it fails or dies, its items return to the queue. The calling process then meets any error
    itself, and raises it.
    """

    def __init__(
        self,
        make_work: Callable[[], Work],
        waiting: deque[tuple[int, Any]],
        answers: "queue.SimpleQueue[tuple[int, Any]]",
    ) -> None:
        self._process, self._waiting, self._answers = start_process(), waiting, answers
        self._held: dict[int, Any] = {}
        self._thread = threading.Thread(target=self._feed, args=(make_work,), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._thread.join()

    def _feed(self, make_work: Callable[[], Work]) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), self._process:
            is_sound = self._ask(_prepare, make_work)
            while is_sound and (batch := _take(self._waiting, self._batch_size())):
                self._held = dict(batch)
                is_sound = self._ask(_answer, batch)
        self._waiting.extend(self._held.items())

    def _batch_size(self) -> int:
        """Returns a size that shrinks with the queue, so that all processes finish together."""
        return min(len(self._waiting) // (4 * _MOST_HELPERS) + 1, _LARGEST_BATCH)

    def _ask(self, function: Callable[..., None], argument: Any) -> bool:
        """Runs a function in the helper, collects its answers, and tells whether it succeeded."""
        assert self._process.stdin and self._process.stdout
        pickle.dump((function, argument), self._process.stdin)
        self._process.stdin.flush()
        while True:
            kind, value = pickle.load(self._process.stdout)
            if kind == "better":
                del self._held[value[0]]
                self._answers.put(value)
            elif kind in ("done", "failed"):
                return bool(kind == "done")


def _prepare(make_work: Callable[[], Work], **listeners: Any) -> None:
    global _work
    _work = make_work()


def _answer(
    batch: list[tuple[int, Any]], on_result: Callable[[Any], None], should_stop: Stop, **others: Any
) -> None:
    for number, item in batch:
        on_result((number, _work(item, should_stop)))
