"""Costs at nodes, fixed costs, a limit on open sites, minimums and shortfall."""

from dataclasses import replace
from fractions import Fraction

import pytest

from core import (
    Arc,
    Costs,
    InputError,
    Network,
    Node,
    NoRoutingError,
    NotFoundError,
    VerificationError,
    keep,
    outages,
    restore,
    rounds,
    routable,
    solve,
    verify,
)
from core.model.results import Unmet
from core.solvers.runtime import statistics
from tests.benchmarks import networks
from tests.benchmarks.sites import textbook_model

STEPS = 600
# Near is cheap to use and dear to open, and far the other way round.
DEPOTS = Network(
    [
        Node("near", -20, fixed_cost=50, cost=1),
        Node("far", -20, fixed_cost=10),
        *(Node(name, 6) for name in "ab"),
    ],
    [Arc("near", "a", cost=1), Arc("near", "b", cost=9), Arc("far", "a", cost=20), Arc("far", "b")],
    surplus=True,
)
SHORT = Network(
    [Node("s", -10), Node("a", 8, shortfall_cost=5), Node("b", 6, shortfall_cost=2)],
    [Arc("s", "a", 20, 1), Arc("s", "b", 20, 3)],
    surplus=True,
)
TWO_WAYS = Network([Node("s", -7), Node("a", 3), Node("b", 4)], [Arc("s", "a"), Arc("s", "b")])


def cheapest(given, **options):
    return solve(given, objective="cost", iterations=STEPS, **options)


def with_arcs(given, *arcs, **options):
    return replace(given, arcs=[*given.arcs, *arcs], **options)


def test_the_cost_comes_by_kind_with_what_is_open():
    routing = cheapest(DEPOTS)
    assert routing.costs == Costs(transport=12, nodes=6, fixed=60)
    assert (routing.cost, routing.open_nodes, routing.optimal) == (78, ("near", "far"), True)


def test_a_limit_on_open_sites_is_kept_and_what_it_costs_is_told():
    routing = cheapest(replace(DEPOTS, max_open=1))
    assert (routing.cost, routing.open_nodes, routing.max_open) == (122, ("near",), 1)
    assert [(one.change, one.cost) for one in routing.alternatives] == [("max_open", 78)]
    assert solve(replace(DEPOTS, max_open=1), iterations=STEPS).open_nodes in (("near",), ("far",))


def test_a_limit_that_leaves_too_little_supply_is_named():
    with pytest.raises(NoRoutingError, match=r"at most 0 sites open \(max_open\).* demand is 12"):
        cheapest(replace(DEPOTS, max_open=0))


@pytest.mark.parametrize("value", [-1, 1.5, "two", True])
def test_the_limit_is_a_whole_number(value):
    with pytest.raises(InputError, match=r"max_open: .* is not a whole number"):
        replace(DEPOTS, max_open=value)


def test_the_other_tasks_and_the_papers_methods_say_that_they_ignore_the_design_rules():
    given = replace(DEPOTS, max_open=1, keep_minimums=True)
    for result in (rounds(given, iterations=STEPS), routable(given, iterations=STEPS)):
        assert result.ignored == ("max_open", "keep_minimums")
    assert solve(given, method="dgg").ignored == ("max_open", "keep_minimums")


def test_a_minimum_is_reported_unless_it_is_kept():
    given = with_arcs(TWO_WAYS, Arc("a", "b", cost=5, minimum=2))
    assert cheapest(given).below_minimum == (2,)
    routing = cheapest(replace(given, keep_minimums=True))
    assert (routing.loads, routing.below_minimum) == ((7, 0, 4), ())


def test_a_minimum_with_a_fixed_cost_binds_only_if_the_item_is_used():
    given = with_arcs(TWO_WAYS, Arc("s", "a", cost=0, minimum=5, fixed_cost=0), keep_minimums=True)
    assert cheapest(given).loads == (3, 4, 0)


def test_a_cycle_beside_the_paths_does_not_meet_a_minimum():
    nodes = [*TWO_WAYS.nodes, Node("x")]
    given = replace(TWO_WAYS, nodes=nodes, keep_minimums=True)
    given = with_arcs(given, Arc("a", "x", minimum=1), Arc("x", "a"))
    with pytest.raises(NoRoutingError, match=r"minimums kept \(keep_minimums\), such as at a → x"):
        cheapest(given)


def test_a_rule_that_is_not_met_in_time_is_not_called_impossible(monkeypatch):
    monkeypatch.setattr("core.solvers.mip.any_routing._MOST_CHOICES", 0)
    given = with_arcs(TWO_WAYS, Arc("a", "b", minimum=5), keep_minimums=True)
    with pytest.raises(NotFoundError, match="It is not proved that none exists"):
        cheapest(given)


def test_a_minimum_above_its_capacity_is_refused_only_as_a_rule():
    given = with_arcs(TWO_WAYS, Arc("a", "b", 3, minimum=4))
    assert cheapest(given).cost == 7
    with pytest.raises(InputError, match="minimum of 4 at a → b is above its capacity of 3"):
        cheapest(replace(given, keep_minimums=True))


def test_the_cost_leaves_unmet_what_is_cheaper_so_and_the_congestion_only_what_it_must():
    routing = cheapest(SHORT)
    assert (routing.unmet, routing.costs.shortfall, routing.cost) == ((Unmet("b", 6),), 12, 20)
    routing = solve(SHORT, iterations=STEPS)
    assert sum(one.amount for one in routing.unmet) == 4
    assert (routing.congestion, routing.optimal) == (Fraction(1, 4), True)


