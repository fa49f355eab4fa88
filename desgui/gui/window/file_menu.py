"""The File menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from desgui.gui.files import choosers
from desgui.gui.files.exports import Exporter
from desgui.gui.files.opening import Opener
from desgui.gui.files.saving import ProjectFile
from desgui.gui.widgets import text
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.window.start_page import StartPage
from desgui.resources.gallery import list_examples

_Key = QKeySequence.StandardKey


def add_opening(menus: MenuBar, opener: Opener, file: ProjectFile, start_page: StartPage) -> None:
    add = partial(menus.add, menus.file)
    add("&New Project", opener.new, _Key.New, icon="file-plus-outline", when=None)
    add("&Open…", opener.choose_and_open, _Key.Open, icon="folder-open-outline", when=None)
    recent = menus.file.addMenu("Open &Recent")
    recent.aboutToShow.connect(partial(_list_recent_files, recent, opener, start_page))
    recent.setToolTipsVisible(True)
    examples = menus.file.addMenu("Open Ex&ample")
    for example in list_examples():
        menus.add(examples, text.menu_text(example.title), partial(opener.open_example, example), when=None)
    add("&Import into Project…", opener.choose_and_import, "Ctrl+I")
    menus.file.addSeparator()
    add("&Save", file.save, _Key.Save, icon="content-save-outline")
    add("Sa&ve As…", file.save_as, "Ctrl+Shift+S")
    menus.file.addSeparator()


def add_exports(menus: MenuBar, exporter: Exporter) -> None:
    add = partial(menus.add, menus.file)
    add("Export &Picture…", exporter.pictures.export, "Ctrl+E", icon="image-outline", when=exporter.pictures.available)
    add("Export O&bserver as JSON…", exporter.export_observer, when=exporter.observer_on_view)
    add("Export Observer as C or P&ython…", exporter.export_code, when=exporter.observer_on_view)
    add("&Export System as .fsm, .gen, CSV…", exporter.export_system, when=exporter.has_plants)
    add("Export &This Plant Alone…", exporter.export_plant, when=exporter.plant_on_view)
    menus.toolbar.addSeparator()


def add_closing(menus: MenuBar, opener: Opener, close_window: Callable[[], object]) -> None:
    menus.file.addSeparator()
    menus.add(menus.file, "&Close Project", opener.close, "Ctrl+Shift+W")
    menus.add(menus.file, "&Quit", close_window, "Ctrl+Q", when=None).setMenuRole(QAction.MenuRole.QuitRole)


def _list_recent_files(menu: QMenu, opener: Opener, start_page: StartPage) -> None:
    menu.clear()
    paths = choosers.recent_files()
    for path in paths:
        action = menu.addAction(text.menu_text(path.name), partial(opener.open, [path]))
        action.setToolTip(text.tooltip(str(path)))
    menu.addSeparator()
    menu.addAction("&Clear the List", start_page.forget_recent_files).setEnabled(bool(paths))
