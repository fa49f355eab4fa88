"""Clocks, added faults, advice, logs as tables and the newer outputs."""

import json
import re
from pathlib import Path

import pytest

import desgui
from desgui import Event, EventKind, Project
from tests.random_plants import any_plant, plant_of

TESTS = Path(__file__).parents[1]
PAPER = TESTS / "cases" / "two-sensors.desgui"
LOGS = TESTS / "formats" / "logs"


@pytest.fixture
def cell(tmp_path):
    """A machine whose fault shows only in the unobservable `slip`, beside a button that can be pressed for ever."""
    rows = [("0", "go", "1"), ("1", "done", "0"), ("0", "f", "2"), ("2", "slip", "3"), ("3", "go", "1")]
    hidden = (Event("slip", EventKind.UNOBSERVABLE, cost=3), Event("f", EventKind.FAULT))
    plants = (plant_of(rows, "Machine"), plant_of([("up", "press", "up")], "Button"))
    desgui.save(Project((Event("go"), Event("done"), Event("press"), *hidden), plants), tmp_path / "cell.desgui")
    return tmp_path / "cell.desgui"


@pytest.mark.parametrize(
    ("options", "delay"),
    [
        ("--local", None),
        ("--observe slip", None),
        ("--observe slip --local", 1),
        ("--observe slip --ignore press", 1),
        ("--observe slip --local --hide slip", 1),
        ("--miss done=Lost --type Lost --local", 3),
        ("--miss done=Lost --type Lost --local --hide go", None),
    ],
)
def test_the_options_change_the_question(ask, cell, options, delay):
    status, data = ask("check", cell, *options.split())
    assert (status, data["min_delay"]) == (int(delay is None), delay)


@pytest.mark.parametrize(
    ("options", "named"),
    [("--ignore tick", "tick"), ("--miss slip", "slip"), ("--hide x", "x"), ("--type G", "G"), ("--observe f", "f")],
)
def test_a_bad_option_is_named(run, cell, options, named):
    status, _, error = run("check", cell, *options.split())
    assert (status, f"“{named}”" in error) == (2, True)


@pytest.mark.parametrize("command", ["check", "sensors", "permissive", "synthesize -k 3", "tradeoff --max-k 1"])
def test_every_no_gives_options_that_make_it_a_yes_on_the_named_clock(run, cell, command):
    status, out, _ = run(*command.split(), cell)
    assert (status, "press" in out) == (1, True)
    options = re.search(r"Add: (.*)", out)[1].split()
    assert options == ["--local", "--observe", "slip"]
    status, out, _ = run(*command.split(), cell, *options)
    assert (status, "steps of Machine" in out) == (0, True)


def test_the_advised_options_work_as_typed(ask, tmp_path):
    tried = 0
    for seed in range(100):
        desgui.save(project := any_plant(seed), tmp_path / "plant.desgui")
        question = ["check", tmp_path / "plant.desgui", *[[], ["-k", 2], ["--sensors", project.sensors[0]]][seed % 3]]
        status, data = ask(*question, "--advice")
        for remedy in data["advice"]["remedies"] if status else ():
            if remedy["options"] is not None:
                status, after = ask(*question, *remedy["options"])
                assert (status, after["min_delay"]) == (0, remedy["min_delay"]), (seed, remedy)
                tried += 1
    assert tried > 15


def test_a_limit_on_the_advice_leaves_the_no(run, cell, monkeypatch):
    monkeypatch.setattr("desgui.cli.advice._UNASKED_SECONDS", 0)
    status, out, _ = run("check", cell)
    assert (status, "--advice" in out, "time limit" in out) == (1, True, False)


def test_sensors_to_add(ask, cell):
    status, data = ask("sensors", cell, "--add", "--local")
    assert (status, data["sensors"], data["cost"], data["lower_bound"], data["optimal"]) == (
        0,
        ["slip"],
        "3",
        "3",
        True,
    )
    assert ask("sensors", PAPER, "--add")[1]["sensors"] == []
    status, data = ask("sensors", cell, "--add")
    assert (status, data["exists"], data["sensors"]) == (1, False, None)


def test_permissive_for_any_delay(ask, tmp_path):
    assert ask("permissive", PAPER, "-o", tmp_path / "game.json")[1]["choices"] == [["a"]]
    assert json.loads((tmp_path / "game.json").read_text())["k"] is None


def test_synthesize_keeps_to_a_size_and_gives_the_total(ask):
    data = ask("synthesize", PAPER, "-k", 2, "--max-size", 3)[1]
    assert data["states"] <= 3
    assert (data["total_cost"] is None) == (data["mean_cost"] != "0")


def test_sizes_and_alarms(ask, tmp_path):
    assert ask("info", PAPER, "--size")[1]["states"] == ask("check", PAPER)[1]["states"] == 6
    assert ask("check", PAPER, "--observer", "Obs")[1]["alarms"] is None
    ask("synthesize", PAPER, "-k", 2, "-o", observer := tmp_path / "observer.json")
    assert ask("check", PAPER, "--observer", observer)[1]["alarms"]["right"]
    observer.write_text(observer.read_text().replace('"watch"', '"alarm": ["F"], "watch"', 1))
    assert ask("check", PAPER, "--observer", observer)[1]["alarms"]["fault_types"]["F"]["false_alarm"]["prefix"] == []


