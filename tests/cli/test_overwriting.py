"""No command line destroys the project that it reads."""

import json
import os
import random
from pathlib import Path

import pytest

WORK = {
    "format": "desgui",
    "version": 2,
    "note": "three weeks of notes",
    "events": [
        {"name": "a", "kind": "observable", "cost": 2},
        {"name": "b", "kind": "observable", "cost": 1},
        {"name": "z", "kind": "observable", "note": "spare", "seen_as": "b"},
        {"name": "u", "kind": "unobservable"},
        {"name": "f", "kind": "fault", "fault_type": "F"},
        {"name": "g", "kind": "fault", "fault_type": "G"},
    ],
    "fault_types": [{"name": "G", "ignore": ["u"]}],
    "plants": [
        {
            "name": "P",
            "states": [{"name": "0", "initial": True, "x": 5, "y": 7}, {"name": "1"}, {"name": "2"}, {"name": "3"}],
            "transitions": [
                {"from": "0", "event": "f", "to": "1"},
                {"from": "0", "event": "a", "to": "0"},
                {"from": "1", "event": "b", "to": "2"},
                {"from": "2", "event": "b", "to": "1"},
            ],
        },
        {"name": "Draft", "included": False, "states": [{"name": "x"}], "transitions": []},
    ],
    "observers": [{"name": "Mine", "note": "mine", "states": [{"name": "0", "initial": True, "watch": ["a", "b"]}]}],
}
COMMANDS = ["synthesize {in} -k 2 -o {out}", "permissive {in} -k 2 -o {out}", "tradeoff {in} --max-k 0 -o {out}"]
COMMANDS += ["convert {in} {out}"] * 6 + ["convert {in} {in} {out}"]
OPTIONS = ["--fault u", "--fault a", "--fault f=X", "--hide b", "--observe u", "--miss a", "--type F", "--local"]
OPTIONS += ["--ignore a", "--initial 1", "--json"]
CONVERT_OPTIONS = ["--only P", "--only Mine", "--only Draft", "--stuck P", "--spurious P b"]
CONVERT_OPTIONS += ["--remove-unreachable", "--merge-equivalent"]


def holds(new, old):
    """Every fact of `old` is in `new`. That an unobservable event is a fault only adds to them."""
    if isinstance(old, dict):
        return all(key == "version" or holds(new.get(key, []), value) for key, value in old.items())
    if isinstance(old, list):
        return all(any(holds(each, item) for each in new) for item in old)
    return new == old or (old, new) == ("unobservable", "fault")


def spelling(rng, file, extension):
    """Another way to name the file. A link may have any extension."""
    link = Path(f"link{rng.getrandbits(32)}{extension}")
    match rng.randrange(6):
        case 0:
            link.symlink_to(file)
        case 1:
            link.hardlink_to(file)
        case _:
            return rng.choice([file.name, f"./{file.name}", file, f"../{file.parent.name}/{file.name}"])
    return link


@pytest.mark.skipif(os.name == "nt", reason="makes symbolic links")
def test_no_command_line_loses_any_of_its_input(run, tmp_path, monkeypatch):
    outcomes = []
    for seed in range(200):
        rng = random.Random(seed)
        (folder := tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(folder)
        file = folder / rng.choice(["work.desgui", "work.json", "work.fsm"])
        original = WORK | rng.choice([{}, {}, {}, {"made_by": "a later release"}])
        file.write_text(json.dumps(original))
        extension = rng.choice([".desgui", ".json", ".JSON", ".svg", ".gen", ".csv", ".dot", ".c", ".html"])
        names = {"in": spelling(rng, file, ".desgui"), "out": spelling(rng, file, extension)}
        command = rng.choice(COMMANDS)
        options = rng.sample(OPTIONS + CONVERT_OPTIONS * command.startswith("convert"), rng.randint(0, 2))
        words = [word.format_map(names) for word in " ".join([command, *options]).split()]
        status, _, error = run(*words)
        for path in (file, *map(Path, names.values())):
            assert holds(json.loads(path.read_text()), original), words
        if status != 0:
            assert (status, file.read_text()) == (2, json.dumps(original)), words
        outcomes.append("written" if status == 0 else "refused" if "also the input" in error else "other")
    assert min(outcomes.count("written"), outcomes.count("refused")) > 15


def test_replacing_an_earlier_output_works_and_is_said(run, tmp_path):
    (work := tmp_path / "work.desgui").write_text(json.dumps(WORK))
    for command in (["convert", work, tmp_path / "a.fsm"], ["synthesize", work, "-k", 2, "-o", tmp_path / "a.json"]):
        first, second = run(*command), run(*command)
        assert (first[0], "replaced" in first[2]) == (0, False)
        assert (second[0], f"{command[-1]} was replaced" in second[2]) == (0, True)


def test_a_foreign_file_is_not_converted_onto_itself(run, tmp_path):
    (plant := tmp_path / "a.dot").write_text(text := "digraph { /* why */ p -> q [label=a] }")
    assert (run("convert", plant, plant)[0], plant.read_text()) == (2, text)


@pytest.mark.parametrize("extension", [".csv", ".fsm", ".dot", ".graphml"])
def test_a_foreign_file_that_we_wrote_may_grow_in_place(run, tmp_path, extension):
    (table := tmp_path / "P.tsv").write_text("source\tevent\ttarget\tobs\n0\ta\t0\tyes\n0\tu\t0\tno\n")
    run("convert", table, plant := tmp_path / f"P{extension}")
    before = plant.read_bytes()
    assert (run("convert", plant, plant, "--hide", "a")[0], plant.read_bytes()) == (2, before)
    assert run("convert", plant, plant, "--miss", "a")[0] == 0
    assert b"miss_a" in plant.read_bytes()


def test_a_project_file_keeps_the_pointer_to_its_schema(run, tmp_path):
    (work := tmp_path / "work.desgui").write_text(json.dumps(WORK | {"$schema": "desgui.schema.json"}))
    assert run("convert", work, work)[0] == 0
    assert json.loads(work.read_text())["$schema"] == "desgui.schema.json"
