from collections import Counter

from core import solve
from core.running import configured, walkthrough
from core.solvers.paper.dgg import steps
from tests.networks import random_flow


def assert_terms_are_explained_first(steps):
    assert steps[0].lesson.startswith("The idea")
    definitions = {"singular": "An arc is singular", "alternating": "It is nice if"}
    for term, definition in definitions.items():
        uses = [
            step
            for step in steps
            if term in step.sentence or (term == "singular" and step.singular)
        ]
        explained = [step for step in steps if definition in step.lesson]
        assert explained == uses[:1]


def test_the_steps_are_those_of_the_real_rounding():
    kinds = Counter()
    for seed in range(120):
        given, lower = random_flow(seed), seed % 2 == 1
        side = "sources" if seed % 3 == 0 else "sinks"
        walk = walkthrough(configured(given, method="dgg-lower" if lower else "dgg", side=side))
        method = "dgg-lower" if lower else "dgg"
        assert walk.routing.paths == solve(given, method=method, side=side).paths
        first, last = walk.steps[0], walk.steps[-1]
        assert first.flow == {arc: x for arc, x in enumerate(walk.routing.fractional) if x}
        assert sum(standing.amount for standing in first.standings) == given.total_demand
        assert (last.flow, last.standings, walk.complete) == ({}, (), True)
        assert set(last.finished) == set(walk.routing.paths)
        assert_terms_are_explained_first(walk.steps)
        for step in walk.steps:
            served = sum(path.amount for path in step.finished)
            assert served + sum(one.amount for one in step.standings) == given.total_demand
            assert any(letter.isdigit() for letter in step.sentence)
            kinds[step.kind] += 1
            assert step.sentence.endswith(".")
            if step.kind == "cycle":
                assert set(step.backward) <= set(step.singular)
    assert kinds.keys() == {
        "start",
        "move",
        "cycle",
        "augment",
        "digraph",
        "split",
        "emptied",
        "end",
    }


def test_a_long_run_keeps_its_first_steps_and_its_last(monkeypatch):
    monkeypatch.setattr(steps, "_MOST_ENTRIES", 30)
    walk = walkthrough(configured(random_flow(5), side="sinks"))
    assert (walk.steps[0].kind, walk.steps[-1].kind, walk.complete) == ("start", "end", False)
