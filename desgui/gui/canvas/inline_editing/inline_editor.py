"""Opening the right entry for a state, an arrow, an event or a note."""

from dataclasses import replace
from functools import partial

from desgui.gui.canvas.edits import Edits
from desgui.gui.canvas.inline_editing.entry import Entry, NoteEntry
from desgui.gui.canvas.inline_editing.event_entry import EventEntry
from desgui.gui.canvas.view import DiagramView
from desgui.layout.geometry import Box
from desgui.layout.sheet import Element, Ends
from desgui.model import Automaton, Observer
from desgui.model.diagram import Edge, diagram_of

_SHORT_ARROW = 260
"""In screen pixels. The entry keeps all of such an arrow in sight, and of a longer one only its target."""


class InlineEditor:
    """At most one entry is open. Nothing reaches the document until it commits."""

    def __init__(self, view: DiagramView, edits: Edits) -> None:
        self._view = view
        self._edits = edits
        self.entry: Entry | None = None

    def finish(self) -> None:
        if self.entry:
            self.entry.finish()

    def cancel(self) -> None:
        if self.entry:
            self.entry.cancel()

    def edit(self, element: Element) -> None:
        view = self._view
        if isinstance(element, str):
            centre = view.scene.sheet.bodies[element].outline.centre
            self._open(Entry(view, centre, element, partial(self._rename_state, element)))
        elif isinstance(element, int):
            note = view.diagram().notes[element]
            self._open(NoteEntry(view, complex(*note.position), note.text, partial(self._edits.edit_note, element)))
        else:
            self._open_events("Edit events", self._edits.drawn(), element)

    def begin_note(self, centre: complex) -> None:
        self._open(NoteEntry(self._view, centre, "", partial(self._edits.add_note, centre)))

    def rename_event(self, ends: Ends, name: str) -> None:
        view = self._view
        anchor = view.scene.sheet.arrows[ends].label.centre
        self._open(Entry(view, anchor, name, lambda new: self._edits.rename_event(name, _trimmed(new, name))))

    def begin_arrow(self, source: str, target: str | complex) -> None:
        """Sketch an arrow to a state, or to a new state at a point, and ask for its events."""
        view = self._view
        text = "Add transition" if isinstance(target, str) else "Add state and transition"
        base, name = (self._edits.drawn(), target) if isinstance(target, str) else self._edits.with_new_state(target)
        exists = (source, name) in view.scene
        if not exists:
            diagram = diagram_of(self._edits.project, base)
            view.sketch(replace(diagram, edges=(*diagram.edges, Edge(source, name, ()))))
        view.select([])
        entry = self._open_events(text, base, (source, name))
        if exists:
            entry.line.end(False)
            entry.line.insert(", ")

    def _rename_state(self, old: str, new: str) -> None:
        self._edits.rename_state(old, _trimmed(new, old))

    def _open_events(self, text: str, base: Automaton, ends: Ends) -> EventEntry:
        view = self._view
        arrow = view.scene.sheet.arrows[ends]
        source, target = (view.scene.sheet.bodies[end].box for end in ends)
        whole = Box.union((source, target, arrow.route.box))
        in_sight = whole if max(whole.width, whole.height) * view.zoom < _SHORT_ARROW else target
        anchor = arrow.label.centre if arrow.edge.labels else in_sight
        entry = EventEntry(
            view,
            anchor,
            [label.event for label in arrow.edge.labels],
            self._edits.project.event_named,
            partial(self._edits.set_events, text, base, ends),
            sensors_only=isinstance(base, Observer),
        )
        self._open(entry)
        return entry

    def _open(self, entry: Entry) -> None:
        self.cancel()
        self.entry = entry
        entry.closed.connect(self._closed)
        entry.refused.connect(self._view.message)
        entry.open()

    def _closed(self) -> None:
        self.entry = None
        self._view.end_drag()


def _trimmed(new: str, old: str) -> str:
    """Stray spaces are dropped from what is typed, but an imported name that has them may stay as it is."""
    return old if new == old else new.strip()
