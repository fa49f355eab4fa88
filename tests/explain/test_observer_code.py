"""Exported C and Python, run beside the engine."""

import random
import runpy
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import desgui
from desgui import Clock, Event, EventKind, Limits, LogDiagnoser, Observer, Project, State, Transition
from desgui.analysis.core.composition import Composition
from desgui.formats.code.c_text import identifiers
from desgui.model.project_edits import rename_event, rename_fault_type
from tests.random_plants import any_plant, diagnosable_plants, plant_of

PAPER = desgui.load(Path(__file__).parents[1] / "cases" / "two-sensors.desgui")
COMPILER = shutil.which("cc")
STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
AWKWARD = [
    *("valve open", "valve_open", "valve-open", "valve.open", "valve_open_2", "Ventil öffnen", "σ_f", "阀", "1st"),
    *("int", "class", "main", "None", "SENSORS", "?", "!", "what??/", "??=", "%s%n", "$p", "{0}", "coding: rot13"),
    *('say "a"', "it's", '"""', "*/ x /*", "/*/", "// y", "back\\", "\\n", "a,b", "#if", "\u202eab", "tab\there"),
]

needs_compiler = pytest.mark.skipif(COMPILER is None, reason="needs a C compiler")


def with_awkward_names(project, rng):
    names = iter(rng.sample(AWKWARD, len(AWKWARD)))
    for event in project.events:
        project = rename_event(project, event.name, next(names))
    for fault_type in project.fault_types:
        project = rename_fault_type(project, fault_type, next(names))
    (observer,) = project.observers
    new = {state.name: f"{rng.choice(AWKWARD)}\n{state.name}" for state in observer.states}
    observer = Observer(
        f"{rng.choice(AWKWARD)}\n*/",
        tuple(replace(state, name=new[state.name]) for state in observer.states),
        tuple(Transition(new[source], event, new[target]) for source, event, target in observer.transitions),
    )
    plants = tuple(replace(plant, name=next(names)) for plant in project.plants)
    return replace(project, plants=plants, observers=(observer,))


def expected_run(project, rng, length=25):
    """What the sensors report on a random run, and the engine's watched set and alarms before it and after each."""
    system, engine = Composition(project.included_plants), LogDiagnoser(project, observer=project.observers[0])
    state, log, seen = rng.choice(list(system.starts())), [], [(engine.watch, set())]
    while len(log) < length and (steps := list(system.steps(state))) and rng.random() > 0.01:
        event, state = rng.choice(steps)
        if event is not None:
            engine.read(project.sensor_of.get(event, event))
            log.append(rng.choice([event, project.sensor_of.get(event, event)]))
            seen.append((engine.watch, {name for name, read in engine.alarms.items() if read is not None}))
    return log, seen


@pytest.fixture(scope="module")
def cases():
    """Drawn observers without alarms and synthesized ones with them, each with some runs."""
    projects = [project for project in map(any_plant, range(32)) if project.observers]
    for _, project, k in diagnosable_plants(6, make=any_plant):
        projects.append(replace(project, observers=(desgui.synthesize(project, k).observer,)))
    rng = random.Random(0)
    projects = [with_awkward_names(project, rng) for project in projects]
    cases = [(project, [expected_run(project, rng) for _ in range(4)]) for project in projects]
    assert sum(bool(seen[-1][1]) for _, runs in cases for _, seen in runs) > 10
    assert any(event.seen_as for project in projects for event in project.events)
    return cases


def compiled(folder, *arguments):
    subprocess.run([COMPILER, *STRICT, *arguments, "-o", "program"], cwd=folder, check=True)
    return lambda text="": subprocess.check_output([folder / "program"], input=text.encode()).decode()


def heading(project, folder, **options):
    warnings = desgui.export_code(project, project.observers[0], folder / "observer.py", **options)
    comment = (folder / "observer.py").read_text(encoding="utf-8").partition('"""')[0]
    return " ".join(comment.replace("#", "").split()), warnings


@pytest.mark.parametrize(("engine", "every"), [("explicit", 1), ("symbolic", 3)])
def test_python_agrees_with_the_engine(cases, tmp_path, monkeypatch, engine, every):
    monkeypatch.setenv("DESGUI_ENGINE", engine)
    for project, runs in cases[::every]:
        desgui.export_code(project, project.observers[0], tmp_path / "observer.py")
        observer = runpy.run_path(str(tmp_path / "observer.py"))["Observer"]()
        for log, expected in runs:
            seen = [(observer.watch, observer.alarms)]
            for event in log:
                watched = project.sensor_of.get(event) in observer.watch
                assert (observer.see("no such event"), observer.see(event)) == (False, watched)
                seen.append((observer.watch, observer.alarms))
            assert seen == expected
            observer.reset()


REPLAY = r"""
#define SHOW(p) \
    for (i = 0; i < p##_SENSORS; i++) if (p##_watches(&state, i)) printf("%s\001", p##_sensor_names[i]); \
    printf("\002"); \
    for (i = 0; i < p##_FAULTS; i++) if (p##_alarm(&state, i)) printf("%s\001", p##_fault_names[i]); \
    printf("\n");
#define REPLAY(p, length) { p##_state state; int i, left = length; p##_reset(&state); SHOW(p) \
    while (left-- && scanf("%99[^\n]%*c", event) == 1) { p##_see(&state, p##_sensor_of(event)); SHOW(p) } }
"""