def test_the_cost_leaves_demand_unmet_rather_than_overload():
    given = Network(
        [Node("s", -9), Node("t", 9, shortfall_cost=100)], [Arc("s", "t", 5)], surplus=True
    )
    assert (cheapest(given).unmet, cheapest(given).fit) == ((Unmet("t", 4),), "fits")
    assert solve(given, iterations=STEPS).fit == "split-flow-overloads"


def test_exact_supplies_are_all_shipped():
    assert cheapest(replace(SHORT, surplus=False)).unmet == (Unmet("b", 4),)


def test_a_shortfall_cost_on_a_node_that_needs_nothing_is_refused():
    nodes = [Node("s", -7, shortfall_cost=3), *TWO_WAYS.nodes[1:]]
    with pytest.raises(InputError, match="s has a shortfall cost of 3, but needs nothing"):
        cheapest(replace(TWO_WAYS, nodes=nodes))


@pytest.mark.parametrize("method", ["best", "paper"])
def test_rounds_leave_unmet_only_what_the_supplies_lack(method):
    schedule = rounds(SHORT, method=method, iterations=STEPS)
    assert sum(one.amount for one in schedule.unmet) == 4
    assert routable(SHORT, iterations=STEPS).routed == 8


@pytest.mark.parametrize("method", ["dgg", "dgg-lower"])
@pytest.mark.parametrize("side", ["sinks", "sources"])
def test_the_rounding_takes_a_shortfall_as_one_more_source(method, side):
    assert sum(path.amount for path in solve(SHORT, method=method, side=side).paths) == 10
    assert cheapest(SHORT, method=method, side=side).cost == 20


@pytest.mark.parametrize("task", [cheapest, solve, rounds])
def test_a_plan_with_a_shortfall_is_restored_and_kept(task):
    result = task(SHORT)
    kept = keep(SHORT, result)
    outdated = replace(kept, arcs=[replace(arc, capacity=30) for arc in kept.arcs])
    assert restore(kept).unmet == restore(outdated).unmet == task(outdated).unmet == result.unmet


@pytest.mark.filterwarnings("error")
def test_in_an_outage_a_sink_with_a_shortfall_cost_goes_short():
    given = keep(SHORT, cheapest(SHORT))
    study = outages(given, iterations=STEPS)
    verify(given, study)
    unmet = [(case.fit, sum(one.amount for one in case.unmet)) for case in study.cases]
    assert unmet == [("fits", 8), ("fits", 6)]


def test_false_figures_of_the_design_are_refused():
    routing = cheapest(DEPOTS)
    for forged in (
        replace(routing, open_nodes=("far",)),
        replace(routing, costs=Costs(transport=72, nodes=6)),
        replace(routing, max_open=1),
    ):
        with pytest.raises(VerificationError):
            verify(DEPOTS, forged)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("max_open", [None, 3])
def test_branch_and_price_alone_comes_near_the_optimum_with_a_replayed_bound(max_open):
    given = replace(networks.sites(8, 40), max_open=max_open)
    least = textbook_model(given, time_limit=600).cost
    with statistics.collecting(disabled={"exact model"}):
        routing = solve(given, objective="cost", iterations=2500)
    assert routing.proof == "cost-shares"
    assert 0.95 * least <= routing.lower_bound <= least <= routing.cost <= 1.01 * least
    verify(given, replace(routing, alternatives=()))


def test_the_moves_alone_close_and_open_arcs():
    given = networks.design(4, 8, 20)
    least = solve(given, objective="cost", method="exact", iterations=30_000)
    with statistics.collecting(disabled={"exact model", "branch and price"}) as tallies:
        routing = solve(given, objective="cost", iterations=1500)
    assert least.optimal and routing.cost <= 1.02 * least.cost
    assert tallies["close_arc"].improvements > 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("max_open", [None, 3])
def test_the_lagrangian_and_the_interchange_come_near_the_optimum(monkeypatch, max_open):
    given = replace(networks.sites(10, 40, supply=4, by_the_load=True), max_open=max_open)
    least = textbook_model(given, time_limit=600).cost
    monkeypatch.setattr("core.solvers.tasks.solve.many_sites._MANY_PAIRS", 0)
    monkeypatch.setattr("core.solvers.columns.diving.Diver.generate", lambda *_: None)
    with statistics.collecting(disabled={"exact model"}):
        routing = solve(given, objective="cost", iterations=4000)
    assert 0.9 * least <= routing.lower_bound <= least <= routing.cost <= 1.02 * least
    verify(given, replace(routing, alternatives=()))


def test_rates_with_many_denominators_get_a_cheap_flow_and_a_bound_in_a_large_network():
    given = networks.depots_by_the_load(20, 150)
    rounded = solve(given, method="dgg", objective="cost")
    assert 0.99 * rounded.cost <= rounded.lower_bound <= rounded.cost


def test_closing_the_only_sink_that_may_go_short_leaves_a_plain_network():
    nodes = [Node("s", -9), Node("a", 8), Node("b", 1, shortfall_cost=2)]
    given = Network(nodes, [Arc("s", "a", 5), Arc("s", "b")], surplus=True)
    study = outages(given, of="nodes", iterations=STEPS)
    verify(given, study)
    assert study.cases[2].bottleneck.arcs == (0,)
