"""Bounds the cost by the cheapest split flow that has no more violation than the best routing."""

from dataclasses import replace

from core.model.amounts import Amount, simplest
from core.model.results import Certificate
from core.solvers.exact.incumbent import Incumbent
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.relaxations.relaxation import Relaxation
from core.solvers.runtime.control import Control

_NO_DUALS = Certificate(goal="cost", bound=0, proof="split-flow")


class CostBound:
    """Keeps the flows found so far, since the dual values of any of them give a bound."""

    def __init__(
        self, relaxation: Relaxation, best: Incumbent, seconds_for_a_flow: float = 0
    ) -> None:
        self._relaxation, self._best, self._seconds = relaxation, best, seconds_for_a_flow
        self._found: dict[Amount | None, tuple[SplitFlow, Certificate]] = {}  # by violation

    def prepare(self, violation: Amount | None, control: Control) -> None:
        """Finds the flow and its dual values if there is time, since a flow may not stop."""
        if violation not in self._found and control.remaining > self._seconds:
            self._found[violation] = self._relaxation.cheapest(violation, control)

    def certify(self, control: Control) -> SplitFlow | None:
        """Certifies the best cost bound at hand, and returns the cheapest flow if it was found."""
        violation = self._best.allowed_violation
        if self._best.problem.has_negative_costs:
            self._certify(_NO_DUALS, violation)
        else:
            self._best.certify(_NO_DUALS)
        self.prepare(violation, control)
        if found := self._found.get(violation) or self._found.get(0):
            self._certify(found[1], violation)
        return self._found[violation][0] if violation in self._found else None

    def _certify(self, duals: Certificate, violation: Amount | None) -> None:
        bound = self._relaxation.cost_bound(duals, violation)
        self._best.certify(replace(duals, bound=simplest(bound)))
