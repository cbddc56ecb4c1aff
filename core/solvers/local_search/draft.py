"""A routing under change, in floats. The compiled moves work on it."""

import time
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.solvers.columns.pricing import Pricer
from core.solvers.exact.amounts import TOLERANCE
from core.solvers.exact.incumbent import Incumbent
from core.solvers.jit import machine_code
from core.solvers.jit.marks import Floats, Ints
from core.solvers.kernels.moves.sweep import Shares, SweepTuning, fill, sweep
from core.solvers.kernels.random_numbers import MODULUS
from core.solvers.kernels.store import NONE
from core.solvers.local_search.storing import laid_paths, new_store, rank_overloads, with_paths
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime import statistics
from core.solvers.runtime.control import Control

_ROUNDING = 1 + 2e-15  # of a limit that is a product
_MOVES_PER_STEP = 20
_SHARE_OF_CLOSING = 0.2
_PATIENCE_TO_FILL = 20_000
_BARRIER = 1e4  # a weight of overload that only steers the searches, since such moves are refused


class Weights(NamedTuple):
    """The terms of the score, each relative to one unit of overload at its first weight."""

    cost_weight: float = 0.02  # for one unit on an arc of the mean cost
    overload_penalty: float = 0.3  # for being overloaded at all, in mean amounts
    oversize_penalty: float = 3.0  # for each unit of a path on an arc that it overloads even alone
    history_share: float = 0.06  # the share of a raised weight that is charged below the limit too
    path_penalty: float = 0.02  # for each path, in mean amounts
    rule_penalty: float = 1e5  # for a missed minimum or a site too many, in mean amounts
    plan_bonus: float = 0.0  # the bonus for each unit that stays as planned
    service_bonus: float = 0.0  # the bonus for each unit that is served
    noise: float = 0.5  # searches see each length up to this share longer
    temperature: float = 0.05  # the mean worsening that is let pass, in mean amounts


_IN_MEAN_AMOUNTS = ("overload_penalty", "path_penalty", "rule_penalty", "temperature")


