"""The task `rounds`, which serves all demand in few rounds. It takes these steps in order:

1. Bound the number of rounds by the least congestion of a split flow.
2. For the method `paper`, build the paper's schedule, and end.
3. Take the plan's rounds, or else round the flow and pack its sinks by first fit.
4. Take the paper's schedule instead if that is shorter, and is quick or needed for the guarantee.
5. Remove rounds by local search; `packing.py` says how.
"""

import contextlib
import math

from core.model.errors import NotApplicableError
from core.model.results import Round, Schedule
from core.model.settings import Settings
from core.solvers.construction.repair import mended
from core.solvers.construction.starting import first_routing
from core.solvers.flows.fractional import require_balance
from core.solvers.local_search.within_capacity import overloads
from core.solvers.paper.first_fit import first_fit
from core.solvers.paper.rounds import Construction, construction
from core.solvers.problem.pair_limits import Rounds, ScaledPath
from core.solvers.problem.problem import Problem, Start, carried, merged
from core.solvers.relaxations import relaxation_of
from core.solvers.runtime.control import Control, OutOfTimeError
from core.solvers.tasks.rounds.first_schedule import first_schedule
from core.solvers.tasks.rounds.packing import Packing

_LEAST_SECONDS_FOR_A_FIRST = 0.7
_SHARE_FOR_THE_FLOW = 0.4  # of the time, for a split flow of several commodities
_QUICKLY_COPIED_ARCS = 5000
_NO_GUARANTEE = "The sinks are packed into rounds without a guarantee."


def answer(problem: Problem, settings: Settings, start: Start, control: Control) -> Schedule:
    run = _Run(problem, settings, control)
    if not problem.sinks:
        return run.schedule([])
    if settings.method == "paper":
        control.say("Building the paper's schedule")
        run.paper = construction(problem, run.lower_bound)
        return run.schedule(run.paper.build(control.without_limit()))
    kept = _kept_rounds(problem, start, control)
    packing = Packing(problem, run.first_rounds(kept, start.fallback), run.lower_bound)

    def show() -> None:
        rounds = packing.rounds
        control.show(rounds, lambda: run.schedule(rounds))

    show()
    control.say("Packing the sinks into fewer rounds")
    rounds = packing.run(control.for_search(problem), show)
    return run.schedule(min(kept or rounds, rounds, key=len))


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> Schedule:
    return _Run(problem, settings, control).schedule(plan.rounds, in_order=True)


def _kept_rounds(problem: Problem, start: Start, control: Control) -> Rounds | None:
    if start.is_answer:
        return _with_shortfall(problem, start.rounds)
    paths = mended(problem, start.paths, control) if start.paths else None
    rounds = first_fit(problem, paths or [], control)
    return None if any(overloads(problem, members) for members in rounds) else rounds


def _with_shortfall(problem: Problem, rounds: Rounds) -> Rounds:
    """Adds what each sink lacks to the sink's round, or to the first if it gets nothing."""
    paths, whole = [path for members in rounds for path in members], [list(own) for own in rounds]
    round_of = {path.sink: number for number, members in enumerate(rounds) for path in members}
    for path in problem.with_shortfall(paths)[len(paths) :] if rounds else ():
        whole[round_of.get(path.sink, 0)].append(path)
    return whole


class _Run:
    """One run of the task. Making it takes step 1."""

    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        require_balance(problem)
        self._problem, self._settings, self._control = problem, settings, control
        control.say("Finding the least congestion of a split flow")
        self._relaxation = relaxation_of(problem)
        self._least = self._relaxation.least_congestion(control.share(_SHARE_FOR_THE_FLOW))
        self.lower_bound = max(math.ceil(self._least.value), 1) if problem.sinks else 0
        self.paper: Construction | None = None
        self._explanation = "There is no demand to serve."

    def first_rounds(self, kept: Rounds | None, fallback: list[ScaledPath]) -> Rounds:
        problem = self._problem
        rounds = kept or self._by_packing(fallback)
        if problem.pairs.has_rules:
            self._explanation = f"The paper's proofs do not know the rules. {_NO_GUARANTEE}"
            return rounds
        try:
            self.paper = paper = construction(problem, self.lower_bound)
        except NotApplicableError as error:
            self._explanation = f"{error} {_NO_GUARANTEE}"
            return rounds
        is_quick = paper.copies * len(problem.tails) <= _QUICKLY_COPIED_ARCS
        is_needed = not paper.guarantee(len(rounds))[0]
        if len(rounds) > self.lower_bound and (is_quick or is_needed):
            self._control.say("Building the paper's schedule")
            control = self._control.at_least(_LEAST_SECONDS_FOR_A_FIRST)
            with contextlib.suppress(NotApplicableError, OutOfTimeError):
                rounds = min(rounds, paper.build(control), key=len)
        return rounds

    def _by_packing(self, paths: list[ScaledPath]) -> Rounds:
        problem = self._problem
        split = self._relaxation.flow()
        control = self._control.at_least(_LEAST_SECONDS_FOR_A_FIRST)
        paths = paths or first_routing(split, control, "sinks")
        return first_schedule(problem, paths, self.lower_bound, control)

    def schedule(self, rounds: Rounds, in_order: bool = False) -> Schedule:
        problem = self._problem
        rounds = list(filter(None, map(problem.without_shortfall, rounds)))
        lower_bound = self.lower_bound if rounds else 0
        ordered = rounds if in_order else sorted(rounds, key=carried, reverse=True)
        guarantee, explanation = None, self._explanation
        if self.paper:
            guarantee, explanation = self.paper.guarantee(len(rounds))
        return Schedule(
            method=self._settings.method,
            rounds=tuple(Round(problem.unscaled_paths(merged(paths))) for paths in ordered),
            lower_bound=lower_bound,
            guarantee=guarantee,
            optimal=len(rounds) == lower_bound,
            surplus=problem.surplus,
            bottleneck=self._least.bottleneck,
            tolls=self._least.tolls,
            explanation=explanation,
            seconds=self._control.clock.seconds,
        )