def test_a_table_gives_its_alarm_a_time(ask, run):
    question = ("diagnose", LOGS / "log-plant.desgui", "--log", LOGS / "log-plc.csv")
    data = ask(*question)[1]
    assert (data["alarms"], data["alarm_times"]) == ({"jam": 3}, {"jam": "2026-03-01 08:00:04,000"})
    assert "at 2026-03-01 08:00:04,000" in run(*question)[1]


def test_a_log_that_is_unclear_names_the_option(ask, run, tmp_path):
    (log := tmp_path / "log.csv").write_text("left,right\na,b\nb,a\n")
    assert "--column" in run("diagnose", PAPER, "--log", log)[2]
    assert ask("diagnose", PAPER, "--log", log, "--column", "left")[1]["alarms"] == {"F": 1}
    log.write_text("b\nlunch\na\n")
    assert "--skip-unknown" in run("diagnose", PAPER, "--log", log)[2]
    assert ask("diagnose", PAPER, "--log", log, "--skip-unknown")[1]["unknown_events"] == 1


def test_code_from_convert_and_synthesize(run, cell, tmp_path):
    assert (
        run("convert", PAPER, tmp_path / "a.py")[0] == run("synthesize", PAPER, "-k", 2, "-o", tmp_path / "b.c")[0] == 0
    )
    assert "class Observer" in (tmp_path / "a.py").read_text()
    assert "int b_see(" in (tmp_path / "b.c").read_text()
    assert "there is none" in run("convert", cell, tmp_path / "c.c")[2]


def test_an_answer_outlives_a_picture_that_would_pass_the_memory_limit(run, qapp, tmp_path, monkeypatch):
    monkeypatch.setattr("desgui.analysis.core.meter.resident_bytes", lambda: 0)
    status, out, error = run("synthesize", PAPER, "-k", 2, "--max-memory", 200, "--scale", 99, "-o", tmp_path / "a.png")
    assert (status, "Mean cost" in out, "200 MB" in error, list(tmp_path.iterdir())) == (3, True, True, [])


def test_the_layout_gets_no_more_than_the_time_limit(run, qapp, tmp_path, monkeypatch):
    allowed = []
    monkeypatch.setattr(
        "desgui.layout.automatic.run_within", lambda engine, diagram, seconds, _: allowed.append(seconds)
    )
    desgui.save(
        Project((Event("a"),), (plant_of((str(n), "a", str(n + 1)) for n in range(60)),)), tmp_path / "a.desgui"
    )
    run("convert", tmp_path / "a.desgui", tmp_path / "a.svg", "--time-limit", 4)
    assert max(allowed) < 4


def test_convert_tidies(run, tmp_path):
    plant = plant_of([("0", "a", "1"), ("1", "a", "0"), ("lost", "b", "0")])
    desgui.save(Project((Event("a"), Event("b")), (plant,)), tmp_path / "a.desgui")
    for option, size in (("--remove-unreachable", 2), ("--merge-equivalent", 2)):
        run("convert", tmp_path / "a.desgui", tmp_path / "b.desgui", option)
        assert len(desgui.load(tmp_path / "b.desgui").plants[0].states) == size


def test_convert_adds_faults(run, cell, tmp_path):
    run("convert", cell, out := tmp_path / "out.desgui", "--stuck", "Machine", "--in", "0", "--accept", "go", "--local")
    project = desgui.load(out)
    assert ("0 stuck", "go", "0 stuck") in project.plants[0].transitions
    assert project.clock("stuck_Machine").local
    run("convert", cell, out, "--spurious", "Machine", "done")
    assert "spurious_done" in desgui.load(out).fault_types


@pytest.mark.parametrize("command", ["convert --components", "synthesize --observe slip --local -k 1 -o"])
def test_a_picture_has_its_width_and_no_colour(run, qapp, cell, tmp_path, command):
    name, *options = command.split()
    assert run(name, cell, "--width", "85mm", "--mono", *options, tmp_path / "a.svg")[0] == 0
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert float(re.search(r'<svg[^>]* width="([\d.]+)mm"', svg)[1]) == pytest.approx(85, abs=0.3)
    assert all(red == green == blue for red, green, blue in re.findall(r'"#(..)(..)(..)"', svg))


def test_a_table_that_leaves_no_sensor_is_analysed_only_on_request(run, tmp_path):
    (table := tmp_path / "p.csv").write_text("source,event,target,obs\n0,u,0,no\n0,f,1,no\n1,v,1,no\n")
    statuses = [run("check", table, "--fault", "f", *more)[0] for more in ([], ["--as-read"], ["--observe", "v"])]
    assert statuses == [2, 1, 0]


def test_the_name_of_a_split_event_makes_faults_of_its_unobservable_pieces(ask, tmp_path):
    (table := tmp_path / "p.csv").write_text("source,event,target,obs\n0,f.{x==0},1,no\n0,f.{x==1},1,no\n1,a,1,yes\n")
    assert ask("check", table, "--fault", "f")[1]["min_delay"] == 1


def test_a_picture_option_that_has_no_effect_is_pointed_out(run, tmp_path):
    (table := tmp_path / "p.csv").write_text("source,event,target\n0,a,0\n")
    assert "no effect on .dot" in run("convert", table, tmp_path / "p.dot", "--mono")[2]
