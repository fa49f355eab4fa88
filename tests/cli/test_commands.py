import io
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import desgui
from desgui.cli import progress_bar
from tests.benchmarks.families import family, priced_line
from tests.random_plants import altered_cycle

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
PAPER = CASES / "two-sensors.desgui"
CORPUS = ROOT.parent / "shared" / "corpus"


def saved(project, folder):
    desgui.save(project, folder / "plant.desgui")
    return folder / "plant.desgui"


def test_info(ask, run):
    status, data = ask("info", PAPER)
    assert (status, data["observers"]) == (0, ["Obs"])
    assert data["plants"] == [{"name": "B", "states": 6, "transitions": 7, "included": True}]
    assert [(e["name"], e["kind"]) for e in data["events"]] == [
        ("a", "observable"),
        ("b", "observable"),
        ("f", "fault"),
    ]
    assert "Fault events: f (type F)" in run("info", PAPER)[1]


@pytest.mark.parametrize(
    ("options", "status", "delay"),
    [
        ([], 0, 1),
        (["--observer", "Obs"], 0, 2),
        (["--observer", "Obs", "-k", 1], 1, 2),
        (["--sensors", "a"], 1, None),
        (["--sensors", "a", "b"], 0, 1),
        (["--sensors", "a,b"], 0, 1),
        (["--sensors"], 1, None),
    ],
)
def test_check(ask, options, status, delay):
    found, data = ask("check", PAPER, *options)
    assert (found, data["diagnosable"], data["min_delay"]) == (status, status == 0, delay)


def test_the_witness_has_the_documented_form(ask):
    assert ask("check", PAPER, "--observer", "Obs")[1]["fault_types"]["F"]["witness"] == {
        "faulty": {"start": "0", "prefix": [{"event": "f", "to": "1"}, {"event": "a", "to": "2"}], "cycle": []},
        "normal": {"start": "0", "prefix": [{"event": "b", "to": "4"}, {"event": "a", "to": "5"}], "cycle": []},
    }


def test_fault_makes_an_event_a_fault_of_a_type(ask):
    assert list(ask("check", PAPER, "--fault", "b=Stuck")[1]["fault_types"]) == ["Stuck", "F"]


def test_permissive(ask, tmp_path):
    assert ask("permissive", PAPER, "-k", 2)[1]["choices"] == [["a"]]
    assert ask("permissive", PAPER, "-k", 2, "--history", '[{"watch": ["a"], "saw": "a"}]')[1]["choices"] == [["b"]]
    status, data = ask("permissive", PAPER, "-k", 2, "--history", '[{"watch": ["b"], "saw": "b"}]')
    assert (status, data["exists"], data["choices"]) == (1, True, [])
    assert ask("permissive", PAPER, "-k", 0)[0] == 1
    ask("permissive", PAPER, "-k", 2, "-o", tmp_path / "game.json")
    nodes = json.loads((tmp_path / "game.json").read_text())["nodes"]
    first = {tuple(nodes[index]["watch"]): nodes[index]["winning"] for index in nodes[0]["choices"]}
    assert first == {("a", "b"): True, ("a",): True, ("b",): False, (): False}
    assert any(node.get("alarm") == ["F"] for node in nodes)


def test_an_exported_observer_checks_to_the_same_answer(ask, tmp_path):
    path = tmp_path / "observer.json"
    status, data = ask("synthesize", PAPER, "-k", 2, "--objective", "peak", "-o", path)
    assert (status, data["peak_cost"], data["lower_bound"], data["optimal"], data["states"]) == (0, "1", "1", True, 3)
    for plant in (PAPER, path):
        assert ask("check", plant, "--observer", path)[1]["min_delay"] == data["min_delay"] == 2
        assert ask("cost", plant, "--observer", path)[1]["mean_cost"] == data["mean_cost"] == "1"


def test_no_observer_writes_no_file(ask, tmp_path):
    status, data = ask("synthesize", PAPER, "-k", 0, "-o", tmp_path / "observer.json")
    assert (status, data["exists"], list(tmp_path.iterdir())) == (1, False, [])


def test_the_budget_is_met_missed_or_undecided(ask, tmp_path):
    hidden = CASES / "hidden-branch.desgui"
    answers = [ask("synthesize", hidden, "-k", 2, "--max-cost", cost) for cost in ("2", "3/2")]
    answers.append(ask("synthesize", saved(priced_line(3), tmp_path), "-k", 12, "--max-cost", 5, "--max-states", 1500))
    assert [(status, data["within_budget"]) for status, data in answers] == [(0, True), (1, False), (3, None)]


