"""`permissive`: the sets of sensors that are safe to watch."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.games.permissive import Decision, History, PermissiveObserver, Wait
from desgui.cli import drawing, outputs
from desgui.cli.advice import answer_no
from desgui.cli.answer import answer
from desgui.cli.console import Exit, yes_if
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.options import add_advice, add_delay
from desgui.cli.progress_bar import ProgressBar
from desgui.explain.clocks import clock_note, steps_text
from desgui.explain.diagrams.game import shown_outcomes
from desgui.explain.diagrams.permissive import permissive_drawing
from desgui.formats.common.files import write_atomically
from desgui.model import FormatError
from desgui.model.names import joined_name, set_text


def add_options(parser: ArgumentParser) -> None:
    add_delay(parser)
    parser.add_argument("--history", metavar="JSON", help='the past, as [{"watch": ["a"], "saw": "a"}, ...]')
    parser.add_argument("--losing", action="store_true", help="draw the losing nodes too")
    add_advice(parser)
    outputs.add_output(parser, "the whole structure as .json, or a picture")


def run(options: Namespace) -> Exit:
    outputs.require_output(options, (".json", *outputs.PICTURES))
    history = _history(options.history or "[]")
    project = project_of(options)
    with ProgressBar() as bar:
        game = PermissiveObserver(project, options.k, limits=limits_of(options), progress=bar)
        node = game.after(history)
        choices = [wait.watch for wait in game.minimal_choices(node)] if node.winning else []
        if options.output is not None and outputs.extension(options.output) == ".json":
            with outputs.replacing(options.output):
                write_atomically(options.output, _structure_text(game).encode())
        elif options.output is not None:
            picture = permissive_drawing(project, game, losing=options.losing)
            drawing.write_figure([(picture.diagram, picture.overlay)], options)
    goal = "every fault " + ("in the end" if options.k is None else f"within {steps_text(options.k, project)}")
    if node.winning:
        lines = [f"To detect {goal}, watch one of these sets, or more:", *(f"  {set_text(c)}" for c in choices)]
        if options.k is None and choices != [frozenset()]:
            lines.append("Each keeps detection possible, but the deciding sensor must not be put off for ever.")
    else:
        lines = [f"{'After this history, no' if game.exists else 'No'} observer detects {goal}."]
    lines += [*(f"Alarm: {name} is certain." for name in sorted(node.alarms)), clock_note(project)]
    data = {"exists": game.exists, "choices": choices, "winning": node.winning, "alarms": node.alarms}
    if not game.exists:
        return answer_no(options, data, lines, project, options.k)
    answer(options, data, lines)
    return yes_if(node.winning)


def _history(text: str) -> History:
    form = 'Write it as [{"watch": ["a"], "saw": "a"}, ...].'
    try:
        entries = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"This is not JSON ({error}). {form}", "--history") from None
    if not isinstance(entries, list):
        raise FormatError(f"This is not a list. {form}", "--history")
    history = []
    for number, entry in enumerate(entries, 1):
        match entry:
            case {"watch": [*watch], "saw": str(saw)} if all(isinstance(name, str) for name in watch):
                history.append((watch, saw))
            case _:
                raise FormatError(f"Step {number} needs a list “watch” and an event “saw”. {form}", "--history")
    return history


def _structure_text(game: PermissiveObserver) -> str:
    """One node a line; node 0 is the start."""
    structure = game.unfold()
    nodes: Numbering[Decision | Wait] = Numbering([game.start])
    lines = []
    for number, node in enumerate(nodes):
        record: dict[str, Any] = {"id": number, "winning": node.winning}
        if isinstance(node, Decision):
            choices = [nodes.add(wait) for wait in structure.get(node, ())]
            record |= {"kind": "choose", "alarm": sorted(node.alarms), "choices": choices}
            if game.k is None:
                record["makes_progress"] = node.makes_progress
        else:
            outcomes = {event: nodes.add(target) for event, target in shown_outcomes(node).items()}
            record |= {"kind": "wait", "watch": sorted(node.watch), "on": outcomes}
        record["knowledge"] = {
            name: {
                "normal": [joined_name(parts) for parts in known.normal],
                "faulty": {joined_name(parts): steps for parts, steps in known.faulty.items()},
            }
            for name, known in game.knowledge(node).items()
        }
        lines.append(json.dumps(record, ensure_ascii=False))
    body = ",\n".join(lines)
    return f'{{"format": "desgui-permissive", "version": 1, "k": {json.dumps(game.k)}, "nodes": [\n{body}\n]}}\n'