class Draft:
    """A routing or a schedule under change. Each round has its own loads; a sink lies in one."""

    def __init__(
        self,
        arrays: Arrays,
        table: PathTable,
        seed: int,
        *,
        rounds: int = 1,
        plan: Sequence[ScaledPath] = (),
    ) -> None:
        problem = arrays.problem
        self.arrays, self.rounds = arrays, rounds
        self.has_free_amounts = not problem.amount_step and not problem.pairs.one_source
        self.path_count = table.size
        self.store = new_store(arrays, rounds, plan)
        self.limit, self.tolerance = arrays.capacity, 0.0
        self._state = state = self.store.state[0]
        state["seed"] = np.random.default_rng(abs(seed)).integers(1, MODULUS)
        state["grain"] = arrays.grain
        state["rounds"], state["barred"], state["waived"] = rounds, NONE, NONE
        state["most_open"] = problem.open_limit.most if problem.open_limit else 0
        self._arc_places = slice(self.store.nodes[0]["place"])
        self._copies = np.where(self.store.arcs["stride"], rounds, 1)
        total_demand = float(arrays.sizes[arrays.sinks].sum())
        self._mean_amount = total_demand / max(len(arrays.sinks), table.size, 1)
        self.replace_paths(table)
        self.weigh(Weights())

    @classmethod
    def of(cls, best: Incumbent, seed: int) -> "Draft":
        """Makes a draft of the best routing."""
        return cls(best.arrays, best.arrays.table(best.paths), seed, plan=best.plan)

    @cached_property
    def pricer(self) -> Pricer:
        return Pricer(self.arrays)

    def table(self) -> PathTable:
        return laid_paths(self.store)

    def replace_paths(self, table: PathTable) -> None:
        is_exact = self.arrays.unit == 1 and not (table.amounts % 1).any()
        self.tolerance = 0 if is_exact else TOLERANCE * self.arrays.largest
        self._state["tolerance"] = self.tolerance
        self.store = with_paths(self.store, table)
        self.aim(self.limit)

    def aim(self, limit: Floats) -> None:
        """Sets what each arc may carry in each round."""
        self.limit = limit
        lenient = np.repeat(limit * _ROUNDING + self.tolerance, self._copies)
        self.store.places["limit"][self._arc_places] = lenient
        rank_overloads(self.store)

    def set_weights(self, penalties: Floats | None = None) -> None:
        """Fixes the penalty for overload on each arc. By default it is prohibitive."""
        weights = _BARRIER if penalties is None else np.repeat(penalties, self._copies)
        self.store.places["weight"][self._arc_places] = weights
        self._state["raised"] = 0

    def weigh(self, weights: Weights) -> None:
        for name, value in weights._asdict().items():
            self._state[name] = value * self._mean_amount if name in _IN_MEAN_AMOUNTS else value

    def shares(self) -> Shares:
        """Returns how often to try each of the moves that can change this draft."""
        arrays, problem = self.arrays, self.arrays.problem
        has_parallel_arcs = bool((arrays.parallel != np.arange(len(arrays.tails))).any())
        has_design = len(self.store.designed) > 0
        return Shares(
            repack=2.0 if self.rounds > 1 or has_parallel_arcs else 0.0,
            close_arc=_SHARE_OF_CLOSING if has_design else 0.0,
            open_arc=_SHARE_OF_CLOSING / max(len(problem.sinks) / 20, 1) if has_design else 0.0,
            resupply=0.3 if problem.has_choice_of_amounts else 0.0,
        )

    @property
    def overloaded(self) -> int:
        return int(self._state["overloaded"])

    def overload(self) -> float:
        places = self.store.places[self.store.overloaded[: self.overloaded]]
        return float((places["load"] - places["limit"]).sum())

    def overload_weights(self) -> Floats:
        """Returns the penalty for overload on each arc, in the round in which it is highest."""
        return np.maximum.reduceat(
            self.store.places["weight"][self._arc_places], self.store.arcs["place"]
        )

    def loads(self) -> Floats:
        """Returns each arc's load, in the round in which it carries most."""
        loads = self.store.places["load"][self._arc_places]
        return np.maximum.reduceat(loads, self.store.arcs["place"])

    def cost(self) -> float:
        arrays, loads = self.arrays, self.loads()
        fixed = float(arrays.fixed_cost @ (loads > 0))
        if len(arrays.cost) == 1:
            return fixed + float(loads @ arrays.cost[0])
        table = self.table()
        return fixed + float(arrays.unit_costs(table, arrays.cost) @ table.amounts)

    def run(self, tuning: SweepTuning, moves: int, control: Control) -> None:
        """Tries so many moves. A run that `repairs` ends as soon as nothing is overloaded."""
        state, started = self._state, time.perf_counter()
        first, last = int(state["moves"]), int(state["moves"]) + moves
        off = {move: 0.0 for move in Shares._fields if not statistics.is_enabled(move)}
        tuning = tuning._replace(shares=tuning.shares._replace(**off))
        while state["moves"] < last and control.remaining:
            work = int(state["work"]) + machine_code.work_at_a_time(sweep)
            overloaded = machine_code.run(sweep, self.store, tuning, last, work)
            if state["out_of_room"]:
                self.replace_paths(self.table())
            elif tuning.repairs and not overloaded:
                break
        control.spend(1 + (int(state["moves"]) - first) // _MOVES_PER_STEP)
        if statistics.is_collecting():
            self._report_moves(time.perf_counter() - started)

    def _report_moves(self, seconds: float) -> None:
        """Counts the moves. Compiled code has no clock, so their time is shared out by work."""
        tallies = self.store.tallies
        all_work = max(int(tallies["work"].sum()), 1)
        for move, (calls, work, improvements) in zip(Shares._fields, tallies.tolist()):
            statistics.add(move, calls, seconds * work / all_work, improvements)
        tallies[:] = 0

    def cool(
        self,
        weights: Weights,
        temperatures: Sequence[float],
        moves: int,
        control: Control,
        shares: Shares | None = None,
        penalties: Floats | None = None,
    ) -> None:
        """Runs simulated annealing, with the moves shared equally among the temperatures.

        No move may overload another arc, unless there are `penalties` for each unit of overload.
        """
        self.set_weights(penalties)
        strict = int(penalties is None)
        tuning = SweepTuning(shares or self.shares(), repairs=0, strict=strict, weight_increase=0)
        for share in temperatures:
            cooler = {"temperature": weights.temperature * share, "noise": weights.noise * share}
            self.weigh(weights._replace(**cooler))
            self.run(tuning, moves // len(temperatures), control)

    def fill(self, sinks: Ints, control: Control) -> None:
        """Serves, in this order, each sink for which there is room. Nothing may be overloaded."""
        steps = 1 + len(sinks) // _MOVES_PER_STEP
        while len(sinks) and control.remaining:
            work = int(self._state["work"]) + machine_code.work_at_a_time(fill)
            sinks = sinks[machine_code.run(fill, self.store, sinks, _PATIENCE_TO_FILL, work) :]
            if self._state["out_of_room"]:
                self.replace_paths(self.table())
        control.spend(steps)
