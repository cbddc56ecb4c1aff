"""A solver process: runs one job at a time for its parent, over pickles on its standard pipes.

Requests are `(function, network)`, or None to stop the running job. Replies are
`(kind, value)`: any number of "progress" and "better", then one "done" or "failed". "spent"
before that asks for this process to be replaced.
"""

import ctypes
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from typing import Any, Literal

from core.model.errors import UnsplitError
from core.solvers.runtime.control import solver_left_running

Reply = Literal["progress", "better", "spent", "done", "failed"]
_PR_SET_PDEATHSIG = 1
_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from core.worker import serve; serve()"


def start_process() -> "subprocess.Popen[bytes]":
    """Starts a solver process. On Linux it is killed when the calling thread ends."""
    return subprocess.Popen(
        [sys.executable, "-c", _BOOT, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def serve() -> None:
    """Runs the parent's jobs one after another, until the parent closes the pipe."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # native solvers may print
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        # Ends this process with the window even while native code keeps Python from running.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    _warm_up()
    jobs: queue.SimpleQueue[tuple[Any, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()

    def reply(kind: Reply, value: object) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    while True:
        (function, network), stop = jobs.get()
        try:
            callbacks = {
                "on_progress": lambda text: reply("progress", text),
                "on_result": lambda result: reply("better", result),
                "should_stop": stop.is_set,
            }
            result = function(network, **callbacks)
            if solver_left_running():
                reply("spent", None)
            reply("done", result)
        except UnsplitError as error:
            reply("failed", error)
        except Exception as error:
            traceback.print_exc()
            reply("failed", UnsplitError(f"The solver failed unexpectedly: {error!r}"))


def _warm_up() -> None:
    """Loads the solvers while the user is still looking around. The window itself never does."""
    from core.solvers.runtime import preparation
    from core.solvers.tasks import solve  # noqa: F401

    preparation.start()


def _listen(jobs: "queue.SimpleQueue[tuple[Any, threading.Event]]") -> None:
    """Reads requests on a thread of its own, so that a stop can arrive during a job."""
    stop = threading.Event()
    try:
        while True:
            if (request := pickle.load(sys.stdin.buffer)) is None:
                stop.set()
            else:
                stop = threading.Event()
                jobs.put((request, stop))
    finally:
        os._exit(0)  # the window is gone, and the main thread may be deep in a solver
