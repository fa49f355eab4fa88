"""The canvas that shows a diagram without changing it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from desgui.gui.canvas.commands import VIEW_MENU, action_for
from desgui.gui.canvas.finder import Finder
from desgui.gui.canvas.gestures.drags import Drag, MoveStates, Pan
from desgui.gui.canvas.gestures.pointer import PointerSurface
from desgui.gui.canvas.placements import Placements, continues
from desgui.gui.canvas.scene import Hit
from desgui.gui.canvas.surface import READABLE_ZOOM, ZOOM_STEP
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.jobs.runner import JobRunner
from desgui.layout import lay_out
from desgui.layout.automatic import is_instant
from desgui.layout.geometry import as_point
from desgui.layout.placement import Centres, in_columns, with_positions
from desgui.layout.sheet import Element, Ends
from desgui.model import Cancelled, DesguiError, Point
from desgui.model.diagram import Diagram
from desgui.model.names import counted, listed
from desgui.model.overlay import Overlay
from desgui.model.typesetting import rich_text

ARROW_KEYS: dict[int, complex] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1j, Qt.Key.Key_Down: 1j}
_NOTHING = Diagram("", (), ())
_KEY_PAN = 40
_MOST_DESCRIBED = 40
_BANNER_WIDTH = 340


class DiagramView(PointerSurface):
    """Nodes that have no position are laid out in the background, and the user may then drag them."""

    node_clicked = Signal(str)
    edge_clicked = Signal(str, str)
    selection_changed = Signal()
    laid_out = Signal()
    """A layout is over and its result is on view."""
    nodes_moved = Signal(object, object)
    """The user has dragged nodes: their positions by key, before and after. `place` takes either."""
    message = Signal(str)

    def __init__(self, jobs: JobRunner, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.snapping = True
        self.widest_layout: float | None = None
        self.commands: dict[str, QAction] = {}
        """The actions, by their names in `commands.COMMANDS`."""
        self._given = self._shown = _NOTHING
        self._placements = Placements()
        self._previewing = False
        self._to_place: dict[str, Point] = {}
        self._to_reveal: Element | None = None
        self._layout_job = LatestJob(jobs, self)
        self.banner = ProgressStrip(self._layout_job, parent=self)
        self.banner.setAutoFillBackground(True)
        self.banner.label.setMinimumWidth(1)  # In a narrow pane the button comes first.
        self.banner.setContentsMargins(8, 4, 4, 4)
        self.banner.cancel_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.finder = Finder(self)
        self.finder.found.connect(self.reveal)
        self.add_commands(
            zoom_in=lambda: self.set_zoom(self.zoom * ZOOM_STEP),
            zoom_out=lambda: self.set_zoom(self.zoom / ZOOM_STEP),
            actual_size=lambda: self.set_zoom(1),
            fit=self.fit,
            find=lambda: self.finder.open(self._shown.nodes),
            legend=lambda: self.set_legend_visible(self.commands["legend"].isChecked()),
            lay_out=self.lay_out_again,
        )
        self.commands["legend"].setChecked(True)

    def add_commands(self, **handlers: Callable[[], object]) -> None:
        self.commands |= {name: action_for(name, self, partial(self._run, name, run)) for name, run in handlers.items()}

    def diagram(self) -> Diagram:
        """The diagram as it is on view, with every node placed; while it is being laid out, as it was given."""
        return self._given if self._awaiting_layout else self._shown

    def with_made_up_positions(self) -> Diagram | None:
        """The diagram on view, unless that is just as it was given."""
        return None if self._shown is self._given or self._awaiting_layout else self._shown

    def set_diagram(self, diagram: Diagram, *, afresh: bool = False) -> None:
        """If it is the last one grown or changed a little, the view, positions and selection stay, unless `afresh`."""
        if diagram == self._given and not afresh:
            return
        afresh = afresh or not continues(self._given, diagram)
        if afresh:
            self._placements, self._to_place, self._focus = Placements(), {}, ()
            self.select(())
        self._placements.keep_only(diagram)
        self._take(diagram, fit=afresh)

    def place(self, positions: Mapping[str, Point]) -> None:
        """Move nodes of a diagram that came without positions. During its layout, this waits for that."""
        if self._awaiting_layout:
            self._to_place |= positions
        elif positions:
            self._placements.positions |= positions
            self._take(self._given)

    def overlay(self) -> Overlay | None:
        return self.scene.overlay

    def set_overlay(self, overlay: Overlay | None) -> None:
        if overlay != self.scene.overlay:
            self.scene.set_overlay(overlay)
            self._follow_legend()
            self.redraw()

    @property
    def laying_out(self) -> bool:
        return self._layout_job.running

    def lay_out_again(self) -> None:
        """Arrange afresh a diagram that came without positions."""
        if self._is_unplaced:
            self._start_layout(self._given, self._adopt_layout)

    def lay_out_within(self, widest: float | None) -> None:
        """Like `lay_out_again`, in at most so many pixels if possible. It is never an edit."""
        self.widest_layout = widest
        DiagramView.lay_out_again(self)

    def stop_layout(self) -> None:
        self._layout_job.drop()

    def selection(self) -> frozenset[Element]:
        return self.scene.selection

    def selected_states(self) -> list[str]:
        return [key for key in self.scene.sheet.bodies if key in self.scene.selection]

    def selected_arrows(self) -> list[Ends]:
        return [ends for ends in self.scene.sheet.arrows if ends in self.scene.selection]

    def select(self, elements: Iterable[Element]) -> None:
        """Select nodes by their keys and arrows by (source, target)."""
        before = self.scene.selection
        self.scene.select(elements)
        if self.scene.selection != before:
            self.redraw()
            self.selection_changed.emit()

    def reveal(self, element: Element, *, select: bool = True) -> None:
        """Select a node or an arrow, and move the view only if that is needed to read it."""
        self._to_reveal = element if self._awaiting_layout else None
        if element not in self.scene:
            return
        if select:
            self.select([element])
        box = self.scene.sheet.arrows[element].label if isinstance(element, tuple) else self.scene.box_of(element)
        too_small = self.zoom < (self.readable_zoom if select else READABLE_ZOOM / 2)
        if too_small:
            self.set_zoom(1)
        if too_small or not self.visible_box().covers(box):
            self.centre_on(box.centre)

    def click_on(self, hit: Hit | None, *, extending: bool = False) -> None:
        clicked = {hit.element} if hit else set()
        self.select(self.selection() ^ clicked if extending else clicked)
        if hit and isinstance(hit.element, str):
            self.node_clicked.emit(hit.element)
        elif hit and isinstance(hit.element, tuple):
            self.edge_clicked.emit(*hit.element)

    def preview(self, diagram: Diagram) -> None:
        """Show other positions or shapes, until the drag ends."""
        self._previewing = True
        self.lift(self.scene.adjust(diagram))

    def sketch(self, diagram: Diagram) -> None:
        """Like `preview`, for a diagram with further nodes or arrows."""
        self._previewing = True
        self.scene.show(diagram)
        self.redraw()

    def fill_menu(self, menu: QMenu, groups: Sequence[Sequence[str]]) -> None:
        """Add the named actions that this canvas has, with separators between the groups."""
        for group in groups:
            menu.addSeparator()
            menu.addActions([self.commands[name] for name in group if name in self.commands])

    @property
    def _awaiting_layout(self) -> bool:
        return bool(self._given.nodes) and not self._shown.nodes

    @property
    def _is_unplaced(self) -> bool:
        return bool(self._given.nodes) and not any(node.position for node in self._given.nodes)

    def _run(self, name: str, handler: Callable[[], object]) -> None:
        self._before_command()
        if self.commands[name].isEnabled():
            handler()

    def _before_command(self) -> None:
        self.end_drag()

    def _take(self, diagram: Diagram, *, fit: bool = False) -> None:
        self._given = diagram
        self.stop_layout()
        self.commands["lay_out"].setEnabled(self._can_lay_out())
        if diagram.nodes and not self._placements.knows_any_of(diagram):
            self._show(_NOTHING)
            self._start_layout(diagram, self._adopt_layout)
            return
        self._show(self._placements.completed(diagram))
        if fit:
            self.fit_readably(self._focus or ())
        else:
            self.fitted = False

    def _start_layout(self, diagram: Diagram, done: Callable[[Diagram | None], None]) -> None:
        """`done` gets the result, or None after a cancel or a failure. A small diagram is done at once."""

        def failed(error: DesguiError) -> None:
            if not isinstance(error, Cancelled):
                self.message.emit(f"The automatic layout failed. {error}")
            done(None)

        if is_instant(diagram):
            self.stop_layout()
            done(lay_out(diagram, widest=self.widest_layout))
            return
        title = f"Laying out {counted(len(diagram.nodes), 'state')}"
        self._layout_job.start(partial(lay_out, diagram, widest=self.widest_layout), done, failed, title=title)
        self.banner.show_at_once()
        self._place_banner()

    def _place_banner(self) -> None:
        self.banner.setGeometry(0, 0, min(_BANNER_WIDTH, self.width()), self.banner.sizeHint().height())

    def _can_lay_out(self) -> bool:
        return self._is_unplaced

    def _adopt_layout(self, result: Diagram | None) -> None:
        if result is None and not self._awaiting_layout:
            return
        self._placements.learn(result or with_positions(self._given, in_columns(self._given)))
        self._placements.positions |= self._to_place
        self._to_place = {}
        self._show(self._placements.completed(self._given))
        self.fit_readably(self._focus or ())
        if self._to_reveal is not None:
            self.reveal(self._to_reveal)
        self.laid_out.emit()

    def _show(self, diagram: Diagram) -> None:
        if not isinstance(self._drag, Pan):
            self._drag = None
        self._shown, self._previewing = diagram, False
        self.scene.show(diagram)
        self.select(self.selection())
        self._renew_legend()
        self.redraw()

    def _end_preview(self) -> None:
        if self._previewing:
            self._show(self._shown)

    def _begin_drag(self, press: QMouseEvent, hit: Hit | None, *, panning: bool) -> Drag:
        if hit and isinstance(hit.element, str) and not panning and self._is_unplaced:
            return MoveStates(self, press, hit, self._move_placements)
        return Pan(self, press, hit)

    def _move_placements(self, centres: Centres) -> None:
        after = {key: as_point(centre) for key, centre in centres.items()}
        before = {key: self._placements.positions[key] for key in after}
        self.place(after)
        self.nodes_moved.emit(before, after)

    def _tooltip_for(self, hit: Hit) -> str:
        if isinstance(hit.element, int):
            return ""
        if isinstance(hit.element, tuple):
            edge = self.scene.sheet.arrows[hit.element].edge
            shared = {event: f"seen as {sensor}" for event, sensor in edge.seen_as}
            labels = edge.labels[:_MOST_DESCRIBED]
            return "\n".join(f"{label.text}: {shared.get(label.text, label.kind)}" for label in labels)
        node = self.scene.sheet.bodies[hit.element].node
        lines = [node.label if self.zoom < READABLE_ZOOM or len(node.label) > 40 else "", node.tooltip]
        lines.append("" if node.watch is None else f"Sensors on: {listed(node.watch)}")
        lines.append(f"Alarm: {listed(node.alarm)}" if node.alarm else "")
        return "\n".join(filter(None, lines))

    def _fill_context_menu(self, menu: QMenu, hit: Hit | None) -> None:
        self.fill_menu(menu, (*VIEW_MENU, ("lay_out",) if self._can_lay_out() else ()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.pointer = QPointF(event.pos()) if by_mouse else None
        if by_mouse:
            hit = self.hit_at(QPointF(event.pos()))
        else:
            hit = self.scene.hit_on(min(self.selection(), key=repr)) if self.selection() else None
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill_context_menu(menu, hit)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_banner()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stop_layout()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROW_KEYS:
            self.pan_by(-_KEY_PAN * ARROW_KEYS[event.key()])
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._drag:
            self.end_drag()
        elif self.laying_out:
            self._layout_job.cancel()
        elif self.selection():
            self.select(())
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            hit = self.hit_at(QPointF(event.pos()))
            words = rich_text(self._tooltip_for(hit), self._shown.typeset) if hit else ""
            QToolTip.showText(event.globalPos(), f"<qt>{words}</qt>" if words else "", self)
            return True
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # Escape belongs to a drag or a layout in progress, whatever else the window binds it to.
            event.setAccepted(event.key() == Qt.Key.Key_Escape and (self._drag is not None or self.laying_out))
        return super().event(event)
