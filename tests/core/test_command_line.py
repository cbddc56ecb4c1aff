import errno
import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from core import Settings, cli, load, save, solve
from core.cli.terminal import is_closed_pipe
from core.families import cost_of_confluence
from core.solvers.runtime.control import Control
from core.version import VERSION
from tests.networks import network

MAIN = Path(__file__).parents[2] / "main.py"
NARROW = network({"s": -5, "t": 5}, ("s", "t", 4))


@pytest.fixture
def run(tmp_path, capfd):
    def run(command, given, *options):
        save(given, tmp_path / "network.json")
        arguments = [command, str(tmp_path / "network.json"), *map(str, options)]
        return cli.run(cli.make_parser()[0], arguments), *capfd.readouterr()

    return run


def test_an_overloaded_routing_is_an_answer(run):
    status, out, _ = run("solve", NARROW)
    assert status == 0
    assert "1 arc overloaded" in out
    assert "s → t" in out


def test_the_json_result_has_the_fixed_fields(run):
    result = json.loads(run("solve", NARROW, "--json", "--method", "dgg", "--seed", 3)[1])
    expected = {
        "task": "solve",
        "method": "dgg",
        "paths": [{"source": "s", "sink": "t", "amount": 5, "arcs": [0]}],
        "arcs": [{"load": 5, "fractional": 5}],
        "congestion": 1.25,
        "violation": 1,
        "cost": 5,
        "fractional_congestion": 1.25,
        "side": "sinks",
        "paths_per_pair": 1,
        "optimal": True,
    }
    assert {name: result[name] for name in expected} == expected
    assert result["seconds"] >= 0


def test_check_accepts_a_result_and_refuses_an_altered_one(run, tmp_path):
    result, text = tmp_path / "result.json", run("solve", NARROW, "--json")[1]
    result.write_text(text)
    assert run("check", NARROW, result)[0] == 0
    result.write_text(text.replace('"violation": 1', '"violation": 0'))
    status, _, error = run("check", NARROW, result)
    assert (status, "the violation is reported as 0 but is 1" in error) == (1, True)
    result.write_text('{"task": "solve"}')
    assert run("check", NARROW, result)[0] == 2


@pytest.mark.parametrize(
    ("given", "status", "message"),
    [
        (network({"s": -7, "t": 5}, ("s", "t")), 2, "supply is 7 but total demand is 5"),
        (network({"s": -5, "t": 5}, ("t", "s")), 1, "demand of 5 at t"),
    ],
)
def test_failures_have_their_exit_status(run, given, status, message):
    found, out, error = run("solve", given, "--json")
    assert (found, out) == (status, "")
    assert message in error


def test_surplus_is_a_flag(run):
    assert run("solve", network({"s": -7, "t": 5}, ("s", "t")), "--surplus")[0] == 0


def test_names_cannot_send_codes_to_the_terminal(run):
    assert "\x1b" not in run("solve", network({"\x1b[2J": -1, "t": 1}, ("\x1b[2J", "t")))[1]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("environment", [{}, {"DISPLAY": "not a display"}])
def test_without_a_display_the_program_points_to_the_command_line(environment):
    done = subprocess.run([sys.executable, MAIN], env=environment, capture_output=True, text=True)
    assert done.returncode == 2
    assert "unsplit solve" in done.stderr


@pytest.mark.parametrize(
    ("command", "text", "fields"),
    [
        ("rounds", "fullest is s → a at 75%", {"lower_bound": 2, "guarantee": 10}),
        ("routable", "Unused supply", {"routed": 3, "upper_bound": 4}),
    ],
)
def test_rounds_and_routable_report_and_check(run, tmp_path, command, text, fields):
    given = network({"s": -6, "a": 3, "b": 3}, ("s", "a", 4), ("a", "b", 4))
    assert text in run(command, given)[1]
    out = run(command, given, "--json")[1]
    assert fields.items() <= json.loads(out).items()
    (tmp_path / "result.json").write_text(out)
    assert run("check", given, tmp_path / "result.json")[0] == 0


def test_an_interrupt_keeps_the_best_so_far(run, monkeypatch):
    signals = [signal.SIGINT]
    monkeypatch.setattr(Control, "show", lambda *_: signals and signal.raise_signal(signals.pop()))
    status, out, error = run("solve", cost_of_confluence(4), "--side", "sinks", "--json")
    assert (status, json.loads(out)["violation"]) == (0, 0.75)
    assert "best result so far" in error


def test_convert_takes_a_node_table_and_the_reading_flags(tmp_path, capfd):
    (tmp_path / "a.csv").write_text("von,nach,speed\ns,t,4\n")
    (tmp_path / "n.csv").write_text("id,net\ns,5\nt,-5\n")
    arguments = [
        "convert",
        tmp_path / "a.csv",
        tmp_path / "out.json",
        "--nodes",
        tmp_path / "n.csv",
    ]
    arguments += ["--column", "from=von", "--column", "to=nach", "--capacity", "speed"]
    assert cli.run(cli.make_parser()[0], [*map(str, arguments), "--two-way"]) == 2
    assert cli.run(cli.make_parser()[0], [*map(str, arguments), "--positive", "supply"]) == 0
    assert 'note: Read "net" as the balance and "speed" as the capacity' in capfd.readouterr().err
    assert solve(load(tmp_path / "out.json")).violation == 1


