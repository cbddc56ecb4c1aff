"""Searches for the set of sinks with the most demand that fits at once."""

import contextlib
import itertools
import random
import threading
from collections.abc import Callable, Iterator

import numpy as np

from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.construction.starting import first_routing
from core.solvers.flows.flow_graph import FlowGraph
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import fit
from core.solvers.local_search.within_capacity import exactly_fitting, straightened
from core.solvers.mip.corridors import corridors_of
from core.solvers.mip.whole_sinks import most_demand
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, by_sink, carried
from core.solvers.relaxations import relaxation_of
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side
from core.solvers.runtime.statistics import note_improvement, phase
from core.solvers.tasks.routable.candidates import servable_sinks, trimmed
from core.solvers.tasks.routable.greedy import with_more_sinks

_SHARE_FOR_SEARCH = 0.93  # of the time, before the detours are removed
_HEAD_START = 0.15  # seconds for the first search alone
_MOST_CHOICES = 5000  # for the exact model
_PATIENCE = 3  # turns in vain, in fitting a set of sinks
_MOVES_PER_SINK, _MOST_MOVES_PER_SINK = 10, 600  # in a run of exchanges; each run doubles them
_COOLING = (1, 0.53, 0.27, 0.13, 0.03, 0)
_EXCHANGES = Weights(
    2e-3, oversize_penalty=0, history_share=0, path_penalty=0, service_bonus=1, temperature=0.15
)
_SHARE_OF_ADMITTING = 4.0
_SECONDS_FOR_A_FIRST = 0.3


class Selection:
    """Holds the best paths so far, and a `bound` on their demand, which the exact model may lower.

    One search proposes sets of sinks and routes them. The other runs the exact model, and then
    exchanges sinks. `shares` is what a split flow of several commodities serves of each sink.
    """

    def __init__(
        self, problem: Problem, paths: list[ScaledPath], bound: int, shares: dict[int, float] | None
    ) -> None:
        self._shares = shares
        self.paths, self.routed = paths, carried(paths)
        self._problem = problem.serving(servable_sinks(problem))
        self.bound = min(bound, self._problem.total_demand)
        self._arrays = Arrays(self._problem)
        self._lock = threading.Lock()

    def run(self, control: Control, show: Callable[[], None]) -> list[ScaledPath]:
        search = control.share(_SHARE_FOR_SEARCH).until(self._is_settled)
        if not self._is_settled():
            first = search.share(0.3).at_least(_SECONDS_FOR_A_FIRST)
            self._fill(self._draft(self.paths, control), first)
            show()
        if search.remaining:
            side_by_side(self._by_sets, self._by_model, search, show, _HEAD_START)
        (paths,) = straightened(self._arrays, [self.paths], control)
        return paths

    def _is_settled(self) -> bool:
        return self.routed >= self.bound

    @phase("proposing sets of sinks")
    def _by_sets(self, control: Control) -> None:
        """Proposes sets that fit as a split flow, and routes as much of each as it can."""
        for turn, sinks in enumerate(self._proposals(control)):
            if not control.remaining:
                return
            control.spend()
            if sum(self._problem.demand[sink] for sink in sinks) > self.routed:
                with contextlib.suppress(NoRoutingError, NotFoundError):  # the rules clash in it
                    self._route(sinks, turn, control)

    def _proposals(self, control: Control) -> Iterator[set[int]]:
        chance, everyone = random.Random(control.seed), set(self._problem.sinks)
        while shares := self._shares:
            yield {sink for sink in everyone if chance.random() < shares[sink]}
        graph = FlowGraph(self._problem)
        for turn in itertools.count():
            served = set(by_sink(self.paths))
            outside = sorted(everyone - served)
            invited = chance.sample(outside, min(len(outside), 1 + len(outside) // 10))
            start = everyone if turn % 2 == 0 else served.union(invited)
            yield trimmed(graph, start, chance, 2.0 if turn else 0.1, control.share(0.4))

    def _route(self, sinks: set[int], turn: int, control: Control) -> None:
        split = relaxation_of(self._problem.serving(sinks)).fitting_flow(control.share(0.3))
        paths = first_routing(split, control.share(0.1), "sinks")
        draft = self._draft(paths, control, turn)
        if not fit(draft, _PATIENCE + turn // 8, control.share(0.6)):
            draft.replace_paths(_shed(draft))
        self._fill(draft, control)
        self._exchange(draft, _MOVES_PER_SINK, control.share(0.3))

    def _by_model(self, control: Control) -> None:
        if (corridors := corridors_of(self._arrays, _MOST_CHOICES)) is not None:
            table, bound = most_demand(self._arrays, corridors, self.paths, control.share(0.6))
            self._offer(table)
            if self.routed <= bound < self.bound:  # anything less shows that the solver went wrong
                self.bound = bound
        moves = _MOVES_PER_SINK
        for turn in itertools.count():
            if not control.remaining:
                return
            self._exchange(self._draft(self.paths, control, turn), moves, control)
            moves = min(2 * moves, _MOST_MOVES_PER_SINK)

    def _draft(self, paths: list[ScaledPath], control: Control, turn: int = 0) -> Draft:
        return Draft(self._arrays, self._arrays.table(paths), control.seed + turn)

    def _fill(self, draft: Draft, control: Control) -> None:
        arrays = self._arrays
        draft.weigh(_EXCHANGES._replace(noise=0))
        draft.set_weights()
        draft.fill(arrays.sinks[np.argsort(-arrays.sizes[arrays.sinks], kind="stable")], control)
        self._offer(draft.table())
        if draft.tolerance:  # floats overlook a sink that is tiny beside the others
            self._keep(with_more_sinks(self._problem, self.paths, control))

    @phase("exchanging sinks")
    def _exchange(self, draft: Draft, moves_per_sink: int, control: Control) -> None:
        moves = moves_per_sink * len(self._arrays.sinks) // len(_COOLING)
        shares = draft.shares()._replace(admit=_SHARE_OF_ADMITTING)
        for share in _COOLING:
            weights = _EXCHANGES._replace(temperature=share * _EXCHANGES.temperature)
            draft.cool(weights, (1,), moves, control, shares)
            self._offer(draft.table())

    def _offer(self, table: PathTable | None) -> None:
        if table is None:
            return
        if sum(self._problem.demand[sink] for sink in set(table.sinks.tolist())) > self.routed:
            for paths in exactly_fitting(self._arrays, table) or ():
                self._keep(paths)

    def _keep(self, paths: list[ScaledPath]) -> None:
        with self._lock:
            if (routed := carried(paths)) > self.routed:
                self.paths, self.routed = paths, routed
                note_improvement()


def _shed(draft: Draft) -> PathTable:
    """Leaves out sinks until nothing is overloaded, each time the smallest that is enough."""
    table, sizes = draft.table(), draft.arrays.sizes
    owners, excess = table.owners, draft.loads() - draft.limit - draft.tolerance
    is_kept = np.ones(table.size, dtype=bool)
    for arc in np.flatnonzero(excess > 0)[np.argsort(-excess[excess > 0])]:
        users = owners[table.arcs == arc]
        while excess[arc] > 0 and len(users := users[is_kept[users]]):
            enough = users[table.amounts[users] >= excess[arc]]
            sinks = table.sinks[enough if len(enough) else users]
            for path in np.flatnonzero(table.sinks == sinks[sizes[sinks].argmin()]):
                is_kept[path] = False
                route = table.arcs[table.starts[path] : table.starts[path + 1]]
                excess[route] -= table.amounts[path]
    return table.only(np.flatnonzero(is_kept))
