"""Studies outages: closes each link or node in turn, and verifies each case as it comes."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast, get_args

from core.first_run import prepare_outages
from core.model.amounts import quoted
from core.model.closures import Closure, Failing, closures
from core.model.errors import InputError
from core.model.network import Network
from core.model.outages import Case, Outages
from core.model.plan import Plan
from core.model.results import Path
from core.model.settings import Settings, changed
from core.model.terms import PAPERS_METHODS
from core.running import answer, configured
from core.solvers.runtime.control import Control
from core.verifier import plan_fault
from core.verifier.outages import CaseChecker

if TYPE_CHECKING:
    from core.process_pool import Stop, Work
    from core.solvers.tasks.outages.cases import Baseline

SECONDS_FOR_A_CASE = 2.0


def outages(
    network: Network,
    *,
    of: str = "links",
    surplus: bool | None = None,
    whole_units: bool | None = None,
    single_source: bool | None = None,
    keep_minimums: bool | None = None,
    time_limit: float = SECONDS_FOR_A_CASE,
    iterations: int | None = None,
    seed: int | None = None,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Outages], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Outages:
    """Closes each of the "links" or "nodes" in turn, and repairs the plan with few changes.

    Without a plan that is still a routing, it solves first, by the network's own settings.
    `time_limit` is for each case. `on_result` gets the plan, and then the cases that are new.

    >>> from core import Arc, Network, Node
    >>> network = Network([Node("s", -5), Node("t", 5)], [Arc("s", "t", 8), Arc("s", "t", 4)])
    >>> [(case.arcs, case.fit, case.congestion) for case in outages(network).cases]
    [((0,), 'split-flow-overloads', Fraction(5, 4)), ((1,), 'fits', Fraction(5, 8))]
    """
    from core.process_pool import shared_out
    from core.solvers.tasks.outages.cases import baseline, congestion_of

    if of not in get_args(Failing):
        raise InputError(f"of: {quoted(of)} is not one of {', '.join(get_args(Failing))}")
    started, stop, failing = time.perf_counter(), should_stop or (lambda: False), cast(Failing, of)
    rules = {"surplus": surplus, "whole_units": whole_units, "single_source": single_source}
    rules["keep_minimums"] = keep_minimums
    network = configured(network, task="solve", iterations=iterations, seed=seed, **rules)
    for_a_case = changed(network.settings, time_limit=time_limit)
    prepare_outages(network, on_progress, stop)
    paths, todo = _plan(network, on_progress, stop), closures(network, failing)
    network = replace(network, plan=Plan("solve", (paths,)))
    start = baseline(network, paths, Control.of(for_a_case, stop))
    study = Outages(
        paths=paths,
        cases=(),
        seconds=0,
        of=failing,
        case_count=len(todo),
        congestion=congestion_of(network, paths),
        bottleneck=start.bottleneck,
        tolls=start.tolls,
        paths_per_pair=network.settings.paths_per_pair,
        surplus=network.surplus,
        whole_units=network.whole_units,
        single_source=network.single_source,
        keep_minimums=network.keep_minimums,
        max_open=network.max_open,
    )
    CaseChecker(network, study)
    reporter = _Reporter(study, on_progress, on_result)
    cases: dict[int, Case] = {}
    for number, case in shared_out(partial(_work, network, study, start, for_a_case), todo, stop):
        cases[number] = case
        reporter.add(case)
    reporter.send()
    in_order = tuple(cases[number] for number in sorted(cases))
    return replace(study, cases=in_order, seconds=time.perf_counter() - started)


def _plan(network: Network, on_progress: Any, should_stop: "Stop") -> tuple[Path, ...]:
    """Returns the plan's paths if they are still a routing, and otherwise solves the network."""
    plan = network.plan
    if plan and plan.task == "solve" and not plan_fault(network, plan):
        return plan.paths
    # these methods ignore the rules
    if network.rules and network.settings.method in PAPERS_METHODS:
        network = configured(network, method="best")
    paths: tuple[Path, ...] = answer(network, on_progress, should_stop=should_stop).paths
    return paths


def _work(network: Network, study: Outages, start: "Baseline", settings: Settings) -> "Work":
    """Builds the function that repairs and verifies one case. Each process builds its own."""
    from core.solvers.tasks.outages.cases import Cases

    cases, checker = Cases(network, study.paths, start), CaseChecker(network, study)

    def verified(closure: Closure, should_stop: "Stop") -> Case:
        checker.verify(case := cases.answer(closure, Control.of(settings, should_stop)))
        return case

    return verified


class _Reporter:
    """Reports new cases to the listeners, in batches when they come fast."""

    _SECONDS_BETWEEN = 0.1

    def __init__(
        self,
        study: Outages,
        on_progress: Callable[[str], None] | None,
        on_result: Callable[[Outages], None] | None,
    ) -> None:
        self._study, self._on_progress, self._on_result = study, on_progress, on_result
        self._new: list[Case] = []
        self._count = 0
        self.send()

    def add(self, case: Case) -> None:
        self._new.append(case)
        self._count += 1
        if time.perf_counter() >= self._due:
            self.send()

    def send(self) -> None:
        study, cases, self._new = self._study, tuple(self._new), []
        self._due: float = time.perf_counter() + self._SECONDS_BETWEEN
        if self._on_result:
            self._on_result(replace(study, cases=cases))
        if self._on_progress:
            self._on_progress(f"Tried {self._count:,} of {study.case_count:,} {study.of}")