@pytest.mark.parametrize("task", ["solve", "rounds", "routable"])
def test_save_keeps_the_plan_and_check_verifies_it(run, tmp_path, task):
    given, out = network({"s": -7, "t": 5}, ("s", "t", 6)), tmp_path / "out.json"
    flags = ["--seed", 4] if task == "routable" else ["--seed", 4, "--surplus"]
    assert run(task, given, "--save", out, *flags)[0] == 0
    saved = load(out)
    assert (saved.plan.task, saved.settings.seed, len(saved.plan.paths)) == (task, 4, 1)
    assert run("check", saved)[0] == 0
    status, _, error = run("check", replace(saved, arcs=[]))
    assert (status, "the plan is out of date" in error) == (1, True)
    assert run("check", given)[0] == 2


def test_a_flag_beats_the_file(run):
    given = replace(NARROW, settings=Settings(method="dgg", objective="cost"))
    result = json.loads(run("solve", given, "--json", "--method", "best")[1])
    assert (result["method"], result["objective"]) == ("best", "cost")


def test_a_plan_is_not_saved_in_a_format_that_cannot_hold_it(run, tmp_path):
    status, out, error = run("solve", NARROW, "--save", tmp_path / "out.gml")
    assert (status, out, "only a .json file can hold a plan" in error) == (2, "", True)


def test_a_flag_may_stand_before_the_result_to_check(run, tmp_path):
    (tmp_path / "result.json").write_text(run("solve", NARROW, "--json")[1])
    assert run("check", NARROW, "--decimal", ".", tmp_path / "result.json")[0] == 0


def test_outages_have_the_fixed_fields_and_pass_the_check(run, tmp_path):
    given = network({"s": -5, "t": 5}, ("s", "t", 8), ("s", "t", 4, 2))
    status, out, err = run("outages", given, "--json", "--time-limit", 1)
    result, path = json.loads(out), {"source": "s", "sink": "t", "amount": 5, "arcs": [1]}
    expected = {"arcs": [0], "nodes": [], "fit": "split-flow-overloads", "congestion": 1.25}
    expected |= {"moved": 5, "removed": [0], "added": [path]}
    assert (status, err, result["task"]) == (0, "", "outages")
    assert {name: result["cases"][0][name] for name in expected} == expected
    (tmp_path / "result.json").write_text(out)
    assert "Survives 1 of 2 link failures" in run("check", given, tmp_path / "result.json")[1]
    assert "Cuts off t, with a demand of 5." in run("outages", given, "--of", "nodes")[1]


def test_outages_show_progress_only_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True, raising=False)
    assert "\rTried 1 of 1 links" in run("outages", NARROW)[2]


def test_an_upgrade_lists_what_to_add(run):
    rows = run("solve", NARROW, "--objective", "upgrade")[1].splitlines()
    assert rows[-1].split() == ["1:", "s", "→", "t", "4", "1", "5", "1"]


def test_growth_is_tried_and_the_headroom_is_told(run):
    given = network({"s": -20, "t": 20}, ("s", "t", 23))
    assert "supplies and demands can grow alike by 15% before" in run("solve", given)[1]
    assert json.loads(run("solve", given, "--json", "--growth", "20%")[1])["violation"] == 1
    assert run("solve", given, "--growth", "much")[::2] == (
        2,
        'unsplit: --growth: "much" is not a number\n',
    )


def test_the_version_is_told(capfd):
    with pytest.raises(SystemExit):
        cli.run(cli.make_parser()[0], ["--version"])
    assert capfd.readouterr().out == f"Unsplit {VERSION}\n"


@pytest.mark.parametrize(
    ("encoding", "route"), [("cp1252", "Köln > Gyor"), ("ascii", "Koln > Gyor")]
)
def test_a_report_stays_readable_on_a_narrow_console(tmp_path, encoding, route):
    save(network({"Köln": -1, "Győr": 1}, ("Köln", "Győr", 3)), tmp_path / "network.json")
    command = [sys.executable, MAIN, "solve", tmp_path / "network.json", "--method", "dgg"]
    out = subprocess.check_output(command, env={**os.environ, "PYTHONIOENCODING": encoding})
    assert route in out.decode(encoding)
    assert b"1/3 (~0.3333)" in out
    assert b"\\" not in out


@pytest.mark.parametrize(("platform", "is_closed"), [("win32", True), ("linux", False)])
def test_a_closed_pipe_is_an_invalid_argument_on_windows(monkeypatch, platform, is_closed):
    monkeypatch.setattr(sys, "platform", platform)
    assert is_closed_pipe(OSError(errno.EINVAL, "Invalid argument")) == is_closed
    assert not is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?b.json"))
