"""`convert`: a model in another format, as a picture, as a report or as code."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from desgui.analysis.diagnosis.engine import system_size
from desgui.analysis.diagnosis.product import compose
from desgui.cli import drawing, outputs
from desgui.cli.answer import answer
from desgui.cli.console import Exit, warn
from desgui.cli.inputs import analyse, event_names, known_names, read_model, with_question
from desgui.explain.drawable import require_drawable
from desgui.explain.observer_code import sole_observer
from desgui.formats import protect_inputs
from desgui.formats.code import CODE_EXTENSIONS
from desgui.formats.native.observer_export import observer_project
from desgui.model import Automaton, DesguiError, ModelError, Observer, Plant, Project
from desgui.model.diagram import diagram_of
from desgui.model.faults import add_spurious_fault, add_stuck_fault
from desgui.model.names import listed
from desgui.model.tidy import merge_equivalent, remove_unreachable

_OTHER_WAYS = "“--components” draws them side by side, and “--only NAME” one of them."


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT", help="its extension picks a model format, a picture, .html, .c or .py")
    part = parser.add_mutually_exclusive_group().add_argument
    part("--only", metavar="NAME", help="take just this plant or observer")
    part("--components", action="store_true", help="draw all plants in one figure, not their product")
    outputs.add_picture_options(parser)
    edits = parser.add_argument_group("edits")
    fault = edits.add_mutually_exclusive_group().add_argument
    fault("--stuck", metavar="PLANT", help="add the fault that a plant stays as it is")
    fault("--spurious", nargs=2, metavar=("PLANT", "EVENT"), help="add the fault that a sensor reports a false event")
    add = edits.add_argument
    add("--in", dest="states", action="append", metavar="STATE", help="where that fault can occur; repeatable")
    add("--accept", action="append", default=[], metavar="EVENT", help="a command that the stuck plant takes in vain")
    add("--remove-unreachable", action="store_true", help="drop the states that cannot be reached")
    add("--merge-equivalent", action="store_true", help="merge the states that behave alike")


def run(options: Namespace) -> Exit:
    extension = outputs.extension(options.output)
    known = (*outputs.MODELS, *outputs.PICTURES, *outputs.REPORTS, *CODE_EXTENSIONS)
    outputs.require_output(options, known, may_be_input=extension in outputs.MODELS)
    project = with_question(_with_fault(read_model(options, to_analyse=False), options), options)
    if options.remove_unreachable:
        project = remove_unreachable(project)
    if options.merge_equivalent:
        project = merge_equivalent(project)
    chosen = None if options.only is None else _named(project, options.only)
    if isinstance(chosen, Observer):
        project = observer_project(project, chosen)
    elif isinstance(chosen, Plant):
        project = replace(project, plants=(replace(chosen, included=True),), observers=())
    chosen = chosen or _exported_observer(project, options)
    if extension in outputs.REPORTS:
        drawing.write_report(project, None, options)
    elif extension in CODE_EXTENSIONS:
        outputs.write_code(project, sole_observer(project, "--only"), options)
    elif extension in outputs.PICTURES and (extension not in outputs.MODELS or isinstance(chosen, Observer)):
        protect_inputs(options.output, options.files)
        drawn = [chosen] if chosen else _plants_to_draw(project, options)
        drawing.write_figure([(diagram_of(project, automaton), None) for automaton in drawn], options)
    else:
        outputs.write_model(project, options)
    answer(options, {"written": options.output}, [])
    return Exit.YES


def _with_fault(project: Project, options: Namespace) -> Project:
    if options.accept and options.stuck is None:
        raise DesguiError("--accept goes with --stuck.")
    if options.stuck is None and options.spurious is None:
        if options.states:
            raise DesguiError("--in goes with --stuck or --spurious.")
        return project
    plant = project.plant(options.stuck if options.spurious is None else options.spurious[0])
    states = options.states and known_names(options.states, plant.state_named, "state")
    if options.spurious is not None:
        return add_spurious_fault(project, plant.name, options.spurious[1], states)
    return add_stuck_fault(project, plant.name, states or plant.state_named, event_names(options.accept, project))


def _named(project: Project, name: str) -> Automaton:
    for automaton in project.automata:
        if automaton.name == name:
            return automaton
    raise ModelError(f"There is no plant or observer “{name}”. There are: {listed(a.name for a in project.automata)}.")


def _exported_observer(project: Project, options: Namespace) -> Observer | None:
    exported = not project.plants or all(outputs.extension(file) == ".json" for file in options.files)
    return project.observers[0] if exported and project.observers and not options.components else None


def _plants_to_draw(project: Project, options: Namespace) -> list[Automaton]:
    plants = project.included_plants or project.plants
    if len(plants) == 1 or (plants and options.components):
        return list(plants)
    if plants:
        warn(f"Drawing the product of {listed((plant.name for plant in plants), 6)}. {_OTHER_WAYS}")
    require_drawable("The product", analyse(options, system_size, project).states)
    return [analyse(options, compose, project)]
