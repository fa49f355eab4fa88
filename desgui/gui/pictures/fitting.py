"""Making a drawing narrow enough for its type to be read in a column."""

from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import length_of
from desgui.layout.placement import with_positions

_STEP = 0.96
_MOST_STEPS = 18
_MOST_ELEMENTS = 150
_SHORTEST_ARROW = 34
_CLEARANCE = 1
_LABEL_REACH = 14
_BADGE_REACH = 26


def draw_closer(scene: Scene, widest: float) -> None:
    """Move the states together until the scene is no wider, or until one more step would make something collide."""
    diagram = best = scene.sheet.diagram
    if len(diagram.nodes) + len(diagram.edges) > _MOST_ELEMENTS:
        return
    centres = scene.centres_of((*scene.sheet.bodies, *scene.sheet.notes))
    allowed, width = _collisions(scene), scene.bounds().width
    for step in range(1, _MOST_STEPS):
        if width <= widest:
            break
        share = _STEP**step
        # The proportions stay if they can.
        for height_share in (share, share**0.5, 1):
            closer = {key: complex(at.real * share, at.imag * height_share) for key, at in centres.items()}
            scene.show(with_positions(diagram, closer))
            if _collisions(scene) <= allowed and scene.bounds().width < width:
                best, width = scene.sheet.diagram, scene.bounds().width
                break
    scene.show(best)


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
