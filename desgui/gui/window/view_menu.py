"""The View menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from desgui.gui import canvas, theme
from desgui.gui.settings import THEME_SETTING, settings
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.window.canvas_menus import CanvasMenus
from desgui.gui.window.docks import Docks
from desgui.gui.workspace import Workspace

_Key = QKeySequence.StandardKey


def fill_view_menu(
    menus: MenuBar, workspace: Workspace, canvas_menus: CanvasMenus, docks: Docks, analysis: QWidget
) -> None:
    canvas_menus.fill(menus.view, canvas.VIEW_MENU)
    menus.toolbar.addActions([canvas_menus.stand_ins[name] for name in ("lay_out", "fit", "zoom_out", "zoom_in")])
    menus.label(canvas_menus.stand_ins["lay_out"])
    canvas_menus.stand_ins["lay_out"].setIconText("Lay Out")
    menus.toolbar.addSeparator()
    _add_panel_switches(menus, docks, analysis)
    _add_tab_switches(menus, workspace)
    add, tabs = partial(menus.add, menus.view), workspace.tabs
    add("Cl&ear Highlights\tEsc", workspace.clear_overlays, when=lambda: workspace.has_overlays)
    menus.view.addSeparator()
    add("&Next Tab", partial(tabs.step, 1), "Ctrl+PgDown", _Key.NextChild, when=tabs.current)
    add("Pre&vious Tab", partial(tabs.step, -1), "Ctrl+PgUp", _Key.PreviousChild, when=tabs.current)
    add("&Close Tab", tabs.close_current, "Ctrl+W", _Key.Close, when=tabs.current)
    menus.view.addSeparator()
    panels = menus.view.addMenu("&Panels")
    menus.add(panels, "&Reset Layout", docks.reset).triggered.connect(menus.toolbar.show)
    panels.addActions([menus.toolbar.toggleViewAction(), *docks.switches()])
    menus.refreshed.connect(lambda: panels.setEnabled(menus.has_project))
    themes = menus.view.addMenu("The&me")
    for mode in theme.Mode:
        menus.add(themes, f"&{mode.title()}", partial(_switch_theme, mode), when=None, checked=partial(_is_on, mode))
    menus.toolbar.addSeparator()


def _add_panel_switches(menus: MenuBar, docks: Docks, analysis: QWidget) -> None:
    add = partial(menus.add, menus.view)
    add(
        "S&ide Panels",
        lambda: docks.set_folded(not docks.folded),
        "F4",
        icon="dock-left",
        tip="Show the panels at the left, or give their room to the diagrams",
        checked=lambda: not docks.folded,
    )
    add(
        "Anal&ysis Panel",
        lambda: docks.set_shown(analysis, not docks.is_shown(analysis)),
        "Shift+F4",
        icon="dock-right",
        tip="Show the Analysis panel, or give its room to the diagrams. It returns with the next answer",
        checked=lambda: docks.is_shown(analysis),
    )
    for switch in docks.switches():
        switch.toggled.connect(menus.refresh, Qt.ConnectionType.QueuedConnection)


def _add_tab_switches(menus: MenuBar, workspace: Workspace) -> None:
    add, tabs = partial(menus.add, menus.view), workspace.tabs

    def toggle_tables() -> None:
        if isinstance(tab := tabs.current(), AutomatonTab):
            tab.toggle_tables()

    tables = add(
        "&Tables",
        toggle_tables,
        "Ctrl+T",
        icon="table",
        tip="Transitions and states as tables, to type or paste into",
        when=workspace.current_automaton,
        checked=lambda: isinstance(tab := tabs.current(), AutomatonTab) and not tab.tables.isHidden(),
    )
    split = add(
        "&Split View",
        workspace.toggle_side_by_side,
        "Ctrl+\\",
        icon="view-split-vertical",
        tip="Show two tabs at once. Right-click a tab to move it across or to turn the split",
        when=lambda: len(tabs.widgets()) > 1 or len(workspace.project.automata) > 1,
        checked=lambda: tabs.is_split,
    )
    tabs.turned.connect(lambda: split.setIcon(theme.icon(f"view-split-{'horizontal' if tabs.stacks else 'vertical'}")))
    highlights = add(
        "&Highlights",
        lambda: workspace.set_overlays_visible(not workspace.overlays_visible),
        "Ctrl+Shift+H",
        icon="marker",
        tip="Show or hide the highlights that explain a result",
        checked=lambda: workspace.overlays_visible,
    )
    menus.label(tables, split, highlights)


def _is_on(mode: theme.Mode) -> bool:
    return mode is theme.mode()


def _switch_theme(mode: theme.Mode) -> None:
    settings().setValue(THEME_SETTING, mode.value)
    theme.apply(mode)