@needs_compiler
def test_c_agrees_with_the_engine_with_all_observers_in_one_program(cases, tmp_path):
    includes, calls, events, expected = ["#include <stdio.h>"], [], [], []
    for number, (project, runs) in enumerate(cases):
        desgui.export_code(project, project.observers[0], tmp_path / f"case{number}.c")
        includes.append(f'#include "case{number}.c"')
        for log, seen in runs:
            calls.append(f"REPLAY(case{number}, {len(log)})")
            events += log
            expected += seen
    body = "\n".join(["int main(void) { char event[100];", *calls, "return 0; }\n"])
    (tmp_path / "all.c").write_text("\n".join([*includes, REPLAY, body]))
    lines = compiled(tmp_path, "all.c")("".join(f"{event}\n" for event in events)).splitlines()
    assert [tuple(set(part.split("\x01")[:-1]) for part in line.split("\x02")) for line in lines] == expected


@needs_compiler
def test_the_c_program_follows_a_log_with_many_sensors(tmp_path):
    names = [*AWKWARD, "é" * 3000, *(f"s{number}" for number in range(70))]
    rows = [("ok", "f", "f0"), ("f1", "g", "g0"), ("g0", names[0], "g0"), ("ok", names[0], "ok")]
    rows += [("f0", names[-1], "f1"), *(("f1", name, "f1") for name in names[1:])]
    events = (*map(Event, names), *(Event(name, EventKind.FAULT, fault_type=t) for name, t in ("fé", "gZ")))
    observer = Observer("All", (State("0", initial=True, watch=frozenset(names)),))
    desgui.export_code(Project(events, (plant_of(rows),)), observer, tmp_path / "2 big.c")
    program = compiled(tmp_path, "-DDESGUI_MAIN", "-O2", "2 big.c")
    log = f"\ufeff{names[0]}\n\n  s69 \r\n{'x' * 9000}\n{'é' * 3000}\n{names[0]}"
    assert program(log).splitlines() == ["", "é", "é", "é", "Z,é"]


@needs_compiler
def test_c_files_link_by_their_declarations_and_need_no_library(tmp_path):
    blind = Observer("Blind", (State("0", initial=True),))
    desgui.save(PAPER, tmp_path / "paper.c")
    desgui.export_code(Project(observers=(blind,)), blind, tmp_path / "int.c")
    (tmp_path / "both.c").write_text(
        '#define DESGUI_DECLARATIONS_ONLY\n#include "paper.c"\n#include "int.c"\n'
        "int main(void) { paper_state a; int_state b; paper_reset(&a); int_reset(&b);\n"
        "paper_see(&a, paper_SENSOR_a); paper_see(&a, paper_SENSOR_b);\n"
        "return !paper_alarm(&a, paper_FAULT_F) || int_alarm(&b, 0) || int_see(&b, -1); }\n"
    )
    assert compiled(tmp_path, "-ffreestanding", "-nostdinc", "both.c", "paper.c", "int.c")() == ""


def test_names_that_differ_get_identifiers_that_differ():
    found = identifiers("p_", [*AWKWARD, "x" * 90, "x" * 91])
    assert len({word[:63] for word in found.values()}) == len(found)
    assert [found[name] for name in ("valve_open", "Ventil öffnen", "σ_f")] == [
        "p_valve_open",
        "p_Ventil_offnen",
        "p_sigma_f",
    ]


def test_the_heading_gives_plant_delay_clock_and_cost(tmp_path):
    text, warnings = heading(PAPER.with_clock(Clock("F", local=True)), tmp_path)
    assert warnings == ()
    for fact in ("Plant: B", "within 2 steps of B", "only the steps of B count", "Mean cost 1, peak cost 1"):
        assert fact in text


def test_an_observer_that_does_not_diagnose_is_exported_with_a_warning(tmp_path):
    one_eyed = Observer("A", (State("0", initial=True, watch=frozenset("a")),))
    text, (warning,) = heading(replace(PAPER, observers=(one_eyed,)), tmp_path)
    assert "does not diagnose" in warning and f"WARNING: {warning}" in text


def test_drawn_alarms_are_kept_and_a_false_one_is_a_warning(tmp_path):
    hasty = Observer("Hasty", (State("0", initial=True, watch=frozenset("ab"), alarm=frozenset("F")),))
    _, (warning,) = heading(replace(PAPER, observers=(hasty,)), tmp_path)
    assert "alarm for F is wrong" in warning
    assert runpy.run_path(str(tmp_path / "observer.py"))["Observer"]().alarms == {"F"}


def test_what_a_limit_left_unchecked_is_not_claimed(tmp_path):
    text, warnings = heading(PAPER, tmp_path, limits=Limits(seconds=0))
    assert "raises no alarms" in warnings[0] and "time limit" in warnings[0]
    assert "Alarms:" not in text


def test_an_unfinished_observer_is_refused(tmp_path):
    with pytest.raises(desgui.ModelError, match="no initial state"):
        desgui.export_code(PAPER, Observer("Draft", (State("0"),)), tmp_path / "draft.c")
    assert list(tmp_path.iterdir()) == []
