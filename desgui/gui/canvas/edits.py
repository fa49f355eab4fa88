"""The editor's changes to the document. Each is one named undo step."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from desgui.gui.canvas import clipboard
from desgui.gui.canvas.view import DiagramView
from desgui.gui.document import Document
from desgui.layout.alignment import GRID, Axis, aligned, distributed, scaled
from desgui.layout.geometry import Box, as_point
from desgui.layout.placement import Centres, with_positions
from desgui.layout.sheet import Ends
from desgui.layout.space import BOX_COST
from desgui.model import (
    Automaton,
    DesguiError,
    EdgeShape,
    Event,
    EventKind,
    ModelError,
    Observer,
    Plant,
    Project,
    State,
    TextNote,
    edits,
)
from desgui.model.diagram import Diagram
from desgui.model.names import counted, listed, next_state_name
from desgui.model.project_edits import (
    adopt_events,
    project_of,
    put_automaton,
    remove_events,
    rename_event,
    require_sensors,
)

_PASTE_STEP = 3 * GRID * (1 + 1j)


class Edits:
    """Every edit starts from the automaton as it is on view, so made-up positions become its own."""

    def __init__(self, view: DiagramView, document: Document, key: str) -> None:
        self.key = key
        self._view = view
        self._document = document
        self._typed_events: set[str] = set()

    @property
    def project(self) -> Project:
        return self._document.project

    def drawn(self) -> Automaton:
        """The automaton with the positions and shapes that are on view."""
        automaton, placed = self.project.with_key(self.key), self._view.with_made_up_positions()
        assert automaton is not None
        return edits.as_drawn(automaton, placed) if placed else automaton

    def with_new_state(self, centre: complex) -> tuple[Automaton, str]:
        """The first state drawn is initial."""
        drawn = self.drawn()
        name = next_state_name(drawn.state_named)
        return edits.add_states(drawn, [State(name, initial=not drawn.states, position=as_point(centre))]), name

    def add_state(self, centre: complex) -> None:
        automaton, name = self.with_new_state(centre)
        self._apply(f"Add state {name}", automaton)
        self._view.select([name])

    def rename_state(self, old: str, new: str) -> None:
        if new != old:
            self._apply(f"Rename state {old} to {new}", edits.rename_state(self.drawn(), old, new))
            self._view.select([new])

    def rename_event(self, old: str, new: str) -> None:
        if new != old:
            project = put_automaton(self.project, self.drawn())
            self._document.apply(f"Rename event {old} to {new}", rename_event(project, old, new))

    def set_kind(self, name: str, kind: EventKind) -> None:
        event = replace(self.project.event_named[name], kind=kind)
        what = "a fault" if kind is EventKind.FAULT else kind
        self._document.apply(f"Make {name} {what}", self.project.with_events([event]))

    def set_events(
        self, text: str, base: Automaton, ends: Ends, events: Sequence[str | None], kinds: Mapping[str, EventKind]
    ) -> None:
        """Label an arrow of `base`, creating the events that are new."""
        known = self.project.event_named
        named = [known.get(name) or Event(name) for name in events if name is not None]
        project = self.project.with_events(replace(event, kind=kinds.get(event.name, event.kind)) for event in named)
        before = [event for source, event, target in base.transitions if (source, target) == ends]
        if list(events) == before and project == self.project:
            return
        if isinstance(base, Observer):
            require_sensors(project, (event for event in events if event not in before))
        self._typed_events |= {event.name for event in named} - known.keys()
        project = put_automaton(project, edits.set_arrow_events(base, *ends, events))
        self._document.apply(text, self._without_slips(project, before))
        self._warn_of_choice(ends[0])

    def move(self, centres: Centres, text: str = "Move", merge: Hashable = None) -> None:
        moved = edits.as_drawn(self.drawn(), with_positions(self._view.diagram(), centres))
        self._apply(f"{text} {_named(centres)}", moved, merge)

    def nudge(self, offset: complex) -> None:
        centres = {key: centre + offset for key, centre in self._view.scene.centres_of(self._view.selection()).items()}
        self.move(centres, "Nudge", merge=("nudge", self.key, frozenset(centres)))

    def add_note(self, centre: complex, text: str) -> None:
        drawn = self.drawn()
        if text:
            self._apply("Add note", replace(drawn, text_notes=(*drawn.text_notes, TextNote(text, as_point(centre)))))
            self._view.select([len(drawn.text_notes)])

    def edit_note(self, index: int, text: str) -> None:
        """With no text left, the note goes."""
        drawn = self.drawn()
        notes = list(drawn.text_notes)
        notes[index : index + 1] = [replace(notes[index], text=text)] if text else []
        self._view.select([index] if text else [])
        self._apply("Edit note" if text else "Delete note", replace(drawn, text_notes=tuple(notes)))

    def align(self, axis: Axis) -> None:
        self.move(aligned(self._selected_centres(), axis), "Align")

    def distribute(self, axis: Axis) -> None:
        self.move(distributed(self._selected_centres(), axis), "Distribute")

    def scale(self, factor: float) -> None:
        """Change the spacing of the selected states, or of all if fewer than two are selected."""
        centres = self._selected_centres()
        if len(centres) < 2:
            centres = {name: body.outline.centre for name, body in self._view.scene.sheet.bodies.items()}
        self.move(scaled(centres, factor), "Spread out" if factor > 1 else "Draw together")

    def adopt_layout(self, diagram: Diagram) -> None:
        self._apply("Lay out automatically", edits.as_drawn(self.drawn(), diagram))

    def reshape(self, text: str, *shapes: EdgeShape) -> None:
        self._apply(text, edits.set_shapes(self.drawn(), shapes))

    def reset_shapes(self) -> None:
        self.reshape("Reset arrow shape", *(EdgeShape(*ends) for ends in self._view.selected_arrows()))

    def move_arrows(self, text: str, moves: Mapping[Ends, Ends]) -> None:
        if any(old != new for old, new in moves.items()):
            self._apply(text, edits.move_arrows(self.drawn(), moves))
            self._view.select(moves.values())
            for source, _ in moves.values():
                self._warn_of_choice(source)

    def reconnect(self, old: Ends, new: Ends) -> None:
        self.move_arrows("Reconnect transition", {old: new})

    def reverse(self) -> None:
        self.move_arrows("Reverse arrow", {(s, t): (t, s) for s, t in self._view.selected_arrows()})

    def toggle_initial(self) -> None:
        drawn, names = self.drawn(), self._view.selected_states()
        if all(drawn.state_named[name].initial for name in names):
            self._apply(f"Make {_named(names)} not initial", edits.set_initial(drawn, names, False))
        else:
            self._apply(f"Make {_named(names)} initial", edits.move_initial(drawn, names))

    def add_initial(self) -> None:
        names = self._view.selected_states()
        self._apply(f"Make {_named(names)} initial too", edits.set_initial(self.drawn(), names, True))

    def toggle_marked(self) -> None:
        drawn, names = self.drawn(), self._view.selected_states()
        marked = not all(drawn.state_named[name].marked for name in names)
        states = (replace(drawn.state_named[name], marked=marked) for name in names)
        self._apply(f"{'Mark' if marked else 'Unmark'} {_named(names)}", edits.update_states(drawn, states))

    def toggle_sensor(self, name: str, sensor: str) -> None:
        before = self.drawn()
        observer = edits.toggle_watch(before, name, sensor)
        on = sensor in observer.state_named[name].watch
        self._apply(f"Switch {sensor} {'on' if on else 'off'} in state {name}", observer)
        if len(observer.transitions) < len(before.transitions):
            self._view.message.emit(f"State “{name}” no longer watches “{sensor}”, so its transition on it is gone.")

    def toggle_alarm(self, name: str, fault_type: str) -> None:
        drawn = self.drawn()
        state = replace(drawn.state_named[name], alarm=drawn.state_named[name].alarm ^ {fault_type})
        verb = "Raise" if fault_type in state.alarm else "Clear"
        self._apply(f"{verb} alarm {fault_type} in state {name}", edits.update_states(drawn, [state]))

    def delete(self, verb: str = "Delete") -> None:
        drawn, names, arrows = self.drawn(), self._view.selected_states(), set(self._view.selected_arrows())
        gone = [transition for transition in drawn.transitions if (transition.source, transition.target) in arrows]
        selection = self._view.selection()
        what = (
            counted(len(gone), "transition") if gone and not names else _named(self._view.scene.centres_of(selection))
        )
        notes = tuple(note for i, note in enumerate(drawn.text_notes) if i not in selection)
        rest = edits.remove_states(edits.remove_transitions(drawn, gone), names)
        self._view.select(())  # Other notes take over the indices.
        self._apply(f"{verb} {what}", replace(rest, text_notes=notes))

    def copy(self) -> None:
        clipboard.put(self._selected_part())

    def cut(self) -> None:
        self.copy()
        self.delete("Cut")

    def duplicate(self) -> None:
        self._insert("Duplicate", self._selected_part(), None)

    def paste(self, centre: complex | None) -> None:
        try:
            part = clipboard.get()
            if part is None:
                raise ModelError("There are no states or notes on the clipboard.")
            self._insert("Paste", part, centre)
        except DesguiError as error:
            self._view.message.emit(f"Nothing was pasted. {error}")

    def _apply(self, text: str, automaton: Automaton, merge: Hashable = None) -> None:
        if automaton != self.drawn():
            self._document.apply_automaton(text, automaton, merge)

    def _selected_centres(self) -> dict[str, complex]:
        return {name: self._view.scene.sheet.bodies[name].outline.centre for name in self._view.selected_states()}

    def _selected_part(self) -> Project:
        names = {*self._view.selected_states(), *(end for ends in self._view.selected_arrows() for end in ends)}
        drawn = self.drawn()
        notes = tuple(note for i, note in enumerate(drawn.text_notes) if i in self._view.selection())
        part = replace(edits.part_of(drawn, names), text_notes=notes)
        return project_of(self.project, replace(part, alphabet=()) if isinstance(part, Plant) else part)

    def _insert(self, verb: str, source: Project, centre: complex | None) -> None:
        """At `centre`, or else near where it was; in either case clear of the states that are there."""
        drawn, part = self.drawn(), source.automata[0]
        project = adopt_events(self.project, source)
        if isinstance(drawn, Observer) and not isinstance(part, Observer):
            require_sensors(project, (event for _, event, _ in part.transitions))
        placed: tuple[State | TextNote, ...] = (*part.states, *part.text_notes)
        points = [complex(*each.position) for each in placed if each.position] or [0j]
        middle, visible = Box.of_points(points).centre, self._view.visible_box()
        if centre is None:
            centre = middle if visible.holds(middle) else visible.centre
        offset = GRID * complex(round((centre - middle).real / GRID), round((centre - middle).imag / GRID))
        space = self._view.scene.sheet.space
        while any(space.cost(Box.around(point + offset, 56, 56)) >= BOX_COST for point in points):
            offset += _PASTE_STEP
        notes = (replace(note, position=as_point(complex(*note.position) + offset)) for note in part.text_notes)
        grown = replace(edits.insert_part(drawn, part, as_point(offset)), text_notes=(*drawn.text_notes, *notes))
        added: list[str | int] = [state.name for state in grown.states[len(drawn.states) :]]
        what = counted(len(part.states), "state") if part.states else counted(len(part.text_notes), "note")
        added += range(len(drawn.text_notes), len(grown.text_notes))
        self._document.apply(f"{verb} {what}", put_automaton(project, grown))
        self._view.select(added)
        self._view.reveal(added[0], select=False)
        if differing := [e.name for e in source.events if project.event_named[e.name].kind is not e.kind]:
            self._view.message.emit(f"These events keep the kind that they have in this project: {listed(differing)}.")

    def _without_slips(self, project: Project, replaced: Iterable[str | None]) -> Project:
        """A mistyped name that has just been corrected should not linger as an event."""
        used = set[str]().union(
            *(automaton.used_events for automaton in project.automata),
            *(plant.alphabet for plant in project.plants),
            *(state.watch for observer in project.observers for state in observer.states),
        )
        unused = [project.event_named[name] for name in (self._typed_events - used).intersection(replaced) if name]
        slips = [event.name for event in unused if event == Event(event.name, event.kind)]
        return remove_events(project, slips) if slips else project

    def _warn_of_choice(self, name: str) -> None:
        if not isinstance(automaton := self.project.with_key(self.key), Observer):
            return
        uses = Counter(event for source, event, _ in automaton.transitions if source == name)
        if twice := [str(event) for event, count in uses.items() if count > 1]:
            self._view.message.emit(
                f"State “{name}” now has several transitions on {listed(twice)}. An observer may have only one."
            )


def _named(keys: Collection[str | int]) -> str:
    """For the name of an undo step."""
    states = [key for key in keys if isinstance(key, str)]
    if not states:
        return "note" if len(keys) == 1 else counted(len(keys), "note")
    return f"state {states[0]}" if len(states) == 1 else counted(len(states), "state")
