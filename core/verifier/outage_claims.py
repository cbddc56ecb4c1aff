"""Examines an outage study as a whole: its list of cases, and the verdicts that have no cut."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from core.model.closures import Closure, Failing, closed, closure_name, closures
from core.model.errors import VerificationError
from core.model.network import Network
from core.model.outages import Case, Outages
from core.model.wording import counted
from core.verifier import split_flow
from core.verifier.counterexamples import can_be_relieved, within_capacity
from core.verifier.findings import NO_CERTIFICATE, Findings
from core.verifier.traffic import require_equal


def examine_claims(network: Network, study: Outages) -> Findings[Outages]:
    """Examines the claims that have no cut. The study must have passed `require_right`."""
    of: Failing = "nodes" if any(case.nodes for case in study.cases) else study.of
    if study.of not in get_args(Failing):
        raise VerificationError(f'"{study.of}" is not something that can fail')
    expected = closures(network, of)
    _require_each_once(network, study, expected)
    cases = tuple(_confirmed_cases(network, study))
    findings = Findings(replace(study, of=of, cases=cases, case_count=len(expected)))
    if count := sum(own.decided > left.decided for own, left in zip(study.cases, cases)):
        findings.leave_unchecked(f"that nothing fits in {counted(count, 'case')}", NO_CERTIFICATE)
    return findings


def _require_each_once(network: Network, study: Outages, expected: list[Closure]) -> None:
    """Checks that each case is a distinct single failure. A stopped study may lack some cases."""

    def key(closure: Closure) -> object:
        return closure.nodes or tuple(sorted(closure.arcs))

    if study.case_count is not None:
        require_equal("the number of cases", study.case_count, len(expected))
    by_key, seen = {key(closure): closure for closure in expected}, set()
    for number, case in enumerate(study.cases):
        closure = by_key.get(key(case))
        if not closure or not set(case.arcs) <= set(closure.arcs):
            raise VerificationError(f"case {number} does not close one link or one node")
        if closure in seen:
            raise VerificationError(f"the case of {closure_name(network, closure)} stands twice")
        seen.add(closure)


def _confirmed_cases(network: Network, study: Outages) -> Iterator[Case]:
    """Yields each case, marked as undecided if its verdict is neither confirmed nor refuted."""
    for number, case in enumerate(study.cases):
        is_by_the_study = (study.bottleneck or study.tolls) and case.fit == "split-flow-overloads"
        if case.fit == "fits" or case.bottleneck or case.tolls or is_by_the_study:
            yield replace(case, decided=True)
            continue
        try:
            is_confirmed = _is_confirmed(closed(network, case), case, study)
        except VerificationError as error:
            raise VerificationError(f"in case {number}, {error}") from None
        yield replace(case, decided=is_confirmed)


def _is_confirmed(left: Network, case: Case, study: Outages) -> bool:
    """Tells whether a split flow in the network `left` confirms the verdict. Raises if refuted."""
    if case.fit == "cut-off":
        lacking = split_flow.lacking_demand(left)
        if case.unserved > lacking or (case.decided and not lacking and not left.rules):
            raise VerificationError("less demand is cut off than is said")
        return lacking > 0
    if case.fit == "split-flow-overloads" and left.has_cuts:
        if split_flow.maximum_flow(left) == left.total_demand:
            raise VerificationError("it says that no split flow fits, but one does")
        return True
    is_claimed = case.fit != "none-found"
    if is_claimed and can_be_relieved(left, case.routing(study.paths), within_capacity):
        raise VerificationError("it says that nothing fits, but rerouting its paths fits")
    return False
