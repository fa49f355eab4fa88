"""The canvas on which a plant or an observer is drawn."""

from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QWidget

from desgui.gui.canvas.edits import Edits
from desgui.gui.canvas.gestures import hints
from desgui.gui.canvas.gestures.arrow_drags import Connect, MoveOrConnect, Reconnect, Reshape
from desgui.gui.canvas.gestures.drags import Drag, MoveStates, Pan, PressChip, RubberBand
from desgui.gui.canvas.ink import Ink, paint
from desgui.gui.canvas.inline_editing.inline_editor import InlineEditor
from desgui.gui.canvas.menus import SensorMenu, fill_context_menu
from desgui.gui.canvas.placements import Placements
from desgui.gui.canvas.scene import Hit, Part
from desgui.gui.canvas.sensor_tray import TrayPlacer
from desgui.gui.canvas.view import ARROW_KEYS, DiagramView
from desgui.gui.document import Document
from desgui.gui.jobs.runner import JobRunner
from desgui.layout.alignment import GRID, Axis, snapped
from desgui.layout.geometry import Box
from desgui.layout.lettering import ChipRole
from desgui.layout.sheet import Arrow
from desgui.model import Automaton, Observer, Plant, Point, Project
from desgui.model.diagram import Diagram, diagram_of

_SPACING_STEP = 1.25
_MOST_ADDED_WITHOUT_LAYOUT = 10
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier


