"""Changes a routing until it keeps the minimums and the limit on open sites, or proves it cannot.

One search closes sites and draws paths onto arcs by local search. The other runs the exact model.
"""

import contextlib
import itertools

import numpy as np

from core.model.errors import NoRoutingError, NotFoundError
from core.model.items import Node, NodeId
from core.model.wording import counted, listed
from core.solvers.construction.starting import first_routing
from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.measures import Loads
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.mip.any_routing import any_routing
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem
from core.solvers.relaxations import relaxation_of
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side

_LEAST_SECONDS = 1.0
_HEAD_START = 0.1  # seconds for the local search alone
_MOVES, _MOVES_PER_PATH = 200, 5  # in a turn
_WEIGHTS = Weights(cost_weight=0.1, history_share=0, rule_penalty=100, temperature=3)


def keeping_design_rules(
    problem: Problem, paths: list[ScaledPath], control: Control
) -> list[ScaledPath]:
    """Takes paths that keep all other rules. Raises `NoRoutingError` or `NotFoundError`."""
    if problem.is_kept_by(paths):
        return paths
    search = _Search(problem, paths)
    control = control.at_least(_LEAST_SECONDS).until(lambda: search.is_decided)
    side_by_side(search.by_moves, search.by_model, control, lambda: None, _HEAD_START)
    if search.found is not None:
        return search.found
    rules, nodes, arcs = _rules_text(problem, paths)
    if search.is_impossible:
        raise NoRoutingError(
            f"No routing exists with {rules}. This rests on the exact model, on a solver's word.",
            nodes,
            arcs,
        )
    raise NotFoundError(
        f"No routing was found with {rules} in the time allowed. "
        "It is not proved that none exists.",
        nodes,
        arcs,
    )


class _Search:
    """The two searches, and what either has found."""

    def __init__(self, problem: Problem, paths: list[ScaledPath]) -> None:
        self._problem, self._arrays, self._paths = problem, Arrays(problem), paths
        self.found: list[ScaledPath] | None = None
        self.is_impossible = False

    @property
    def is_decided(self) -> bool:
        return self.found is not None or self.is_impossible

    def by_model(self, control: Control) -> None:
        paths, self.is_impossible = any_routing(self._arrays, control)
        self.found = paths if self.found is None else self.found

    def by_moves(self, control: Control) -> None:
        arrays, paths = self._arrays, self._with_few_sites(control) or self._paths
        draft = Draft(arrays, arrays.table(paths), control.seed)
        penalties, moves = np.full(len(arrays.tails), 0.1), _MOVES + _MOVES_PER_PATH * len(paths)
        for turn in itertools.count():
            for version in filter(self._problem.is_kept_by, exact_versions(arrays, draft.table())):
                self.found = version
            if not control.remaining or not len(draft.store.designed):
                return
            draft.cool(_WEIGHTS, (1 + turn % 10, 0), moves, control, penalties=penalties)

    def _with_few_sites(self, control: Control) -> list[ScaledPath] | None:
        """Routes anew with only the busiest sites open, or else only the largest."""
        problem, arrays, limit = self._problem, self._arrays, self._problem.open_limit
        loads = arrays.table(self._paths).loads(len(arrays.tails))
        if not limit or np.count_nonzero(loads[list(limit.arcs)]) <= limit.most:
            return None
        for sizes in (loads, np.minimum(arrays.most_load, arrays.capacity)):
            ranked = sorted(limit.arcs, key=sizes.__getitem__, reverse=True)
            with contextlib.suppress(NoRoutingError, NotFoundError):
                fewer = relaxation_of(problem.closing(set(ranked[limit.most :])))
                return first_routing(fewer.fitting_flow(control.share(0.3)), control, "auto")
        return None


def _rules_text(
    problem: Problem, paths: list[ScaledPath]
) -> tuple[str, list[NodeId], tuple[int, ...]]:
    """Names the rules, with the minimums that these paths miss first. Also returns those places."""
    loads = Loads.of(problem, paths)
    missed = [
        arc
        for arc, least in problem.minimum.items()
        if loads.on.get(arc, 0) < least * loads.unit
        and (arc in loads.on or arc not in problem.fixed_cost)
    ]
    rules = []
    if problem.open_limit:
        rules.append(f"at most {counted(problem.open_limit.most, 'site')} open (max_open)")
    if problem.minimum:
        example = f", such as at {problem.arc_names(missed)}" if missed else ""
        rules.append(f"the minimums kept (keep_minimums){example}")
    nodes = [item.id for item in map(problem.items.__getitem__, missed) if isinstance(item, Node)]
    return listed(rules), nodes, problem.real_arcs(missed)
