"""Makes the first run on a machine give the answer that later runs give.

The search is compiled once, which takes some seconds. A run waits for that before its clock starts,
and says so. A small network is first tried without the compiled code, which settles most of them.
"""

import time
from collections.abc import Callable
from dataclasses import replace

from core.model.errors import BuildError, NotFoundError
from core.model.network import Network
from core.model.results import Result
from core.model.terms import PAPERS_METHODS
from core.solvers.runtime.control import Control, Listeners

_SECONDS_TO_TRY = 1.5
_MOST_ARCS_FOR_OUTAGES_AT_ONCE = 40

Run = Callable[[Control], Result]


def when_prepared(
    network: Network, run: Run, listeners: Listeners, should_stop: Callable[[], bool] | None
) -> Result:
    """Calls `run` with a clock that starts once the code that it needs is compiled.

    If compiling fails, a small network is searched slowly, and its result gives the cause. A large
    one raises `BuildError`, since the slow search would hardly get anywhere.
    """
    from core.solvers.runtime import preparation

    def new_control() -> Control:
        return replace(Control.of(network.settings, should_stop), listeners=replace(listeners))

    if network.settings.method in PAPERS_METHODS:
        prepare_rounding(network, listeners.on_progress, should_stop)
        return run(new_control())
    if preparation.start():
        return run(new_control())
    if is_small(network) and (settled := _tried(run, new_control())):
        return settled
    try:
        preparation.wait(listeners.on_progress, should_stop)
    except BuildError as error:
        if not is_small(network):
            raise
        control = new_control()
        control.say(str(error))
        result = run(control)
        warning = f"{error} This search was much slower than usual, so its result may be worse."
        return replace(result, explanation=f"{warning} {result.explanation}")
    return run(new_control())


def is_small(network: Network) -> bool:
    """Tells whether the network is too small for the compiled simplex method."""
    from core.solvers.flows.flow_graph import FEWEST_ARCS_FOR_SIMPLEX

    return len(network.arcs) + len(network.loaded_nodes) < FEWEST_ARCS_FOR_SIMPLEX


def prepare_rounding(
    network: Network, say: Callable[[str], None] | None, should_stop: Callable[[], bool] | None
) -> None:
    """Waits for the simplex method, since OR-Tools may pick another of several cheapest flows."""
    from core.solvers.kernels.simplex import pivots
    from core.solvers.runtime import preparation

    if not is_small(network):
        try:
            preparation.wait(say, should_stop, [pivots])
        except BuildError as error:
            if say:
                say(str(error))


def prepare_outages(
    network: Network, say: Callable[[str], None] | None, should_stop: Callable[[], bool] | None
) -> None:
    """Waits for the compiler, unless the network is so tiny that its cases need no speed."""
    from core.solvers.runtime import preparation

    if preparation.start() or len(network.arcs) <= _MOST_ARCS_FOR_OUTAGES_AT_ONCE:
        return
    try:
        preparation.wait(say, should_stop)
    except BuildError as error:
        if not is_small(network):
            raise
        if say:
            say(str(error))


def _tried(run: Run, control: Control) -> Result | None:
    """Returns the result of a short run, or None if a compiled search might do better."""
    deadline = time.perf_counter() + _SECONDS_TO_TRY
    try:
        result = run(control.until(lambda: time.perf_counter() > deadline))
    except NotFoundError:
        return None
    was_stopped = control.should_stop is not None and control.should_stop()
    took_every_step = control.repeatable and time.perf_counter() <= deadline
    if result.optimal or was_stopped or took_every_step:
        return result
    control.show(result, lambda: result, now=True)
    return None
