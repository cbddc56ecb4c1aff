import json
import warnings
from dataclasses import replace

import pytest

from core import (
    Arc,
    FormatWarning,
    InputError,
    Plan,
    Settings,
    VerificationError,
    keep,
    load,
    restore,
    rounds,
    routable,
    save,
    solve,
    to_networkx,
)
from core.model.results import parts_of
from core.model.tasks import TASKS
from tests.networks import network, random_mesh, theory

TWINS = network({"s": -6, "a": 4, "b": 2}, *[("s", "m", 5)] * 2, ("m", "a", 9), ("m", "b", 9))
IN_TURN = network({"s": -9, "a": 3, "b": 3, "c": 3}, ("s", "a", 7), ("a", "b", 7), ("b", "c", 7))
NAMES_OF_VERSION_2 = """{"graph": {"format": "unsplit", "version": 1, "plan": "B",
  "original_plan": "A", "settings": {"task": "rounds"}, "whole_units": true, "pins": [1],
  "single_source": true, "unit": "t"},
 "nodes": [{"id": "s", "demand": -2.5, "capacity": 1, "upgrade_cost": "low"},
           {"id": "t", "demand": 2.5}],
 "edges": [{"source": "s", "target": "t", "capacity": 5, "minimum": "none"}]}"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "network.json"


def altered(file, change):
    data = json.loads(file.read_text())
    change(data)
    file.write_text(json.dumps(data))
    return file


def quietly(file):
    with warnings.catch_warnings(action="error"):
        return load(file)


@pytest.mark.parametrize("task", [solve, rounds, routable])
@pytest.mark.parametrize("seed", range(3))
def test_the_result_of_any_task_comes_back_from_the_file(file, task, seed):
    given = random_mesh(seed, capacity=(20, 30), sinks=6)
    result = task(given, time_limit=0.05)
    save(kept := keep(given, result), file)
    opened = quietly(file)
    assert opened == kept
    assert replace(restore(opened), seconds=0) == replace(result, seconds=0)


def test_a_claim_that_rests_on_a_solver_outlasts_a_move_but_no_other_change(file):
    given = theory("two-sided")
    result = solve(given, objective="deviation")
    assert (result.optimal, result.proof) == (True, "solver")
    save(keep(given, result), file)
    assert restore(quietly(altered(file, lambda data: data["nodes"][0].update(x=7)))).optimal
    with pytest.warns(FormatWarning, match="changed after its plan was saved"):
        opened = load(altered(file, lambda data: data["edges"][0].update(weight=3)))
    assert (restore(opened).paths, restore(opened).optimal) == (result.paths, False)


def test_figures_written_into_a_plan_are_not_believed(file):
    given = theory("cost-of-confluence")
    rounded = solve(given, method="dgg", side="sinks")
    save(keep(given, rounded), file)
    claims = {"optimal": True, "lower_bound": 1.75, "gap": 0, "proof": "solver"}
    with pytest.warns(FormatWarning):
        result = restore(load(altered(file, lambda data: data["graph"]["plan"].update(claims))))
    assert (result.paths, result.optimal, result.lower_bound) == (rounded.paths, False, 1)


@pytest.mark.parametrize("task", [solve, rounds, routable])
def test_a_plan_needs_only_its_task_and_its_paths(file, task):
    result = task(IN_TURN)
    save(replace(IN_TURN, plan=Plan(result.task, tuple(parts_of(result)))), file)
    opened = quietly(altered(file, lambda data: data["graph"].pop("settings")))
    assert opened.settings.task == result.task
    assert (restore(opened).method, parts_of(restore(opened))) == ("plan", parts_of(result))


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ("soon", "an object is expected"),
        ({"task": "teleport"}, '"teleport" is not one of'),
        ({"task": "rounds", "paths": []}, "rounds: a list is expected"),
        ({"task": "solve", "paths": [{"source": "s"}]}, r"paths\[0\].sink is missing"),
    ],
)
def test_a_damaged_plan_gets_a_note_and_is_not_lost(file, plan, cause):
    save(TWINS, file)
    with pytest.warns(FormatWarning, match=f"plan is damaged.*{cause}"):
        opened = load(altered(file, lambda data: data["graph"].update(plan=plan)))
    assert opened == replace(TWINS, attributes={"plan": plan})
    save(opened, file)
    assert quietly(file) == opened


def test_a_plan_that_is_out_of_date_gets_a_note_and_serves_as_the_start(file):
    first = solve(TWINS)
    save(keep(TWINS, first), file)

    def raise_a_demand(data):
        data["nodes"][0]["demand"], data["nodes"][2]["demand"] = -7, 3

    with pytest.warns(FormatWarning, match="out of date: in the paths, s ships 6, not 7"):
        opened = load(altered(file, raise_a_demand))
    with pytest.raises(VerificationError, match="out of date"):
        restore(opened)
    again = solve(opened)
    assert ([p.arcs for p in again.paths], again.moved) == ([p.arcs for p in first.paths], 0)


def test_solving_keeps_the_plan_among_equals_and_leaves_it_for_better():
    first = solve(TWINS)
    swapped = tuple(replace(p, arcs=(1 - p.arcs[0], *p.arcs[1:])) for p in first.paths)
    planned = replace(TWINS, plan=Plan("solve", (swapped,)))
    assert (solve(planned).paths, solve(planned).moved, first.moved) == (swapped, 0, None)
    better = solve(replace(planned, arcs=[*TWINS.arcs, Arc("s", "a", 40)]))
    assert better.congestion < first.congestion
    assert better.moved == 4


def test_rounds_and_what_fits_keep_their_plans_too():
    a, b, c = solve(IN_TURN).paths
    for served in ((a, b), (a, c), (b, c)):
        rest = tuple({a, b, c}.difference(served))
        assert routable(replace(IN_TURN, plan=Plan("routable", (served,)))).paths == served
        schedule = rounds(replace(IN_TURN, plan=Plan("rounds", (served, rest))))
        assert parts_of(schedule) == [served, rest]


@pytest.mark.parametrize("seed", range(12))
def test_any_plan_of_another_network_is_a_harmless_start(seed):
    given = random_mesh(seed, capacity=(20, 40), size=9)
    other = random_mesh(seed + seed % 2, capacity=(20, 40), demand=(2, 19), size=9)
    for earlier in (solve, rounds, routable):
        planned = replace(given, plan=keep(other, earlier(other, time_limit=0)).plan)
        rounded = solve(given, method="dgg")
        assert solve(planned, time_limit=0).congestion <= rounded.congestion
        assert rounds(planned, time_limit=0).rounds
        assert routable(planned, time_limit=0).routed > 0


def test_a_keyword_beats_the_settings_and_those_beat_the_default():
    given = replace(TWINS, settings=Settings(method="dgg", objective="cost"))
    assert (solve(given).method, solve(given).objective) == ("dgg", "cost")
    assert solve(given, method="best").method == rounds(given).method == "best"


def test_a_wrong_setting_gets_a_note_and_the_others_hold(file):
    settings = {"method": "paper", "task": "rounds", "time_limit": "long", "surplus": True, "x": 1}
    save(TWINS, file)
    with pytest.warns(FormatWarning) as notes:
        opened = load(altered(file, lambda data: data["graph"].update(settings=settings)))
    assert 'time limit: "long" is not a number of seconds' in str(notes[0].message)
    assert (opened.settings, opened.surplus) == (Settings(task="rounds", method="paper"), True)
    assert opened.attributes == {"settings": {"time_limit": "long", "x": 1}}


def test_a_version_1_file_gives_no_meaning_to_the_names_of_version_2(file):
    file.write_text(NAMES_OF_VERSION_2)
    opened = quietly(file)
    assert (opened.plan, opened.settings, solve(opened).congestion) == (None, Settings(), 0.5)
    assert (opened.attributes["plan"], opened.nodes[0].attributes["capacity"]) == ("B", 1)
    assert to_networkx(opened).nodes["s"]["capacity"] == 1
    save(opened, file)
    data = json.loads(file.read_text())
    assert (data["graph"]["version"], data["graph"]["original_plan"]) == (2, "B")
    assert data["graph"].keys().isdisjoint({"plan", "whole_units", "single_source", "pins", "unit"})
    assert ("capacity" in data["nodes"][0], "minimum" in data["edges"][0]) == (False, False)
    assert quietly(file) == opened


def test_other_formats_say_that_they_hold_no_plan(tmp_path):
    with pytest.warns(FormatWarning, match="the solver's settings; the plan"):
        save(keep(IN_TURN, rounds(IN_TURN)), tmp_path / "network.gml")


def test_an_unknown_task_is_an_error():
    with pytest.raises(InputError, match="is not one of solve, rounds, routable"):
        Settings(task="teleport")


@pytest.mark.parametrize("task", TASKS, ids=lambda task: task.name)
def test_each_task_has_its_three_modules(task):
    needed = {
        "core.solvers.tasks": {"answer", "assess"},
        "core.verifier": {"require_right", "examine_claims", "require_plan"},
        "core.reports": {"headline", "bound_text", "figures", "details"},
    }
    assert task.result.task == task.name
    for package, names in needed.items():
        assert names <= vars(task.module_in(package)).keys()
