"""Which part of a drawing a view shows when it has no room for all of it."""

from collections.abc import Iterable
from itertools import islice

from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import Box
from desgui.layout.sheet import Element

_MARGIN = 20
_MOST_IN_FOCUS = 200


def centre_showing(scene: Scene, focus: Iterable[Element], whole: Box, room: complex) -> complex:
    """The middle of a view of the size `room` that holds as much of `focus` as it can, from its start.

    With no focus it takes the highlights, or else the initial states. It leaves no room empty past the edge of
    `whole` while more of that could be shown."""
    drawing = scene.bounds()
    if drawing.width <= room.real and drawing.height <= room.imag:  # Only its margins have no room.
        return drawing.centre
    initial = (key for key, body in scene.sheet.bodies.items() if body.node.initial)
    choices = (focus, scene.marks, initial, scene.sheet.bodies)
    for choice in choices:
        if present := list(islice((each for each in choice if each in scene), _MOST_IN_FOCUS)):
            break
    box, *others = (scene.box_of(each).grown(_MARGIN) for each in present)
    for other in others:
        both = Box.union((box, other))
        if both.width <= room.real and both.height <= room.imag:
            box = both
    spare = complex(whole.width + _MARGIN, whole.height + _MARGIN) - room
    return Box.around(whole.centre, max(0, spare.real), max(0, spare.imag)).nearest(box.centre)
