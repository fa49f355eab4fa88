"""Placing the states of a picture, and making it narrow enough for its type to be read in a column."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from desgui.gui.canvas.scene import Scene
from desgui.gui.pictures.rendering import colours_for, ensure_application
from desgui.layout import lay_out
from desgui.layout.automatic import cleared
from desgui.layout.curves import point_of, via_of
from desgui.layout.geometry import length_of
from desgui.layout.picture_style import LEAST_TYPE_POINTS, POINTS_PER_MM, Fitting, PictureStyle
from desgui.layout.placement import with_positions
from desgui.layout.text_line import SMALL_PIXELS
from desgui.model import ProgressHook
from desgui.model.diagram import Diagram, Edge
from desgui.model.overlay import Overlay

Part = tuple[Diagram, Overlay | None]

MARGIN = 4
_FEW_ELEMENTS = 30
_STEP = 0.95
_LEAST_GAP = 30
_MOST_ELEMENTS = 150
_EFFORT = 2500
"""Trials times the states and arrows that each places."""
_SHORTEST_ARROW = 34
_CLEARANCE = 1
_LABEL_REACH = 14
_BADGE_REACH = 26


def widest_for(style: PictureStyle) -> float | None:
    """The most pixels that the style's width holds in legible type."""
    return None if style.width_mm is None else style.width_mm * POINTS_PER_MM * SMALL_PIXELS / LEAST_TYPE_POINTS


def fitted(
    parts: Sequence[Part], style: PictureStyle, *, seconds: float = 10, progress: ProgressHook | None = None
) -> list[Part]:
    """With every node placed, and as narrow as the style asks. `seconds` is for all their layouts."""
    ensure_application()
    deadline, widest, results = time.monotonic() + seconds, widest_for(style), []
    for diagram, highlights in parts:
        overlay = highlights if style.highlights else None
        unplaced = replace(cleared(diagram), notes=diagram.notes) if style.fitting is Fitting.LAID_OUT else diagram
        seconds = deadline - time.monotonic()
        placed = lay_out(unplaced, only_missing=True, seconds=seconds, progress=progress, widest=widest)
        if widest is not None and style.fitting is not Fitting.AS_DRAWN and _size(placed) <= _MOST_ELEMENTS:
            scene = scene_of((placed, overlay), style)
            _draw_closer(scene, widest - 2 * MARGIN - 1)
            placed = scene.sheet.diagram
        results.append((placed, overlay))
    return results


def is_quickly_fitted(parts: Sequence[Part], style: PictureStyle) -> bool:
    """Whether a window can wait for `fitted`."""
    placed = all(node.position for diagram, _ in parts for node in diagram.nodes)
    small = sum(_size(diagram) for diagram, _ in parts) <= _FEW_ELEMENTS
    return small or (placed and style.fitting is Fitting.AS_DRAWN)


def scene_of(part: Part, style: PictureStyle) -> Scene:
    scene = Scene(colours_for(style), serif=style.serif)
    scene.show(part[0])
    scene.set_overlay(part[1])
    return scene


def _size(diagram: Diagram) -> int:
    return len(diagram.nodes) + len(diagram.edges)


def _draw_closer(scene: Scene, widest: float) -> None:
    """Move the states together until the scene is no wider, or until any further step would make something collide.

    First the whole shrinks, then each gap between two columns of states on its own."""
    if scene.bounds().width <= widest:
        return
    trials = _Trials(scene, widest)
    for height_step in (_STEP, 1):
        while trials.keep(partial(_scaled, height_step)):
            pass
    gaps = list(pairwise(sorted(scene.sheet.bodies, key=trials.x_of)))
    while gaps:
        gaps = [gap for gap in gaps if _close_gap(trials, *map(trials.x_of, gap))]


class _Trials:
    def __init__(self, scene: Scene, widest: float) -> None:
        self._scene = scene
        self._widest = widest
        self._allowed = _collisions(scene)
        self._left = _EFFORT // (_size(scene.sheet.diagram) + 1)

    def x_of(self, key: str) -> float:
        return self._scene.box_of(key).centre.real

    def keep(self, move: Callable[[complex], complex]) -> bool:
        """Move the scene's points, if it is still too wide and that makes it narrower and no worse."""
        scene, before, width = self._scene, self._scene.sheet.diagram, self._scene.bounds().width
        self._left -= 1
        if width <= self._widest or self._left < 0:
            return False
        scene.show(_moved(scene, move))
        better = scene.bounds().width < width and _collisions(scene) <= self._allowed
        if not better:
            scene.show(before)
        return better


def _scaled(height_step: float, point: complex) -> complex:
    return complex(point.real * _STEP, point.imag * height_step)


def _close_gap(trials: _Trials, left: float, right: float) -> bool:
    def move(point: complex) -> complex:
        return point - (min(max(point.real, left), right) - left) / 8

    return right - left > _LEAST_GAP and trials.keep(move)


def _moved(scene: Scene, move: Callable[[complex], complex]) -> Diagram:
    """States, notes and the points that curves pass through."""
    diagram, centres = scene.sheet.diagram, scene.centres_of((*scene.sheet.bodies, *scene.sheet.notes))

    def bent(edge: Edge) -> Edge:
        if not edge.shape:
            return edge
        ends = centres[edge.source], centres[edge.target]
        via = tuple(via_of(move(point_of(point, *ends)), *map(move, ends)) for point in edge.shape.via)
        return replace(edge, shape=replace(edge.shape, via=via))

    diagram = replace(diagram, edges=tuple(map(bent, diagram.edges)))
    return with_positions(diagram, {key: move(centre) for key, centre in centres.items()})


def _collisions(scene: Scene) -> int:
    """Also counts arrows that are too short, and words that have been pushed away from their arrow."""
    sheet = scene.sheet
    texts = [arrow.label for arrow in sheet.arrows.values()] + [badge.box for badge in scene.badges]
    texts += (note.box for note in sheet.notes.values())
    boxes = texts + [body.box.grown(_CLEARANCE) for body in sheet.bodies.values()]
    count = sum(box.meets(other) for i, box in enumerate(boxes) for other in boxes[:i])
    for ends, arrow in sheet.arrows.items():
        line = arrow.route.line
        passed = texts + [body.box for key, body in sheet.bodies.items() if key not in ends]
        near = (box for box in passed if box.meets(arrow.route.box.grown(1)))
        count += sum(box.crossed_by_line(line) for box in near)
        count += length_of(line) < _SHORTEST_ARROW
        count += not arrow.label.grown(_LABEL_REACH).crossed_by_line(line)
    for badge in scene.badges:
        if isinstance(badge.element, tuple):
            count += not badge.box.grown(_BADGE_REACH).crossed_by_line(sheet.arrows[badge.element].route.line)
    return count
