import os
import time
from dataclasses import replace
from itertools import combinations, pairwise

import psutil
import pytest

from desgui.layout import automatic, graphviz, lay_out
from desgui.layout.geometry import lines_cross
from desgui.layout.sheet import sheet_of
from desgui.layout.timed import run_within
from desgui.model import Cancelled, EdgeShape, EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node
from tests.layout.samples import collisions, family, figure_1, picture_of, tangle


def places(diagram):
    return {node.key: node.position for node in diagram.nodes}


def hold_the_gil(diagram):
    return sum(range(10**15))


def crash(diagram):
    os._exit(1)


def layout_processes():
    return {child.pid for child in psutil.Process().children() if "spawn_main" in " ".join(child.cmdline())}


def test_figure_1_reads_left_to_right_in_two_level_rows():
    x, y = zip(*places(lay_out(picture_of(figure_1()))).values(), strict=True)
    assert x[0] < x[1] < x[2] < x[3]
    assert y[1] == y[2] == y[3] < y[0] < y[4] == y[5]


@pytest.mark.parametrize("placed", [None, (0, 0)])
def test_a_label_that_is_not_typeset_gets_room_for_all_its_letters(placed):
    edge = Edge("a", "b", (Label(r"\alpha_{\beta}\gamma_{\delta}\omega", EventKind.OBSERVABLE),))
    diagram = Diagram("", (Node("a", "a", position=placed, initial=True), Node("b", "b")), (edge,), typeset=False)
    sheet = sheet_of(lay_out(diagram, only_missing=True))
    assert sheet.bodies["b"].box.left - sheet.bodies["a"].box.right > sheet.arrows["a", "b"].label.width


def test_a_long_chain_of_long_names_runs_downwards():
    names = [f"valve closed|pump on|step {n}" for n in range(9)]
    edges = tuple(Edge(*ends, (Label("close_valve", EventKind.OBSERVABLE),)) for ends in pairwise(names))
    result = lay_out(Diagram("", tuple(Node(name, name, initial=name == names[0]) for name in names), edges))
    x, y = zip(*places(result).values(), strict=True)
    assert len(set(x)) == 1 and list(y) == sorted(set(y))
    assert collisions(sheet_of(result)) == []


@pytest.mark.parametrize(
    "project", [figure_1(), family("stages", 6), *(tangle(size, seed) for size, seed in ((12, 0), (14, 3), (30, 2)))]
)
def test_no_label_collides(project):
    assert collisions(sheet_of(lay_out(picture_of(project), seconds=60))) == []


@pytest.mark.parametrize("project", [tangle(12, 1), family("maze", 200)])
def test_the_same_diagram_gives_the_same_layout_wherever_it_was(project):
    first = lay_out(picture_of(project), seconds=60)
    assert lay_out(first, seconds=60) == first
    assert len(set(places(first).values())) == len(first.nodes)


def test_room_is_kept_for_long_labels_on_loops():
    def labels(*events):
        return tuple(Label(event, EventKind.OBSERVABLE) for event in events)

    cells = {f"{x}{y}": complex(x, y) for x in range(3) for y in range(3)}
    long = labels(*(f"conveyor_{i}_reports_that_its_buffer_is_still_empty" for i in range(3)))
    edges = [Edge(a, b, labels("move")) for a in cells for b in cells if abs(cells[a] - cells[b]) == 1]
    edges += (Edge(cell, cell, long) for cell in cells)
    nodes = tuple(Node(cell, cell, initial=cell == "00") for cell in cells)
    assert collisions(sheet_of(lay_out(Diagram("", nodes, tuple(edges)), seconds=60))) == []


def test_labels_find_free_space_in_a_crowded_diagram_too():
    assert collisions(sheet_of(lay_out(picture_of(tangle(170, 6)), seconds=60))) == []


def test_a_large_layout_prints_nothing(capfd):
    assert None not in places(lay_out(picture_of(family("maze", 500)), seconds=60)).values()
    assert capfd.readouterr() == ("", "")


def test_names_mean_nothing_to_graphviz():
    names = ["\\N", "<b>", '"', "a b", "node", "x\ny", "<<TABLE>>", "\0", "日本"]
    edges = tuple(Edge(names[0], name, (Label(name, EventKind.FAULT),)) for name in names)
    result = lay_out(Diagram("\\G", tuple(Node(name, name) for name in names), edges))
    assert [node.label for node in result.nodes] == names
    assert collisions(sheet_of(result)) == []


@pytest.mark.parametrize("size", [0, 1, 5, 25])
def test_diagrams_without_arrows(size):
    result = lay_out(Diagram("", tuple(Node(str(i), str(i)) for i in range(size)), ()))
    assert len(set(places(result).values()) - {None}) == size


def test_only_missing_keeps_positions_and_shapes():
    whole = lay_out(picture_of(figure_1()))
    bent = replace(whole.edges[0], shape=EdgeShape("0", "1", via=((0.5, 20),)))
    nodes = (*whole.nodes[:4], *(replace(node, position=None) for node in whole.nodes[4:]))
    result = lay_out(Diagram("", nodes, (bent, *whole.edges[1:])), only_missing=True)
    assert (result.nodes[:4], result.edges[0]) == (whole.nodes[:4], bent)
    assert None not in places(result).values()
    assert collisions(sheet_of(result)) == []


def test_engines_that_hold_the_gil_are_stopped_and_columns_take_over(monkeypatch):
    monkeypatch.setattr(automatic, "layered", hold_the_gil)
    monkeypatch.setattr(automatic, "springs", hold_the_gil)
    before, start = layout_processes(), time.monotonic()
    result = lay_out(picture_of(tangle(30, 0)), seconds=1.5)
    assert time.monotonic() - start < 30
    assert len(set(places(result).values()) - {None}) == 30
    assert layout_processes() <= before


def test_a_crash_is_no_answer():
    assert run_within(crash, picture_of(figure_1()), 60, None) is None


def test_the_progress_hook_cancels():
    def cancel(report):
        raise Cancelled

    before = layout_processes()
    with pytest.raises(Cancelled):
        run_within(hold_the_gil, picture_of(figure_1()), 60, cancel)
    assert layout_processes() <= before


def test_a_layout_is_made_narrow_on_request():
    diagram = picture_of(figure_1())
    wide, narrow = (sheet_of(lay_out(diagram, widest=widest)) for widest in (None, 300))
    assert narrow.bounds().width <= 300 < wide.bounds().width
    assert collisions(narrow) == []


def test_trying_several_orders_removes_crossings(monkeypatch):
    def crossings():
        sheets = (sheet_of(lay_out(picture_of(tangle(12, seed)))) for seed in range(5))
        pairs = (pair for sheet in sheets for pair in combinations(sheet.arrows.values(), 2))
        return sum(lines_cross(one.route.line, other.route.line) for one, other in pairs)

    untangled = crossings()
    monkeypatch.setattr(graphviz, "_MOST_UNTANGLED", 0)
    assert untangled < crossings()
