"""The Model menu."""

from collections.abc import Callable
from functools import partial

from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.window.side_panels import SidePanels
from desgui.gui.workspace import Workspace
from desgui.model import Automaton


def fill_model_menu(menus: MenuBar, workspace: Workspace, commands: ModelCommands, panels: SidePanels) -> None:
    def on_current_automaton(command: Callable[[Automaton], None]) -> None:
        if automaton := workspace.current_automaton():
            command(automaton)

    add = partial(menus.add, menus.model)
    plant = add("New &Plant", commands.add_plant, "Ctrl+Shift+N", icon="shape-circle-plus")
    observer = add("New &Observer", commands.add_observer, "Ctrl+Shift+O", icon="eye-plus-outline")
    menus.label(plant, observer)
    compose = add(
        "&Compose the Ticked Plants", commands.compose, when=lambda: len(workspace.project.included_plants) > 1
    )
    panels.tree.context_actions = [plant, observer, compose]
    menus.model.addSeparator()
    for title, command in (
        ("&Rename This Automaton", panels.rename),
        ("D&uplicate This Automaton", commands.duplicate),
        ("&Delete This Automaton", commands.delete),
        ("Remove Unreac&hable States", commands.remove_unreachable),
        ("&Merge Equivalent States", commands.merge_equivalent),
    ):
        add(title, partial(on_current_automaton, command), when=workspace.current_automaton)
    menus.model.addSeparator()
    add("&Add a Fault…", commands.add_fault, when=lambda: any(plant.states for plant in workspace.project.plants))
    add("Choose &Faults…", commands.choose_faults, when=lambda: workspace.project.events)
    add("Fault Types and C&locks", panels.edit_fault_types, when=lambda: workspace.project.fault_types)
    add("Edit &Events", panels.edit_events, "Ctrl+Shift+E")
    add("Edit &Notes", panels.edit_notes)
    menus.model.addSeparator()
    add("T&ypeset Names", commands.toggle_typesetting, checked=lambda: workspace.project.typeset)
    menus.toolbar.addSeparator()