def test_sensors_and_tradeoff(ask, tmp_path):
    status, data = ask("sensors", PAPER)
    assert status == 0
    assert data.items() >= {"exists": True, "sensors": ["a", "b"], "cost": "2", "optimal": True}.items()
    assert (data["lower_bound"], data["limit"]) == ("2", None)
    assert ask("sensors", PAPER, "-k", 0)[0] == 1
    status, data = ask("tradeoff", CASES / "two-fault-types.desgui", "--max-k", 2, "-o", tmp_path / "chart.svg")
    points = [(p["k"], p["mean_cost"], p["lower_bound"], p["static_cost"]) for p in data["points"]]
    assert (status, points) == (0, [(1, "2", "2", "3"), (2, "1", "1", "3")])
    assert "<svg" in (tmp_path / "chart.svg").read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_diagnose(ask, run, tmp_path, encoding):
    log = tmp_path / "log.txt"
    log.write_bytes("b\r\n\r\n a \r\nb".encode(encoding))
    assert ask("diagnose", PAPER, "--observer", "Obs", "--log", log)[1]["alarms"] == {"F": 3}
    status, out, error = run("diagnose", PAPER, "--log", log)
    assert (status, out) == (2, "")
    assert "log.txt, line 4: The plant cannot produce “b”" in error


def test_diagnose_reads_standard_input(ask, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(b"b\na\n"))))
    assert ask("diagnose", PAPER, "--log", "-")[1]["alarms"] == {"F": None}


@pytest.mark.parametrize(
    ("name", "start"),
    [("b.svg", b"<svg"), ("b.PNG", b"\x89PNG"), ("b.pdf", b"%PDF"), ("b.html", b"<!DOCTYPE"), ("b.fsm", b"6")],
)
def test_convert(run, qapp, tmp_path, name, start):
    assert run("convert", PAPER, tmp_path / name)[:2] == (0, "")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_convert_draws_the_chosen_or_the_exported_observer(run, qapp, tmp_path):
    run("convert", PAPER, tmp_path / "observer.json", "--only", "Obs")
    run("convert", tmp_path / "observer.json", tmp_path / "observer.svg")
    assert "<title>Obs</title>" in (tmp_path / "observer.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "missing.gen"], "missing.gen"),
        (["chekc", PAPER], "neither a file nor one of the commands"),
        (["missing.desgui"], "no such file"),
        (["--example", "nothing"], "The examples: paper"),
        (["check", PAPER, "-k", "-1"], "not a whole number"),
        (["check", PAPER, "--fault", "z"], "two-sensors.desgui: There is no event “z”"),
        (["check", PAPER, "--sensors", "f"], "“f” cannot be watched"),
        (["check", PAPER, "--observer", "Nobody"], "observers: Obs"),
        (["check", PAPER, "--observer", "Obs", "--sensors", "a"], "not allowed with"),
        (["cost", PAPER], "--observer"),
        (["synthesize", PAPER], "-k"),
        (["synthesize", PAPER, "-k", 2, "--max-cost", "cheap"], "not a cost"),
        (["synthesize", PAPER, "-k", 2, "-o", "observer.xyz"], "must end in"),
        (["permissive", PAPER, "-k", 2, "--history", "[{"], "not JSON"),
        (["permissive", PAPER, "-k", 2, "--history", '[{"watch": "a", "saw": "a"}]'], "Step 1 needs a list"),
        (["diagnose", PAPER, "--log", "missing.txt"], "missing.txt: The log cannot be read"),
        (["convert", PAPER, "missing/b.svg"], "folder does not exist"),
    ],
)
def test_bad_input_gets_one_message(run, arguments, message):
    status, out, error = run(*arguments)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert message in error


def test_a_plant_without_a_fault_lists_its_unobservable_events(run, tmp_path):
    (tmp_path / "plant.fsm").write_text("1\n\n0\t0\t1\nleak\t0\tuc\tuo\n")
    status, _, error = run("check", tmp_path / "plant.fsm")
    assert status == 2
    assert "Unobservable events: leak" in error


def test_a_limit_is_not_a_no(run, tmp_path):
    status, out, error = run("check", saved(family("maze", 200), tmp_path), "--max-states", 500, "--json")
    assert (status, list(json.loads(out))) == (3, ["limit"])
    assert "size limit of 500 states" in error


def test_help_and_version(run):
    assert run("--version")[:2] == (0, f"desgui {desgui.__version__}\n")
    assert all("desgui synthesize plant.desgui -k 2" in run(*words, "--help")[1] for words in ([], ["synthesize"]))


