"""`check` and `verify` pass on no statement that they have not checked."""

import dataclasses
import json
import random
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import core
from core import NoRoutingError, NotFoundError, VerificationError, VerificationWarning, cli
from core.model.closures import closed, closures
from core.model.results import parts_of
from core.verifier import examine
from core.verifier.terms import as_answered
from tests.enumeration import GOALS, fewest_rounds, most_served, optimum
from tests.tiny_networks import tiny

DATA = Path(__file__).parents[1] / "data"
ANSWERS = DATA / "answers"
STEPS = 150
RULES = [(), ("whole_units",), ("single_source", "nodes"), ("pins",), ("orders", "products")]
WORDS = {
    "fit": ["fits", "split-flow-overloads", "proved-not-to-fit", "none-found", "cut-off", "other"],
    "proof": ["split-flow", "whole-loads", "widest-paths", "arc-prices", "plan", "solver", None],
    "goal": ["congestion", "violation", "cost", "moved", "upgrade"],
    "objective": list(GOALS),
    "method": ["dgg", "dgg-lower", "best"],
    "side": ["sinks", "sources"],
    "product": [None, "P"],
    "of": ["links", "nodes"],
    "ignored": [("pins",), ("whole_units", "single_source")],
}


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = cli.run(cli.make_parser()[0], [str(word) for word in arguments])
        printed = capsys.readouterr()
        return status, printed.out, printed.err

    return run


@pytest.mark.parametrize(
    ("network", "result", "cause"),
    [
        ("fork", "rounds-nocut", "its own merge into 1"),
        ("fork", "routable-nocut", "but 4 fits"),
        ("two", "outages-duplicate", "stands twice"),
        ("two", "solve-splitflow-cert0", "is reported as 2 but is 0.4"),
        ("two", "solve-nocert", "rerouting its paths gives less"),
    ],
)
def test_a_plainly_false_claim_is_refused(run, network, result, cause):
    status, _, error = run("check", ANSWERS / f"{network}.json", ANSWERS / f"{result}.result.json")
    assert status == 1 and cause in error


def test_more_paths_for_a_pair_than_the_file_allows_get_a_remark(run):
    status, output, _ = run("check", ANSWERS / "two.json", ANSWERS / "solve-2paths.result.json")
    assert status == 0 and "allows 2 paths for each pair; the network allows 1" in output


@pytest.mark.parametrize("task", ["solve", "rounds", "routable", "outages"])
@pytest.mark.parametrize("flag", [["--whole-units"], ["--single-source"], ["--growth", "-10"]])
def test_a_result_is_checked_under_the_flags_that_it_was_found_with(run, tmp_path, task, flag):
    network = ANSWERS / "flags.json"
    status, output, _ = run(task, network, "--json", "--iterations", STEPS, *flag)
    if status:  # no schedule exists, so there is nothing to check
        assert (status, task) == (1, "rounds")
        return
    (tmp_path / "result.json").write_text(output)
    status, output, _ = run("check", network, tmp_path / "result.json")
    assert status == 0 and "The result was found with" in output


def test_keeping_a_result_keeps_the_rule_that_its_proof_rests_on(run, tmp_path):
    network = core.load(ANSWERS / "keep-drops-rule.json")
    routing = core.solve(network, single_source=True, iterations=STEPS)
    core.save(core.keep(network, routing), tmp_path / "kept.json")
    kept = core.load(tmp_path / "kept.json")
    assert kept.single_source and core.restore(kept).fit == "proved-not-to-fit"
    assert run("check", tmp_path / "kept.json")[0] == 0
    assert core.solve(network, iterations=STEPS).congestion == Fraction(4, 5)


def test_a_solvers_proof_is_reported_as_not_checked_and_not_repeated(run, tmp_path):
    network = core.load(Path(core.__file__).parents[1] / "resources/examples/theory/two-sided.json")
    routing = core.solve(network, objective="deviation", iterations=3000)
    assert (routing.optimal, routing.proof) == (True, "solver")
    with pytest.warns(VerificationWarning, match="Not checked.* bound of 33"):
        core.verify(network, routing)
    core.save(core.keep(network, routing), tmp_path / "kept.json")
    status, output, _ = run("check", tmp_path / "kept.json")
    assert status == 0 and "Not checked" in output and "least possible" not in output


def test_a_result_with_certificates_verifies_in_silence():
    network = core.load(ANSWERS / "two.json")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert core.verify(network, core.solve(network)) is None


@pytest.mark.parametrize("file", sorted((DATA / "results").glob("*.json")), ids=lambda f: f.stem)
def test_results_of_the_earlier_releases_still_check(run, tmp_path, file):
    for entry in json.loads(file.read_text("utf-8")):
        for name in ("network", "result"):
            (tmp_path / f"{name}.json").write_text(json.dumps(entry[name]))
        status, _, error = run("check", tmp_path / "network.json", tmp_path / "result.json")
        assert (status, error) == (0, "")


def alterations(value, name, chance):
    """Other values for a field, and for every field within it."""
    if name in WORDS:
        yield from (word for word in WORDS[name] if word != value)
    elif isinstance(value, bool):
        yield not value
    elif value is None:
        is_number = name not in (
            "bottleneck",
            "cut",
            "tolls",
            "costs",
            "arcs",
            "whole_units",
            "single_source",
        )
        yield from (1, 2) if is_number else ()
    elif isinstance(value, int | Fraction):
        is_count = name in ("arcs", "removed", "item", "paths_per_pair", "case_count")
        yield from (value + 1, value - 1, 0, 2 * value)
        yield from () if is_count or isinstance(value, int) else (value * Fraction(9, 10),)
    elif dataclasses.is_dataclass(value):
        if name in ("bottleneck", "cut", "tolls"):
            yield None
        for field in dataclasses.fields(value):
            for other in alterations(getattr(value, field.name), field.name, chance):
                yield replace(value, **{field.name: other})
    elif isinstance(value, tuple) and value:
        at = chance.randrange(len(value))
        yield from ((), value[:at] + value[at + 1 :], (*value, value[at]))
        for other in alterations(value[at], name, chance):
            yield (*value[:at], other, *value[at + 1 :])


