"""The paper's copies construction: rounds a flow that is shared equally among copies."""

from typing import NamedTuple

from core.model.amounts import ratio
from core.solvers.flows.flow_graph import Flow
from core.solvers.paper.dgg.algorithm import ModifiedDgg
from core.solvers.paper.dgg.state import State
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control

_ONE_HEAD = -2


class CopyPath(NamedTuple):
    """A path, with the index of the copy of the network in which it runs."""

    copy: int
    path: ScaledPath


def round_copies(
    problem: Problem, flow: Flow, copies: int, control: Control, joined: bool = False
) -> dict[int, list[CopyPath]]:
    """Returns each sink's paths. The last one lies in the copy of the sink's forward path.

    Every copy keeps the whole flow and the balances are multiplied, which avoids fractions. With
    `joined` all sources share one head-source, so no sink is split but a source may ship too much.
    """
    size, support = len(problem.demand), list(flow.on)
    received = flow.received(problem)
    tails: list[int] = []
    heads: list[int] = []
    for copy in range(1, copies + 1):  # nodes below `size` are the head-sources and super-sinks
        shift = copy * size
        tails += [problem.tails[arc] + shift for arc in support]
        heads += [problem.heads[arc] + shift for arc in support]
        for node, net in received.items():
            tails.append(node + shift if net > 0 else _ONE_HEAD if joined else node)
            heads.append(node if net > 0 else node + shift)
    amounts = [*flow.on.values(), *map(abs, received.values())]
    found: dict[int, list[CopyPath]] = {}
    state = State(tails, heads, dict(enumerate(amounts * copies)))
    for _, sink, amount, arcs in ModifiedDgg(state).run(control=control):
        own = tuple(support[arc % len(amounts)] for arc in arcs[1:-1])
        path = ScaledPath(problem.tails[own[0]], sink, ratio(amount, flow.unit * copies), own)
        found.setdefault(sink, []).append(CopyPath(arcs[0] // len(amounts), path))
    return found
