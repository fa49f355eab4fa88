import random
from dataclasses import replace

import pytest

from desgui.layout.curves import point_of, via_of
from desgui.layout.geometry import distance_to
from desgui.layout.lettering import body_of, caption_of
from desgui.layout.placement import with_positions
from desgui.layout.sheet import CROWDED, Sheet
from desgui.layout.text_line import estimated_width
from desgui.model import EdgeShape, EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node
from tests.layout.samples import collisions

A = (Label("a", EventKind.OBSERVABLE),)


def sheet_of(nodes, edges):
    sheet = Sheet()
    sheet.arrange(Diagram("", tuple(nodes), tuple(edges)))
    return sheet


def node(key, x, y, **details):
    return Node(key, key, position=(x, y), **details)


@pytest.mark.parametrize("details", [{}, {"square": True}, {"watch": ("a", "b"), "alarm": ("F",)}])
@pytest.mark.parametrize("name", ["q", "a state with a long name"])
def test_arrows_start_and_end_on_the_rim(details, name):
    nodes = [node("p", 0, 0), node(name, 300, 170, **details)]
    sheet = sheet_of(nodes, [Edge("p", name, A), Edge(name, "p", A), Edge(name, name, A)])
    for (source, target), arrow in sheet.arrows.items():
        assert abs(sheet.bodies[source].outline.distance(arrow.route.line[0])) < 0.1
        assert abs(sheet.bodies[target].outline.distance(arrow.route.line[-1])) < 0.1
    body = sheet.bodies[name]
    for box in (part.box for part in (*body.words, *body.chips)):
        assert (
            body.outline.distance(complex(box.left, box.top))
            < 0
            > body.outline.distance(complex(box.right, box.bottom))
        )


def test_opposite_arrows_curve_apart():
    sheet = sheet_of([node("p", 0, 0), node("q", 150, 0)], [Edge("p", "q", A), Edge("q", "p", A)])
    there, back = sheet.arrows.values()
    assert there.label.bottom < there.route.middle.imag < -10 < 10 < back.route.middle.imag < back.label.top


def test_an_arrow_goes_round_a_state_in_its_way():
    sheet = sheet_of([node("p", 0, 0), node("q", 120, 0), node("r", 240, 0)], [Edge("p", "r", A)])
    assert distance_to(sheet.arrows["p", "r"].route.line, 120) > 30


def test_loop_and_entry_arrow_take_the_free_sides():
    nodes = [node("p", 0, 0, initial=True), node("up", 0, -130), node("left", -130, 0), node("down", 0, 130)]
    sheet = sheet_of(nodes, [Edge("p", other.key, A) for other in nodes])
    assert sheet.arrows["p", "p"].route.loop_angle == 0
    assert collisions(sheet) == []


def test_a_long_label_on_a_short_arrow_clears_both_states():
    label = (Label("a_very_long_event_name", EventKind.OBSERVABLE),)
    assert collisions(sheet_of([node("p", 0, 0), node("q", 90, 0)], [Edge("p", "q", label)])) == []


def test_across_is_to_the_right_of_travel_on_screen():
    assert point_of((0.5, 10), 0, 100) == 50 + 10j
    assert via_of(50 + 10j, 0, 100) == (0.5, 10)


@pytest.mark.parametrize("via", [(), ((0.5, 0),), ((0, 0), (1, 0)), ((0.5, 1e7),)])
@pytest.mark.parametrize("x", [0, 5, 44, 1e7])
def test_degenerate_drawings_still_have_a_route(via, x):
    sheet = sheet_of([node("p", 0, 0), node("q", x, 0)], [Edge("p", "q", A, EdgeShape("p", "q", via=via))])
    assert len(sheet.arrows["p", "q"].route.line) >= 3


def test_explicit_shapes_give_the_same_picture():
    nodes = [node("p", 0, 0), node("q", 150, 30)]
    sheet = sheet_of(nodes, [Edge("p", "q", A), Edge("q", "p", A), Edge("q", "q", A)])
    again = sheet_of(nodes, sheet.explicit().edges)
    for ends, arrow in sheet.arrows.items():
        assert again.arrows[ends].route == arrow.route
        assert abs(again.arrows[ends].label.centre - arrow.label.centre) < 0.1


def test_a_crowded_sheet_ends_up_the_same_whatever_came_before():
    rng = random.Random(0)
    nodes = [node(str(i), rng.randrange(2000), rng.randrange(2000), initial=i < 3) for i in range(40)]
    edges = [Edge(source.key, target.key, A) for source in nodes for target in nodes]
    rng.shuffle(edges)
    sheet = sheet_of(nodes, edges[: CROWDED + 50])
    for step in range(1, 8):
        moved = with_positions(sheet.diagram, {str(step): complex(rng.randrange(2000), 7)})
        sheet.adjust(moved)
        sheet.arrange(replace(moved, edges=tuple(edges[5 * step : 5 * step + CROWDED + 50])))
        fresh = sheet_of(sheet.diagram.nodes, sheet.diagram.edges)
        assert (sheet.arrows, sheet.entries) == (fresh.arrows, fresh.entries)


def test_a_narrower_font_never_makes_a_state_or_a_label_wider_than_in_the_layout():
    def narrower(text, face):
        return 0.8 * estimated_width(text, face)

    for length in range(1, 15):
        names = ("a" * length, "b" * length, "c" * length)
        node, edge = Node("p", "p", watch=names), Edge("p", "p", tuple(Label(n, EventKind.OBSERVABLE) for n in names))
        assert body_of(node, narrower).box.width <= body_of(node, estimated_width).box.width
        assert caption_of(edge, narrower).width <= caption_of(edge, estimated_width).width