class AutomatonEditor(DiagramView):
    """Follows the automaton with `key` in the document. While the project lacks it, the canvas is blank and inert."""

    fault_wanted = Signal(list, list)
    """The names of the selected states, and the events of the selected arrows."""

    def __init__(self, document: Document, key: str, jobs: JobRunner, parent: QWidget | None = None) -> None:
        super().__init__(jobs, parent)
        self.document = document
        self.key = key
        self.edits = edits = Edits(self, document, key)
        self.inline_editor = InlineEditor(self, edits)
        self.trays = TrayPlacer(self, self._tray_sensors)
        self.add_commands(
            cut=edits.cut,
            copy=edits.copy,
            paste=lambda: edits.paste(None if self.pointer is None else self.to_scene(self.pointer)),
            duplicate=edits.duplicate,
            delete=edits.delete,
            select_all=lambda: self.select(self.scene.elements()),
            add_state=lambda: edits.add_state(self.free_spot()),
            add_note=lambda: self.inline_editor.begin_note(self.free_spot()),
            add_loop=self._add_loop,
            rename=lambda: self.inline_editor.edit(*self.selection()),
            rename_event=self._rename_selected_event,
            initial=edits.toggle_initial,
            also_initial=edits.add_initial,
            marked=edits.toggle_marked,
            reverse=edits.reverse,
            reset_shape=edits.reset_shapes,
            align_row=partial(edits.align, Axis.ROW),
            align_column=partial(edits.align, Axis.COLUMN),
            distribute_row=partial(edits.distribute, Axis.ROW),
            distribute_column=partial(edits.distribute, Axis.COLUMN),
            spread=partial(edits.scale, _SPACING_STEP),
            gather=partial(edits.scale, 1 / _SPACING_STEP),
            snap=lambda: setattr(self, "snapping", self.commands["snap"].isChecked()),
        )
        self.commands["snap"].setChecked(True)
        self.selection_changed.connect(self._enable_commands)
        self.laid_out.connect(self._enable_commands)
        document.changed.connect(self._follow)
        self._follow(Project(), document.project)

    @property
    def automaton(self) -> Automaton | None:
        return self.document.project.with_key(self.key)

    @property
    def editable(self) -> bool:
        return self.automaton is not None and not self._awaiting_layout

    def commit_typing(self) -> None:
        """Keep whatever is being typed. Call this before saving or analysing."""
        self.inline_editor.finish()

    def lay_out_again(self) -> None:
        """Arrange the automaton afresh, as one undo step."""
        self.commit_typing()
        if self.editable:
            self._start_layout(self._shown, self._apply_layout)

    def free_spot(self) -> complex:
        """For a new state: at the pointer, or else in the middle of the view, and clear of what is there."""
        wanted = self._snapped(self.visible_box().centre if self.pointer is None else self.to_scene(self.pointer))
        spots = (Box.around(wanted + 10 * GRID * complex(x, y), 60, 60) for y in range(5) for x in range(5))
        return self.scene.sheet.space.freest(spots).centre

    def _tray_sensors(self) -> tuple[str, ...]:
        wanted = isinstance(self.automaton, Observer) and not self.inline_editor.entry
        return self.document.project.sensors if wanted else ()

    def _press_chip(self, hit: Hit) -> None:
        name, chip = hit.element, hit.chip
        assert isinstance(name, str) and chip
        if chip.role is ChipRole.MORE:
            menu = SensorMenu(self.edits, name, self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(self.mapToGlobal(QPointF(chip.box.left, chip.box.bottom).toPoint()))
        else:
            self.edits.toggle_sensor(name, chip.name)

    def hit_at(self, position: QPointF) -> Hit | None:
        if (tray := self.trays.current()) and (chip := tray.chip_at(complex(position.x(), position.y()))):
            return Hit(Part.SWITCH, tray.state, chip)
        point = self.to_scene(position)
        if arrow := self._arrow_with_handles():
            for part, handle in hints.handles_of(arrow).items():
                if abs(handle - point) * self.zoom <= hints.HANDLE_RADIUS + 3:
                    return Hit(part, (arrow.edge.source, arrow.edge.target))
        return self.scene.hit(point, 1 / self.zoom, editing=True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.commit_typing()
        super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.commit_typing()
        super().contextMenuEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self.hit_at(event.position())
        inert = not self.editable or self._on_legend(event.position())
        if event.button() != Qt.MouseButton.LeftButton or inert or (hit and hit.chip):
            self.mousePressEvent(event)
            return
        self.commit_typing()
        self.end_drag()
        if hit:
            self.inline_editor.edit(hit.element)
        else:
            self.edits.add_state(self._snapped(self.to_scene(event.position())))
            self._update_hover()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        typing = text.strip() and text.isprintable() and not event.modifiers() & _COMMAND_KEYS
        if self._drag or self.inline_editor.entry:
            super().keyPressEvent(event)
        elif event.key() in ARROW_KEYS and self.scene.centres_of(self.selection()):
            step = 1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else GRID
            self.edits.nudge(ARROW_KEYS[event.key()] * step)
        elif typing and len(self.selection()) == 1:
            self.inline_editor.edit(*self.selection())
            assert self.inline_editor.entry
            self.inline_editor.entry.line.insert(text)
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.commit_typing()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        automaton = self.automaton
        if tray := self.trays.current():
            with QPainter(self) as painter:
                paint(painter, tray.inks(self.scene.colours, self.scene.fonts, self.hover.chip if self.hover else None))
        if automaton and self.editable and (advice := hints.advice_for(automaton)):
            with QPainter(self) as painter:
                hints.paint_advice(painter, self.rect(), advice, self.scene.colours, centred=not automaton.states)

    def _before_command(self) -> None:
        self.commit_typing()
        super()._before_command()

    def _follow(self, old: Project, new: Project) -> None:
        before, automaton = old.with_key(self.key), new.with_key(self.key)
        if automaton is before and (new.events, new.typeset) == (old.events, old.typeset) and automaton is not None:
            return
        self.inline_editor.cancel()
        diagram = diagram_of(new, automaton or Plant(""))
        if diagram != self._given:
            if self.laying_out and not self._awaiting_layout:
                self.message.emit("The automatic layout was stopped because the drawing changed.")
            self._carry_placements(before, automaton)
            arrived = not self._given.nodes and not all(self._in_sight(node.position) for node in diagram.nodes)
            typed_in = 0 < len(self._given.nodes) < len(diagram.nodes) and diagram.nodes[-1].position is None
            keep_in_view = typed_in and self.shows_every_state()
            self._take(diagram, fit=before is None or arrived)
            if keep_in_view:
                self.bring_all_into_view()
                self.reveal(diagram.nodes[-1].key, select=False)
        self._enable_commands()
        self.update()

    def _in_sight(self, position: Point | None) -> bool:
        return position is not None and self.visible_box().holds(complex(*position))

    def _carry_placements(self, before: Automaton | None, after: Automaton | None) -> None:
        """Keep up with edits that were made elsewhere, such as in a table."""
        if before is None or after is None:
            return
        came = after.state_named.keys() - before.state_named.keys()
        went = before.state_named.keys() - after.state_named.keys()
        if len(came) == len(went) == 1:
            self._placements.rename(*went, *came)
        unplaced = [name for name in came - self._placements.positions.keys() if not after.state_named[name].position]
        if len(unplaced) > _MOST_ADDED_WITHOUT_LAYOUT:
            self._placements = Placements()

    def _can_lay_out(self) -> bool:
        return bool(self._given.nodes)

    def _apply_layout(self, result: Diagram | None) -> None:
        if result is not None:
            self.edits.adopt_layout(result)
            self.fit()
            self.laid_out.emit()

    def _snapped(self, point: complex) -> complex:
        centres = (body.outline.centre for body in self.scene.sheet.bodies.values())
        return snapped(point, centres, GRID / self.zoom).point if self.snapping else point

    def _arrow_with_handles(self) -> Arrow | None:
        only = next(iter(self.selection())) if len(self.selection()) == 1 else None
        return self.scene.sheet.arrows.get(only) if isinstance(only, tuple) else None

    def _selected_events(self) -> list[str]:
        edges = (self.scene.sheet.arrows[ends].edge for ends in self.selected_arrows())
        return list(dict.fromkeys(label.event for edge in edges for label in edge.labels if label.event))

    def _add_loop(self) -> None:
        (state,) = self.selected_states()
        self.inline_editor.begin_arrow(state, state)

    def _rename_selected_event(self) -> None:
        self.inline_editor.rename_event(self.selected_arrows()[0], self._selected_events()[0])

    def _enable_commands(self) -> None:
        states, arrows, editable = self.selected_states(), self.selected_arrows(), self.editable
        for names, enabled in (
            (("add_state", "add_note", "paste", "select_all"), editable),
            (("cut", "copy", "duplicate", "delete"), self.selection()),
            (("rename",), len(self.selection()) == 1),
            (("rename_event",), self._arrow_with_handles() and self._selected_events()),
            (("add_loop",), len(states) == 1),
            (("initial", "marked"), states),
            (("reverse", "reset_shape"), arrows),
            (("spread", "gather"), len(self.scene.sheet.bodies) > 1),
            (("align_row", "align_column"), len(states) > 1),
            (("distribute_row", "distribute_column"), len(states) > 2),
        ):
            for name in names:
                self.commands[name].setEnabled(bool(enabled))
        on_note = any(isinstance(element, int) for element in self.selection())
        self.commands["rename"].setText("Edit &Events" if arrows else "&Edit Note" if on_note else "&Rename")
        nodes = [self.scene.sheet.bodies[name].node for name in states]
        self.commands["initial"].setChecked(bool(nodes) and all(node.initial for node in nodes))
        several_allowed = isinstance(self.automaton, Plant)
        self.commands["also_initial"].setEnabled(several_allowed and not all(node.initial for node in nodes))
        self.commands["marked"].setChecked(bool(nodes) and all(node.marked for node in nodes))

    def _begin_drag(self, press: QMouseEvent, hit: Hit | None, *, panning: bool) -> Drag:
        if panning or not self.editable:
            return Pan(self, press, hit)
        if hit is None:
            return RubberBand(self, press, None)
        if hit.part is Part.STATE:
            return MoveOrConnect(self, press, hit, self.edits.move, self.inline_editor.begin_arrow)
        if hit.part is Part.NOTE:
            return MoveStates(self, press, hit, self.edits.move)
        if hit.chip:
            return PressChip(self, press, hit, self.edits.move, self._press_chip)
        if hit.part is Part.RIM:
            return Connect(self, press, hit, self.inline_editor.begin_arrow)
        if hit.part in (Part.HEAD, Part.TAIL):
            return Reconnect(self, press, hit, self.edits.reconnect)
        return Reshape(self, press, hit, self.edits.reshape)

    def _end_preview(self) -> None:
        if self.inline_editor.entry is None:  # The sketch of a new arrow stays while its events are typed.
            super()._end_preview()

    def _update_hover(self) -> None:
        super()._update_hover()
        if isinstance(self.automaton, Observer):  # The tray comes and goes over empty canvas too.
            self.update()

    def _cursor_for(self, hit: Hit | None) -> Qt.CursorShape:
        return hints.CURSORS[hit.part] if hit and hit.part in hints.CURSORS else super()._cursor_for(hit)

    def _hover_inks(self, hit: Hit) -> list[Ink]:
        if self.pointer is None or self.inline_editor.entry:
            return []
        return hints.hover_inks(self.scene, hit, self.to_scene(self.pointer))

    def _adornments(self) -> list[Ink]:
        arrow = self._arrow_with_handles()
        return super()._adornments() + (hints.handle_inks(arrow, self.scene.colours, self.zoom) if arrow else [])

    def _tooltip_for(self, hit: Hit) -> str:
        if hit.part is not Part.SWITCH and (tray := self.trays.current()) and tray.state == hit.element:
            return self.scene.sheet.bodies[tray.state].node.tooltip  # Anything more would cover the tray.
        return hints.TIPS.get(hit.part) or super()._tooltip_for(hit)

    def _fill_context_menu(self, menu: QMenu, hit: Hit | None) -> None:
        if hit and hit.element not in self.selection():
            self.select([hit.element])
        fill_context_menu(menu, self, hit)
        if isinstance(self.automaton, Plant) and self.automaton.states and not (hit and hit.part is Part.NOTE):
            states, events = (self.selected_states(), self._selected_events()) if hit else ([], [])
            if hit and hit.event:
                events.sort(key=lambda event: event != hit.event)
            menu.addSeparator()
            menu.addAction("Add a &Fault…", partial(self.fault_wanted.emit, states, events))
