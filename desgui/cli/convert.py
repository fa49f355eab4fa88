"""The `convert` command."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from desgui.analysis.core.product import compose
from desgui.cli import drawing
from desgui.cli.answer import Exit, answer, warn
from desgui.cli.inputs import limits_of, project_of
from desgui.explain.drawable import require_drawable
from desgui.formats import WRITE_FILTERS, write_file
from desgui.formats.native.observer_export import observer_project
from desgui.model import Automaton, ModelError, Observer, Plant, Project
from desgui.model.diagram import diagram_of
from desgui.model.names import listed


def convert(options: Namespace) -> Exit:
    models = [extension for _, extensions in WRITE_FILTERS for extension in extensions]
    drawing.require_output(options.output, dict.fromkeys([*models, *drawing.PICTURES, *drawing.REPORTS]))
    project, extension = project_of(options), drawing.extension(options.output)
    chosen = None if options.only is None else _named(project, options.only)
    if isinstance(chosen, Observer):
        project = observer_project(project, chosen)
    elif isinstance(chosen, Plant):
        project = replace(project, plants=(replace(chosen, included=True),), observers=())
    chosen = chosen or _exported_observer(project, options)
    if extension in drawing.REPORTS:
        drawing.write_report(project, None, options.output, limits_of(options))
    elif extension in models and not (extension in drawing.PICTURES and isinstance(chosen, Observer)):
        warn(*write_file(project, options.output, compose=partial(compose, limits=limits_of(options))))
    else:
        diagram = diagram_of(project, chosen or _system(project, options))
        drawing.write_picture(diagram, None, options.output, float(options.scale), options.legend)
    answer(options, {"written": options.output}, [])
    return Exit.YES


def _named(project: Project, name: str) -> Automaton:
    for automaton in project.automata:
        if automaton.name == name:
            return automaton
    raise ModelError(f"There is no plant or observer “{name}”. There are: {listed(a.name for a in project.automata)}.")


def _exported_observer(project: Project, options: Namespace) -> Observer | None:
    exported = not project.plants or all(drawing.extension(file) == ".json" for file in options.files)
    return project.observers[0] if exported and project.observers else None


def _system(project: Project, options: Namespace) -> Plant:
    plants = project.included_plants or project.plants
    if len(plants) == 1:
        return plants[0]
    if plants:
        warn(f"Drawing the product of {listed(plant.name for plant in plants)}. “--only NAME” draws one of them.")
    product = compose(project, limits=limits_of(options))
    require_drawable("The product", len(product.states))
    return product
