"""The window's actions, in its menus and its toolbar."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton

from desgui.gui import canvas, simulator, theme
from desgui.gui.files import choosers
from desgui.gui.settings import THEME_SETTING, settings
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.tabs.offers import OffersPicture
from desgui.gui.widgets import text
from desgui.gui.widgets.actions import Keys, make_action
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.window import help
from desgui.gui.window.canvas_menus import CanvasMenus
from desgui.model import Automaton, Plant

if TYPE_CHECKING:
    from desgui.gui.window.main_window import MainWindow

_Key = QKeySequence.StandardKey


class Menus(QObject):
    """`analysis` is for the analyses to fill."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._workspace = window.workspace
        self._canvas = CanvasMenus(window.workspace, window)
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self.file, self.edit, self.view, self.model, self.analysis, self.help = (
            window.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Model", "&Analysis", "&Help")
        )
        self.toolbar = window.addToolBar("Toolbar")
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        self._fill_file()
        self._fill_edit()
        self._fill_model()
        self._fill_view()
        self._add_simulator()
        self._fill_help()
        for signal in (
            self._workspace.document.changed,
            self._workspace.tabs.current_changed,
            self._workspace.tabs.turned,
            self._workspace.overlays_changed,
        ):
            signal.connect(self.refresh)

    def all_actions(self, menu: QMenu | None = None) -> Iterator[QAction]:
        for action in (menu or self._window.menuBar()).actions():
            submenu = action.menu()
            yield from self.all_actions(submenu) if isinstance(submenu, QMenu) else [action]

    def refresh(self) -> None:
        """Enable what applies now."""
        for action, condition in self._conditions.items():
            action.setEnabled(self._window.has_project and bool(condition()))
        tab = self._workspace.tabs.current()
        self._tables.setChecked(isinstance(tab, AutomatonTab) and not tab.tables.isHidden())
        self._split.setChecked(self._workspace.tabs.is_split)
        self._split.setIcon(theme.icon(f"view-split-{'horizontal' if self._workspace.tabs.stacks else 'vertical'}"))
        self._highlights.setChecked(self._workspace.overlays_visible)
        self.analysis.setEnabled(self._window.has_project)
        self.panels.setEnabled(self._window.has_project)

    def _add(
        self,
        menu: QMenu,
        title: str,
        slot: Callable[[], object],
        *keys: Keys,
        icon: str = "",
        tip: str = "",
        when: Callable[[], object] | None = lambda: True,
        checkable: bool = False,
    ) -> QAction:
        """An action with an icon is also in the toolbar. It needs a project, unless `when` is None."""
        action = make_action(self, title, slot, icon=icon, keys=keys, tip=tip, checkable=checkable)
        menu.addAction(action)
        if icon:
            self.toolbar.addAction(action)
        if when is not None:
            self._conditions[action] = when
        return action

    def _fill_file(self) -> None:
        window, opener, exporter = self._window, self._window.opener, self._window.exporter
        add = partial(self._add, self.file)
        add("&New Project", opener.new, _Key.New, icon="file-plus-outline", when=None)
        add("&Open…", opener.choose_and_open, _Key.Open, icon="folder-open-outline", when=None)
        self._recent = self.file.addMenu("Open &Recent")
        self._recent.aboutToShow.connect(self._list_recent_files)
        self._recent.setToolTipsVisible(True)
        examples = self.file.addMenu("Open Ex&ample")
        for example in window.examples:
            self._add(examples, text.menu_text(example.title), partial(opener.open_example, example), when=None)
        add("&Import into Project…", opener.choose_and_import, "Ctrl+I")
        self.file.addSeparator()
        add("&Save", window.file.save, _Key.Save, icon="content-save-outline")
        add("Sa&ve As…", window.file.save_as, "Ctrl+Shift+S")
        self.file.addSeparator()
        add("Export &Picture…", exporter.export_picture, "Ctrl+E", icon="image-outline", when=self._has_picture)
        add("Export O&bserver as JSON…", exporter.export_observer, when=lambda: exporter.has_observer)
        add(
            "&Export System as .fsm, .gen, CSV…",
            lambda: exporter.export_system(window.file.origin.name),
            when=lambda: self._workspace.project.plants,
        )
        add(
            "Export &This Plant Alone…",
            exporter.export_plant,
            when=lambda: isinstance(self._workspace.current_automaton(), Plant),
        )
        self._file_end = self.file.addSeparator()
        add("&Close Project", opener.close, "Ctrl+Shift+W")
        add("&Quit", window.close, "Ctrl+Q", when=None).setMenuRole(QAction.MenuRole.QuitRole)
        self.toolbar.addSeparator()

    def add_export(self, action: QAction) -> None:
        """Put a further kind of export into the File menu."""
        self.file.insertAction(self._file_end, action)
        self._conditions[action] = lambda: True

    def _fill_edit(self) -> None:
        stack = self._workspace.document.undo_stack
        add = partial(self._add, self.edit)
        self._undo = add("&Undo", partial(self._travel, stack.undo), _Key.Undo, icon="undo", when=stack.canUndo)
        self._redo = add(
            "&Redo", partial(self._travel, stack.redo), "Ctrl+Shift+Z", "Ctrl+Y", icon="redo", when=stack.canRedo
        )
        stack.indexChanged.connect(self._name_steps)
        self.edit.addSeparator()
        self._canvas.fill(self.edit, canvas.EDIT_MENU)
        self._canvas.fill(self.edit.addMenu("Arran&ge"), canvas.ARRANGE_MENU)
        add("Cop&y Picture", self._window.exporter.copy_picture, "Ctrl+Shift+C", when=self._has_picture)
        self.toolbar.addSeparator()

    def _fill_model(self) -> None:
        commands, workspace, tree = self._window.commands, self._workspace, self._window.tree
        add = partial(self._add, self.model)
        plant = add("New &Plant", commands.add_plant, "Ctrl+Shift+N", icon="shape-circle-plus")
        observer = add("New &Observer", commands.add_observer, "Ctrl+Shift+O", icon="eye-plus-outline")
        self._label(plant, observer)
        compose = add(
            "&Compose the Ticked Plants", commands.compose, when=lambda: workspace.project.included_plants[1:]
        )
        tree.context_actions = [plant, observer, compose]
        self.model.addSeparator()
        for title, command in (
            ("&Rename This Automaton", self._window.rename),
            ("D&uplicate This Automaton", commands.duplicate),
            ("&Delete This Automaton", commands.delete),
        ):
            add(title, partial(self._on_current_automaton, command), when=workspace.current_automaton)
        self.model.addSeparator()
        add("Edit &Events", self._window.edit_events, "Ctrl+Shift+E")
        add("Choose &Faults…", self._window.opener.choose_faults, when=lambda: workspace.project.events)
        add("Edit &Notes", self._window.edit_notes)
        self.toolbar.addSeparator()

    def _fill_view(self) -> None:
        workspace, tabs = self._workspace, self._workspace.tabs
        self._canvas.fill(self.view, canvas.VIEW_MENU)
        self.toolbar.addActions([self._canvas.stand_ins[name] for name in ("lay_out", "fit", "zoom_out", "zoom_in")])
        self._label(self._canvas.stand_ins["lay_out"])
        self._canvas.stand_ins["lay_out"].setIconText("Lay Out")
        self.toolbar.addSeparator()
        add = partial(self._add, self.view)
        toggle = partial(add, checkable=True)
        tip = "Transitions and states as tables, to type or paste into"
        self._tables = toggle(
            "&Tables", self._toggle_tables, "Ctrl+T", icon="table", tip=tip, when=workspace.current_automaton
        )
        self._split = toggle(
            "&Split View",
            self._toggle_split,
            "Ctrl+\\",
            icon="view-split-vertical",
            tip="Show two tabs at once. Right-click a tab to move it across or to turn the split",
            when=lambda: tabs.widgets()[1:] or workspace.project.automata[1:],
        )
        self._highlights = toggle(
            "&Highlights",
            lambda: workspace.set_overlays_visible(not workspace.overlays_visible),
            "Ctrl+Shift+H",
            icon="marker",
            tip="Show or hide the highlights that explain a result",
        )
        self._label(self._tables, self._split, self._highlights)
        add("Cl&ear Highlights", workspace.clear_overlays, when=lambda: workspace.has_overlays)
        self.view.addSeparator()
        add("&Next Tab", partial(tabs.step, 1), "Ctrl+PgDown", _Key.NextChild, when=tabs.current)
        add("Pre&vious Tab", partial(tabs.step, -1), "Ctrl+PgUp", _Key.PreviousChild, when=tabs.current)
        add("&Close Tab", self._close_tab, "Ctrl+W", _Key.Close, when=tabs.current)
        self.view.addSeparator()
        self.panels = self.view.addMenu("&Panels")
        self._add(self.panels, "&Reset Layout", self._window.reset_layout)
        self.panels.addAction(self.toolbar.toggleViewAction())
        themes, group = self.view.addMenu("The&me"), QActionGroup(self)
        for mode in theme.Mode:
            action = self._add(themes, f"&{mode.title()}", partial(_switch_theme, mode), when=None, checkable=True)
            action.setChecked(mode is theme.mode())
            group.addAction(action)

    def _add_simulator(self) -> None:
        self.toolbar.addSeparator()
        run, tip = partial(simulator.simulate, self._workspace), "Step through the plant and an observer"
        self._label(self._add(self.analysis, "Si&mulate", run, "F9", icon=simulator.ICON, tip=tip))
        self.analysis.addSeparator()

    def _fill_help(self) -> None:
        add = partial(self._add, self.help, when=None)
        add("&Gestures", partial(self._show_help, help.GESTURES), "F1")
        add("&Shortcuts", partial(self._show_help, help.SHORTCUTS))
        add("G&lossary", partial(self._show_help, help.GLOSSARY))
        self.help.addSeparator()
        add("&About desgui", partial(help.show_about, self._window)).setMenuRole(QAction.MenuRole.AboutRole)

    def _label(self, *actions: QAction) -> None:
        """Put words beside icons that do not speak for themselves."""
        for button in map(self.toolbar.widgetForAction, actions):
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _has_picture(self) -> bool:
        return isinstance(self._workspace.tabs.current(), OffersPicture)

    def _on_current_automaton(self, command: Callable[[Automaton], None]) -> None:
        if automaton := self._workspace.current_automaton():
            command(automaton)

    def _travel(self, step: Callable[[], None]) -> None:
        commit_pending_edits(self._window)
        step()

    def _name_steps(self) -> None:
        stack = self._workspace.document.undo_stack
        for action, verb, step in ((self._undo, "Undo", stack.undoText()), (self._redo, "Redo", stack.redoText())):
            action.setText(f"&{verb} {text.menu_text(text.shortened(step))}".rstrip())
            action.setIconText(verb)
            action.setToolTip(text.tooltip(f"{verb} {step}"))
        self.refresh()

    def _list_recent_files(self) -> None:
        self._recent.clear()
        paths = choosers.recent_files()
        for path in paths:
            action = self._recent.addAction(text.menu_text(path.name), partial(self._window.opener.open, [path]))
            action.setToolTip(text.tooltip(str(path)))
        self._recent.addSeparator()
        self._recent.addAction("&Clear the List", self._forget_recent_files).setEnabled(bool(paths))

    def _forget_recent_files(self) -> None:
        choosers.forget_recent_files()
        self._window.start_page.list_recent_files()

    def _toggle_tables(self) -> None:
        tab = self._workspace.tabs.current()
        if isinstance(tab, AutomatonTab):
            tab.toggle_tables()

    def _toggle_split(self) -> None:
        self._workspace.toggle_side_by_side()
        self.refresh()

    def _close_tab(self) -> None:
        if tab := self._workspace.tabs.current():
            self._workspace.tabs.close_tab(tab)

    def _show_help(self, page: int) -> None:
        help.HelpDialog(self._window, self.all_actions(), page).show()


def _switch_theme(mode: theme.Mode) -> None:
    settings().setValue(THEME_SETTING, mode.value)
    theme.apply(mode)