def forgeries(result, chance):
    """Each field altered, in the result and in a copy that has lost its certificates."""
    bare = {"bottleneck": None, "tolls": None, "certificates": (), "proof": None}
    bare = replace(result, **{name: value for name, value in bare.items() if hasattr(result, name)})
    for base in (result, bare):
        yield base
        yield from alterations(base, "", chance)


def passed_on(given, result, chance):
    """What the check would repeat of each forgery that it accepts, with the network meant."""
    accepted = 0
    for forged in forgeries(result, chance):
        try:
            checked = examine(given, forged).result
        except VerificationError:
            continue
        accepted += 1
        network = as_answered(given, forged)
        dropped = {
            rule: {"pins": (), "max_open": None}.get(rule, False)
            for rule in getattr(forged, "ignored", ())
        }
        if getattr(forged, "paths_per_pair", 1) == 1:  # as the enumeration assumes
            yield replace(network, **dropped), checked
    assert accepted


def solved(task, given, **options):
    try:
        return task(given, iterations=STEPS, **options)
    except (NoRoutingError, NotFoundError):
        return None


class Truths(dict):
    """Remembers what enumeration has found, since most forgeries leave the network as it is."""

    def of(self, function, network, *arguments):
        key = function, network, arguments
        if key not in self:
            self[key] = function(network, *arguments)
        return self[key]


def loads(network, paths):
    return [sum(p.amount for p in paths if arc in p.arcs) for arc in range(len(network.arcs))]


@pytest.mark.parametrize("rules", [*RULES, ("sites", "minimums")], ids=str)
@pytest.mark.parametrize("objective", ["congestion", "cost", "upgrade"])
def test_no_false_statement_about_a_routing_is_passed_on(objective, rules):
    chance, truths = random.Random(objective), Truths()
    for seed in range(3):
        given = tiny(f"forged {seed}", "small", rules)
        method = "dgg" if seed == 2 else "best"  # which is seldom optimal, so claims can be false
        if not (routing := solved(core.solve, given, objective=objective, method=method)):
            continue
        for network, checked in passed_on(given, routing, chance):
            goals = GOALS[checked.objective]
            least = truths.of(optimum, network, checked.objective)
            values = tuple(getattr(checked, goal) or 0 for goal in goals)
            assert list(checked.loads) == loads(network, checked.paths)
            assert values == least or not checked.optimal
            for certificate in checked.certificates:
                rank = goals.index(certificate.goal)
                assert certificate.bound <= least[rank] or values[:rank] != least[:rank]
            assert checked.fractional_congestion <= truths.of(optimum, network, "congestion")[0]
            if checked.fit in ("proved-not-to-fit", "split-flow-overloads"):
                assert truths.of(optimum, network, "violation")[0] > 0


@pytest.mark.parametrize("rules", RULES, ids=str)
def test_no_false_statement_about_rounds_or_what_fits_is_passed_on(rules):
    chance, truths = random.Random(0), Truths()
    for seed in range(6):
        given = tiny(f"forged {seed}", "small", rules)
        if schedule := solved(core.rounds, given):
            alone = tuple(
                core.Round(tuple(path for path in paths if (path.sink, path.commodity) == sink))
                for paths in parts_of(schedule)
                for sink in dict.fromkeys((path.sink, path.commodity) for path in paths)
            )
            longest = replace(schedule, rounds=alone, optimal=False, guarantee=None)
            for network, checked in passed_on(given, longest, chance):
                fewest = truths.of(fewest_rounds, network)
                assert checked.lower_bound <= fewest <= len(checked.rounds)
                assert len(checked.rounds) == fewest or not checked.optimal
        served = solved(core.routable, given)
        nothing = replace(served, paths=(), routed=0, optimal=False, guarantee=None)
        for result in (served, nothing):
            for network, checked in passed_on(given, result, chance):
                most = truths.of(most_served, replace(network, surplus=True))
                assert checked.routed <= most <= checked.upper_bound
                assert checked.routed == most or not checked.optimal


@pytest.mark.parametrize("rules", RULES, ids=str)
@pytest.mark.parametrize("of", ["links", "nodes"])
def test_no_false_statement_about_outages_is_passed_on(of, rules):
    chance, truths = random.Random(of), Truths()
    for seed in range(3):
        given = tiny(f"forged {seed}", "small", rules)
        if not (study := solved(core.outages, given, of=of)):
            continue
        for network, checked in passed_on(given, study, chance):
            assert checked.case_count == len(closures(network, checked.of))
            assert len({(case.nodes or case.arcs) for case in checked.cases}) == len(checked.cases)
            whole = {one.nodes or one.arcs: one for one in closures(network, checked.of)}
            for case in (case for case in checked.cases if case.decided):
                left = closed(network, whole[case.nodes or case.arcs])
                least = truths.of(optimum, replace(left, plan=None), "violation")
                assert (least is None) == (case.fit == "cut-off")
                assert (least == (0,)) == (case.fit == "fits")
