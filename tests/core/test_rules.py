"""Rules that clash, what rules cost, and the rules in files and on the command line."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from core import Arc, Network, Node, NoRoutingError, Pin, keep, load, rounds, routable, save, solve
from core.cli import make_parser, run
from core.reports import full_report, headline
from core.reports.remarks import remarks


def two_depots(**rules):
    """Split between its depots, the first town loads both lanes to 5/6."""
    nodes = [Node("a", -5), Node("b", -5), Node("t", 5), Node("u", 5)]
    arcs = [Arc("a", "t", 3), Arc("b", "t", 3), Arc("a", "u"), Arc("b", "u")]
    return Network(nodes, arcs, **rules)


def through_hub(capacity):
    nodes = [Node("s", -8), Node("hub", capacity=capacity), Node("t", 8)]
    return Network(nodes, [Arc("s", "hub", 20), Arc("hub", "t", 20)])


@pytest.mark.parametrize(
    ("rules", "congestion", "remark"),
    [
        ({"whole_units": True}, 1, "The peak would be 83.3% without whole units."),
        (
            {"single_source": True},
            Fraction(5, 3),
            "The peak would be 83.3% without one source for each sink.",
        ),
        ({"pins": [Pin("a", "t", 4)]}, Fraction(4, 3), "The peak would be 83.3% without the pins."),
    ],
)
def test_a_rule_says_what_it_costs(rules, congestion, remark):
    network = two_depots(**rules)
    routing = solve(network)
    assert routing.congestion == congestion and routing.gap < 1e-6
    assert remarks(network, routing) == [remark]


def test_the_lowest_peak_says_what_the_cheapest_fit_would_save():
    network = Network([Node("s", -4), Node("t", 4)], [Arc("s", "t", 8, 5), Arc("s", "t", 4, 2)])
    assert remarks(network, solve(network)) == ["It costs 20; another fits for 8 (60% less)."]
    assert remarks(network, solve(network, objective="cost")) == []


def test_a_kept_plan_says_what_a_fresh_one_would_save():
    network = Network([Node("s", -4), Node("t", 4)], [Arc("s", "t", 8, 5), Arc("s", "t", 4, 2)])
    kept = keep(network, solve(network))
    routing = solve(kept, objective="changes")
    assert (routing.moved, routing.cost) == (0, 20)
    assert remarks(kept, routing) == ["A fresh plan would cost 8 (60% less)."]


@pytest.mark.parametrize(
    ("rules", "cause", "nodes"),
    [
        ({"pins": [Pin("a", "t", 4), Pin("a", "u", 4)]}, "add up to 8", {"a", "t", "u"}),
        ({"pins": [Pin("a", "t", 0), Pin("b", "t", 0)]}, "the pins on a → t and b → t", {"t"}),
        ({"pins": [Pin("a", "t", 2)], "single_source": True}, "one source", {"a", "t"}),
        ({"pins": [Pin("a", "t", "1/2")], "whole_units": True}, "not a whole unit", {"a", "t"}),
    ],
)
@pytest.mark.parametrize("task", [solve, rounds])
def test_rules_that_clash_are_named_and_pointed_at(task, rules, cause, nodes):
    with pytest.raises(NoRoutingError, match=cause) as raised:
        task(two_depots(**rules))
    assert nodes <= set(raised.value.nodes)


def test_a_node_overloads_and_is_the_bottleneck_as_an_arc_would_be():
    network = through_hub(5)
    for method in ("best", "dgg"):
        routing = solve(network, method=method)
        assert (routing.congestion, routing.violation) == (Fraction(8, 5), 3)
    assert headline(network, routing).startswith("1 node overloaded, the worst hub at 160%")
    assert "must cross 1 node with a capacity of 5: hub (5)" in full_report(network, routing)
    assert routable(network).routed == 0
    assert "The fullest node is hub at 80%" in headline(through_hub(10), solve(through_hub(10)))


def test_a_minimum_is_reported_and_not_solved_for():
    arcs = [Arc("s", "t", 9, 1), Arc("s", "t", 9, 5, minimum=2)]
    network = Network([Node("s", -4), Node("t", 4)], arcs)
    routing = solve(network, objective="cost")
    assert (routing.cost, routing.below_minimum) == (4, (1,))
    assert "s → t is below its minimum, which is not solved for." in full_report(network, routing)


def test_the_papers_methods_name_the_rules_that_they_leave_out():
    network = two_depots(whole_units=True, pins=[Pin("a", "t", 4)])
    routing = solve(network, method="dgg")
    assert routing.ignored == ("whole_units", "pins")
    assert remarks(network, routing) == ["This method leaves out whole units and the pins."]


@pytest.mark.filterwarnings("ignore::core.FormatWarning")
@pytest.mark.parametrize("ending", [".json", ".graphml", ".gml"])
def test_rules_survive_a_file(tmp_path, ending):
    network = two_depots(whole_units=True, single_source=True, unit="t")
    network = replace(
        network,
        nodes=(replace(network.nodes[0], capacity=7, upgrade_cost=2), *network.nodes[1:]),
        arcs=(replace(network.arcs[0], minimum=1, upgrade_cost=3), *network.arcs[1:]),
        pins=(Pin("a", "t", 5, (0,)), Pin("b", "t", 0)),
    )
    save(network, tmp_path / f"rules{ending}")
    assert load(tmp_path / f"rules{ending}") == network


def test_a_flag_beats_the_files_rule(tmp_path, capsys):
    save(two_depots(whole_units=True), tmp_path / "whole.json")

    def congestion(*flags):
        assert run(make_parser()[0], ["solve", str(tmp_path / "whole.json"), "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)["congestion"]

    assert congestion() == 1
    assert congestion("--no-whole-units") == "5/6"
    assert congestion("--single-source") == "5/3"
