"""The split flows of several commodities, found in floats by column generation.

The flows and the tolls are then made exact, so every bound is proved. It may lie a little below
the optimum of split flows, and further if the time runs out.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from core.model.amounts import Amount, ratio, rounded_down, simplest
from core.model.errors import NoRoutingError
from core.model.items import Node
from core.model.results import Certificate, Price, Tolls
from core.model.terms import Goal
from core.solvers.columns.bundles import Bundles, Columns
from core.solvers.columns.frank_wolfe import spread
from core.solvers.columns.master import FORBIDDING, ArcCosts
from core.solvers.columns.split_flow import Duals, SplitFlowModel
from core.solvers.exact.cut_bounds import widest_order_bound
from core.solvers.exact.levels import Levels
from core.solvers.exact.shares import flow_within
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion, unreachable_orders
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.parts import parts_of
from core.solvers.problem.problem import Problem
from core.solvers.relaxations.relaxation import Bound, Relaxation
from core.solvers.runtime.control import Control
from core.verifier.tolls import bound_by_tolls, most_served

_TIE_BREAK = 2e-4  # the cost's share of any other objective, which keeps flows from wandering
_LEAST_TIGHT_SHARE = 0.01  # of the largest toll; a smaller one may stem from the tie-break
_SIMPLE_DENOMINATOR, _STEPS = 60, 10**9  # for a dual value beside the largest
_MANY_ORDERS, _SHARE_FOR_SPREADING = 6000, 0.6
_FAR_BELOW = 0.99  # a bound under this share of the flow's congestion has not converged
_SHORT_DENOMINATOR = 10**6


class SeveralCommodities(Relaxation):
    """Tolls on the capacities prove its bounds."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._arrays, self._parts = Arrays(problem), parts_of(problem)
        self._bundles = Bundles(self._arrays, self._parts)

    def least_congestion(self, control: Control, above: Amount = 0) -> Bound:
        self._columns = self._first_columns()
        first_tolls = self._spread(control.share(_SHARE_FOR_SPREADING))
        self._model = model = self._lowered("congestion", control, enough=float(above))
        self._columns = model.in_use()[0]
        self._least = Bound(above)
        if model.level > above:
            tolls, value = self._best_tolls(model.duals, "congestion")
            if first_tolls and value < _FAR_BELOW * model.level:
                first = self._best_tolls(first_tolls, "congestion")
                tolls, value = max((tolls, value), first, key=lambda version: version[1])
            is_tight = model.duals.arcs > _LEAST_TIGHT_SHARE * model.duals.arcs.max(initial=0)
            arcs = np.flatnonzero(is_tight).tolist()
            self._least = Bound(value, tolls=tolls, arcs=arcs) if value > above else Bound(above)
        return self._least

    def _spread(self, control: Control) -> Duals | None:
        """Improves the first columns, if there are many orders and nothing else."""
        if len(self.problem.sinks) < _MANY_ORDERS or self._bundles.is_product_source.any():
            return None
        self._columns, tolls = spread(self._bundles, self._columns, control)
        return Duals(tolls, np.zeros(len(self._bundles.sources)))

    def _first_columns(self) -> Columns:
        """Routes each product alone, and each order the shortest way. Raises if one cannot be."""
        problem, paths = self.problem, []
        if cut_off := unreachable_orders(problem):
            sinks = [sink for _, sink in cut_off]
            message = f"No routing exists: there is no open route for {problem.names(sinks)}."
            raise NoRoutingError(message, problem.ids(cut_off[0]))
        for part in (part for part in self._parts if not part.is_orders):
            with part.named_in_errors():
                graph = FlowGraph(part.problem)
                flow = cheap_flow(graph, Limits(least_congestion(graph).value))
            paths += part.lifted(round_flow(part.problem, flow).paths)
        return self._shortest_columns.joined(self._bundles.of_products(paths))

    @cached_property
    def _shortest_columns(self) -> Columns:
        bundles = self._bundles
        trees = bundles.trees(self._arrays.length, np.zeros(len(bundles.sources)))
        reached = np.flatnonzero(np.isfinite(trees.lengths))
        return bundles.columns(trees, reached).joined(bundles.of_pinned_orders())

    @cached_property
    def _length(self) -> float:
        """The cost of sending everything the shortest way, as a measure of costs."""
        return float(self._bundles.costs(self._shortest_columns, self._arrays.length).sum()) or 1.0

    def _lowered(self, goal: Goal, control: Control, enough: float = 0) -> SplitFlowModel:
        """Solves for the least congestion, violation or upgrade."""
        arrays, columns = self._arrays, self._columns
        shares = 1 / np.bincount(columns.bundles)[columns.bundles]
        loads = (shares @ columns.loads)[: len(arrays.tails)]
        if goal == "upgrade":
            penalties = np.array(self.problem.upgrade_cost, dtype=float)
            size = float(penalties @ np.maximum(loads - arrays.capacity, 0)) or 1.0
            costs, enough = ArcCosts(arrays.length, arrays.capacity, penalties), -np.inf
        else:
            levels = Levels(arrays, goal)
            size = levels.of(loads) or 1.0
            costs = ArcCosts(arrays.length, levels.floor, slope=levels.slope)
        costs = costs._replace(cost=costs.cost * (_TIE_BREAK * size / self._length))
        model = SplitFlowModel(self._bundles, costs, columns, size)
        model.generate(control, enough)
        return model

    def flow(self) -> SplitFlow:
        return self._exact_flow(self._model)

    def fitting_flow(self, control: Control) -> SplitFlow:
        self._columns = self._first_columns()
        return self._exact_flow(self._lowered("congestion", control, enough=1))

    def _exact_flow(self, model: SplitFlowModel) -> SplitFlow:
        columns, weights = model.in_use()
        owners, flows = self._bundles.part_of[columns.bundles], []
        for number, part in enumerate(self._parts):
            shares = np.where(owners == number, weights, 0) @ columns.loads
            flows.append(
                (
                    part,
                    flow_within(part.problem, shares[: len(self._arrays.tails)], self._arrays.unit),
                )
            )
        return SplitFlow(self.problem, flows)

    def bound(self, goal: Goal, control: Control) -> Certificate:
        tolls, bound = self._least.tolls, self._least.value
        if goal != "congestion":
            tolls, bound = None, 0
        if goal in ("violation", "upgrade") and self._least.value > 1:
            tolls, bound = self._best_tolls(self._lowered(goal, control).duals, goal)
        proof = vars(tolls) if tolls and bound > 0 else {}
        return Certificate(goal=goal, bound=bound if proof else 0, proof="split-flow", **proof)

    def widest_path_bound(self, goal: Goal, most_work: int) -> Certificate | None:
        return widest_order_bound(self.problem, goal, most_work)

    def cheapest(self, violation: Amount | None, control: Control) -> tuple[SplitFlow, Certificate]:
        arrays = self._arrays
        extra = np.inf if violation is None else arrays.inexact(violation * self.problem.scale)
        costs = ArcCosts(np.maximum(arrays.cost, 0), arrays.capacity + extra, FORBIDDING)
        columns = self._columns.joined(self._shortest_columns)
        model = SplitFlowModel(self._bundles, costs, columns, self._length)
        model.generate(control)
        tolls = self._best_tolls(model.duals, "cost", violation)[0]
        duals = Certificate(goal="cost", bound=0, proof="split-flow", **vars(tolls))
        return self._exact_flow(model), duals

    def cost_bound(self, duals: Certificate, violation: Amount | None) -> Amount:
        bound = bound_by_tolls(self.problem.network, duals, "cost", violation)
        return _shortened(self.pairs.rounded_up(bound))

    def most_served(self, control: Control) -> Bound:
        arrays, total = self._arrays, self._arrays.inexact(self.problem.total_demand) or 1.0
        costs = ArcCosts(arrays.length * (_TIE_BREAK * total / self._length), arrays.capacity)
        self._model = SplitFlowModel(
            self._bundles, costs, self._shortest_columns, total, unserved=1
        )
        self._model.generate(control)
        served = partial(most_served, self.problem.network)
        versions = ((served(tolls), tolls) for tolls in self._exact_tolls(self._model.duals, 1))
        value, tolls = min(versions, key=lambda version: version[0])
        return Bound(simplest(-_shortened(-value)), tolls=tolls)

    def served_shares(self) -> dict[int, float]:
        """Returns the share of each sink's demand that the flow of `most_served` meets."""
        columns, weights = self._model.in_use()
        return self._bundles.by_sink(np.bincount(columns.bundles, weights, self._bundles.count))

    def _best_tolls(
        self, duals: Duals, goal: Goal, violation: Amount | None = None
    ) -> tuple[Tolls, Amount]:
        """Makes dual values exact, and returns them with the bound that they prove."""
        problem, largest = self.problem, Fraction(duals.arcs.max(initial=0) or 1)
        unit = ratio(self._arrays.cost_unit, problem.cost_scale) if goal == "cost" else 1
        if goal in ("congestion", "violation"):  # these bounds are ratios, so any unit will do
            duals = Duals(duals.arcs / float(largest), duals.sources / float(largest))
        versions = (
            (tolls, _shortened(bound_by_tolls(problem.network, tolls, goal, violation)))
            for tolls in self._exact_tolls(duals, unit, is_upgrade=goal == "upgrade")
        )
        return max(versions, key=lambda version: version[1])

    def _exact_tolls(self, duals: Duals, unit: Amount, is_upgrade: bool = False) -> Iterator[Tolls]:
        """Yields the dual values as simple fractions, which often meet the optimum, and finely."""
        problem = self.problem

        def simple(value: float) -> Amount:
            return simplest(Fraction(value * float(unit)).limit_denominator(_SIMPLE_DENOMINATOR))

        def fine(value: float) -> Amount:
            return ratio(round(value * _STEPS) * unit, _STEPS)

        for exact in (simple, fine):
            arc_tolls, node_tolls, node_prices = [], [], []
            for arc in np.flatnonzero(duals.arcs).tolist():
                item, toll = problem.items[arc], exact(float(duals.arcs[arc]))
                toll = min(toll, problem.upgrade_cost[arc]) if is_upgrade else toll
                if toll and isinstance(item, Node):
                    node_tolls.append(Price(item.id, toll))
                elif toll:
                    arc_tolls.append(Price(arc, toll))
            for source, value in zip(self._bundles.sources.tolist(), duals.sources.tolist()):
                price, product = exact(value), problem.commodity[source]
                if price and (price > 0 or not problem.surplus) and not isinstance(product, int):
                    node_prices.append(Price(problem.nodes[source].id, price, product))
            yield Tolls(
                node_prices=tuple(node_prices),
                arc_tolls=tuple(arc_tolls),
                node_tolls=tuple(node_tolls),
            )


def _shortened(bound: Amount) -> Amount:
    """Rounds a lower bound down if it is too long a fraction to read."""
    return simplest(bound) if bound.denominator < _SHORT_DENOMINATOR else rounded_down(bound)
