"""Making a drawing narrow enough for its type to be read in a column."""

from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import length_of
from desgui.layout.placement import with_positions

_STEP = 0.95
_LEAST_GAP = 30
_MOST_ELEMENTS = 150
_EFFORT = 2500
"""Trials times the states and arrows that each places. The preview waits for this."""
_SHORTEST_ARROW = 34
_CLEARANCE = 1
_LABEL_REACH = 14
_BADGE_REACH = 26


def draw_closer(scene: Scene, widest: float) -> None:
    """Move the states together until the scene is no wider, or until any further step would make something collide.

    First the whole shrinks, then each gap between two columns of states on its own."""
    if len(scene.sheet.bodies) + len(scene.sheet.arrows) > _MOST_ELEMENTS or scene.bounds().width <= widest:
        return
    trials = _Trials(scene, widest)
    for height_step in (_STEP, 1):
        while trials.keep({key: complex(at.real * _STEP, at.imag * height_step) for key, at in trials.centres.items()}):
            pass
    order = sorted(trials.centres, key=lambda key: trials.centres[key].real)
    open_gaps = list(range(1, len(order)))
    while open_gaps:
        open_gaps = [gap for gap in open_gaps if _narrow(trials, order[gap - 1], order[gap:])]


class _Trials:
    def __init__(self, scene: Scene, widest: float) -> None:
        self.centres = scene.centres_of((*scene.sheet.bodies, *scene.sheet.notes))
        self._scene = scene
        self._widest = widest
        self._allowed = _collisions(scene)
        self._left = _EFFORT // (len(scene.sheet.bodies) + len(scene.sheet.arrows) + 1)

    def keep(self, centres: dict[str | int, complex]) -> bool:
        """Move the scene's states there, if it is still too wide and that makes it narrower and no worse."""
        scene, before, width = self._scene, self._scene.sheet.diagram, self._scene.bounds().width
        self._left -= 1
        if width <= self._widest or self._left < 0:
            return False
        scene.show(with_positions(before, centres))
        if scene.bounds().width < width and _collisions(scene) <= self._allowed:
            self.centres = centres
            return True
        scene.show(before)
        return False


def _narrow(trials: _Trials, left: str | int, right: list[str | int]) -> bool:
    centres = trials.centres
    gap = centres[right[0]].real - centres[left].real
    return gap > _LEAST_GAP and trials.keep(centres | {key: centres[key] - gap / 8 for key in right})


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