def test_a_terminal_gets_a_progress_bar_that_is_wiped(run, monkeypatch, tmp_path):
    monkeypatch.setattr(progress_bar, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress_bar, "_REDRAW_SECONDS", 1e-9)
    plant = saved(altered_cycle(1382), tmp_path)
    assert run("synthesize", plant, "-k", 4)[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    error = run("synthesize", plant, "-k", 4)[2]
    assert "cost 21/8, bound 21/8" in error
    assert not error.split("\r")[-2].strip()


def test_a_small_check_loads_neither_qt_nor_numpy():
    script = f"from desgui.cli import main; import sys; main(['check', {str(PAPER)!r}]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT).split()
    assert "desgui.analysis.diagnosis.twin" in modules
    assert not {"PySide6", "numpy", "networkx", "oxidd"}.intersection(modules)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_is_clean():
    command = [sys.executable, "-m", "desgui", "diagnose", PAPER, "--log", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    # A shell starts its background jobs with the signal ignored, and children inherit that.
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, text=True, cwd=ROOT, preexec_fn=restore, **pipes) as process:
        process.stdin.write("a\n")
        process.stdin.flush()
        assert process.stdout.readline().startswith("Alarm: F")
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, "desgui: interrupted\n")


@pytest.mark.skipif(not CORPUS.exists(), reason="needs the corpus of public model files")
def test_the_reference_answers_of_public_files(ask):
    for name, entry in json.loads((CORPUS / "index.json").read_text()).items():
        if "faults" in entry:
            given = [CORPUS / name, *(f"--fault={event}" for event in entry["faults"])]
            assert ask("check", *given)[1]["min_delay"] == entry["min_delay"]
            if "k" in entry:
                data = ask("synthesize", *given, "-k", entry["k"])[1]
                assert (data["mean_cost"], data["optimal"]) == (entry["best_cost"], True)


def test_initial_chooses_where_a_plant_starts(ask, run, tmp_path):
    (plant := tmp_path / "a.dot").write_text("digraph { p -> q [label=f]; q -> q [label=a]; p -> p [label=b] }")
    assert run("check", plant, "--fault", "f")[0] == 2
    assert [ask("check", plant, "--fault", "f", "--initial", state)[1]["min_delay"] for state in "pq"] == [1, 0]
    assert "No plant has a state “r”" in run("info", plant, "--initial", "r")[2]


@pytest.mark.parametrize(("own", "typed"), [("\u00e9", "e\u0301"), ("e\u0301", "\u00e9")])
def test_an_accent_may_be_spelt_either_way(ask, tmp_path, own, typed):
    plant, log = tmp_path / "a.desgui", tmp_path / "log"
    plant.write_text(PAPER.read_text().replace('"a"', f'"{own}"').replace('"f"', f'"f{own}"'), encoding="utf-8")
    log.write_text(f"{typed}\n", encoding="utf-8")
    status, data = ask("diagnose", plant, "--fault", f"f{typed}=X", "--sensors", f"{typed},b", "--log", log)
    assert (status, data["alarms"]) == (0, {"X": 1})


def test_an_interrupted_tradeoff_gives_the_finished_points(ask, monkeypatch):
    def interrupted(project, max_k, *, limits, progress):
        progress(desgui.Progress("Synthesizing", 1, 2, (desgui.synthesize(project, 1),)))
        raise KeyboardInterrupt

    monkeypatch.setattr("desgui.cli.commands.tradeoff.tradeoff", interrupted)
    status, data = ask("tradeoff", PAPER, "--max-k", 2)
    assert (status, [point["k"] for point in data["points"]]) == (130, [1])


def test_a_limit_before_any_answer_still_gives_json(ask):
    status, data = ask("synthesize", PAPER, "-k", 2, "--max-cost", 1, "--max-states", 1)
    assert (status, data["within_budget"], "size limit" in data["limit"]) == (3, None, True)


def test_limits_hold_while_reading(run, tmp_path, monkeypatch):
    monkeypatch.setattr("desgui.formats.common.source._REPORT_SECONDS", 0)
    (table := tmp_path / "a.csv").write_text("source,event,target\n" + "0,a,1\n" * 5000)
    assert run("info", table, "--time-limit", 0)[0] == 3


def test_convert_leaves_out_the_legend(run, qapp, tmp_path):
    for options, shown in (((), True), (("--no-legend",), False)):
        assert run("convert", PAPER, tmp_path / "a.tikz", *options)[0] == 0
        assert ("{unobservable}" in (tmp_path / "a.tikz").read_text()) == shown


def test_likely_slips_are_pointed_out(run):
    assert "before --sensors" in run("check", "--sensors", "a", PAPER)[2]
    assert "no longer observable: a" in run("info", PAPER, "--fault", "a")[2]
