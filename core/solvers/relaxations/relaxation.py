"""What the tasks ask of a split flow, however many commodities it has."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.results import Bottleneck, Certificate, Tolls
from core.model.terms import Goal
from core.solvers.exact.lagrangian_bounds import pairs_of
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control


class Bound(NamedTuple):
    """A bound on split flows, the cut or the tolls that prove it, and the arcs that it rests on."""

    value: Amount
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    arcs: Sequence[int] = ()


class Relaxation(ABC):
    """The split flows of one problem. `least_congestion` comes before the other questions."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.pairs = pairs_of(problem)

    @abstractmethod
    def least_congestion(self, control: Control, above: Amount = 0) -> Bound:
        """Bounds the congestion from below, or raises `NoRoutingError` if there is no flow.

        If a flow has no more congestion than `above`, that may be returned, with no proof.
        """

    @abstractmethod
    def flow(self) -> SplitFlow:
        """Returns a cheap flow of about the congestion that `least_congestion` found."""

    @abstractmethod
    def fitting_flow(self, control: Control) -> SplitFlow:
        """Finds a flow within the capacities, or near them, and proves nothing."""

    @abstractmethod
    def bound(self, goal: Goal, control: Control) -> Certificate:
        """Bounds the congestion, the violation or the upgrade."""

    @abstractmethod
    def widest_path_bound(self, goal: Goal, most_work: int) -> Certificate | None:
        """Bounds the congestion or the violation by what single paths can carry, if it is quick."""

    @abstractmethod
    def cheapest(self, violation: Amount | None, control: Control) -> tuple[SplitFlow, Certificate]:
        """Finds the cheapest flow with this violation, and dual values for `cost_bound`."""

    @abstractmethod
    def cost_bound(self, duals: Certificate, violation: Amount | None) -> Amount:
        """Returns the lower bound that these dual values give on the cost, at this violation."""

    @abstractmethod
    def most_served(self, control: Control) -> Bound:
        """Bounds from above the demand that fits at once, in the network's units."""

    def served_shares(self) -> dict[int, float] | None:
        """Returns the share of each sink's demand that `most_served` met, if no cut tells."""
        return None
