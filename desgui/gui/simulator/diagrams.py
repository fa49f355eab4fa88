"""The plants and the observer side by side, under one legend. A click on an arrow fires it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu

from desgui.analysis.core.bitsets import members
from desgui.analysis.diagnosis.simulation import Move
from desgui.explain.simulation.frames import Frame
from desgui.explain.simulation.overlays import Components, observer_overlay, one_state_observer, plant_overlay
from desgui.gui.board.board import Board
from desgui.gui.board.pane import Pane
from desgui.gui.canvas.scene import Hit
from desgui.gui.simulator.session import Session
from desgui.gui.widgets import text
from desgui.gui.workspace import Workspace
from desgui.model import Automaton
from desgui.model.overlay import EdgeMark, NodeMark, Overlay, Tone
from desgui.model.typesetting import unicode_text

_OBSERVER = "observer"
_MOST_CHOICES = 30


class Diagrams(Board):
    def __init__(self, workspace: Workspace, session: Session) -> None:
        super().__init__(workspace.jobs)
        self._workspace = workspace
        self._session = session
        self._revealed: Frame | None = None
        self._set_up()
        self.hit_clicked.connect(self._fire_at)
        session.setup_changed.connect(self._set_up)
        session.changed.connect(self._show_frame)
        workspace.overlays_changed.connect(self._show_frame)

    @property
    def plants(self) -> dict[str, Pane]:
        return {key: pane for key, pane in self.panes.items() if key != _OBSERVER}

    @property
    def observer(self) -> Pane:
        return self.panes[_OBSERVER]

    def _set_up(self) -> None:
        project = self._session.setup.project
        self._components = Components(project)
        plants = project.included_plants
        titled: dict[str, tuple[Automaton, str]] = {
            plant.key: (plant, plant.name if len(plants) > 1 else _titled("Plant", plant.name)) for plant in plants
        }
        self.set_automata(project, titled | {_OBSERVER: self._titled_observer()})

    def _titled_observer(self) -> tuple[Automaton, str]:
        setup, frame = self._session.setup, self._session.frame
        if setup.observer is not None:
            return setup.observer, _titled("Observer", setup.observer.name)
        name = "Your sensors" if setup.by_hand else "Fixed sensors"
        return one_state_observer(name, setup, frame), name

    def _show_frame(self) -> None:
        session, visible = self._session, self._workspace.overlays_visible
        recording, frame, overlay = session.recording, session.frame, None
        if recording is None or frame is None:
            for pane in self.panes.values():
                pane.show_state(None, None)
            self.legend.explain(None)
            return
        for index, (plant, pane) in enumerate(zip(self._components.plants, self.plants.values(), strict=True)):
            if visible:
                overlay = plant_overlay(self._components, index, recording, session.column, session.fault_type)
            state = frame.moment.place.parts[index] if frame.moment else None
            if state is None and (belief := next(iter(frame.beliefs.values()), None)):
                state = plant.states[members(belief.normal[index] or belief.faulty[index])[0]].name
            pane.show_state(state, overlay, true_state=frame.moment is not None and not recording.twin)
        self._reveal_step(recording.frames[max(session.column - 1, 0)], frame)
        self.legend.explain(overlay and _with_steady_samples(overlay))
        drawn = session.setup.observer is not None
        if not drawn:
            self.observer.set_automaton(session.setup.project, *self._titled_observer())
        marks = observer_overlay(recording, session.column) if visible else None
        self.observer.show_state(frame.observer_state, marks, true_state=drawn)

    def _reveal_step(self, before: Frame, frame: Frame) -> None:
        """If not all plants fit, scroll to one that has just moved."""
        if frame is self._revealed:
            return
        self._revealed = frame
        moved = [self.panes[plant.key] for plant in self._components.moved(before, frame)]
        if moved and not any(pane.visibleRegion().boundingRect().height() == pane.height() for pane in moved):
            self.scroll_to(moved[0])

    def _fire_at(self, key: str, hit: Hit) -> None:
        session, frame = self._session, self._session.frame
        if key == _OBSERVER or frame is None or frame.moment is None or not session.can_fire:
            return
        assert session.recording is not None
        index, source = list(self.plants).index(key), frame.moment.place.parts
        arrows = ((move, self._components.arrow(index, source, move)) for move in frame.moves)
        moves = [move for move, ends in arrows if ends and hit.element in (ends, ends[1])]
        moves = [move for move in moves if hit.event in (None, move.event)]
        starts = [parts for parts in session.recording.starts if parts[index] == hit.element and parts != source]
        if len(moves) == 1:
            session.fire(moves[0])
        elif moves:
            self._offer(moves)
        elif starts and frame.step == 0:
            session.start_at(starts[0])
        elif not isinstance(hit.element, int):
            self.message.emit(self._components.why_not(index, source, hit.element, hit.event))

    def _offer(self, moves: list[Move]) -> None:
        menu, typeset = QMenu(self), self._session.setup.project.typeset
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for move in moves[:_MOST_CHOICES]:
            menu.addAction(
                text.menu_text(text.shortened(unicode_text(str(move), typeset), 80)), partial(self._session.fire, move)
            )
        menu.popup(QCursor.pos())


def _with_steady_samples(overlay: Overlay) -> Overlay:
    """The legend is the same at every step: an arrow for what can fire, and a state for the rest."""
    nodes = tuple(NodeMark("", entry.tone) for entry in overlay.legend)
    return replace(overlay, title="", nodes=nodes, edges=(EdgeMark("", "", Tone.ENABLED),))


def _titled(kind: str, name: str) -> str:
    return name if kind.lower() in name.lower() else f"{kind} {name}"
