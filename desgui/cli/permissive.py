"""The `permissive` command."""

import json
from argparse import Namespace
from typing import Any

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.games.permissive import Decision, History, PermissiveObserver, Wait
from desgui.cli import drawing
from desgui.cli.answer import Exit, answer, yes_if
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.progress_bar import ProgressBar
from desgui.explain.diagrams.game import shown_outcomes
from desgui.explain.diagrams.structures import draw_permissive
from desgui.formats.common.files import write_atomically
from desgui.model import FormatError
from desgui.model.names import counted, joined_name, set_text


def permissive(options: Namespace) -> Exit:
    drawing.require_output(options.output, (".json", *drawing.PICTURES))
    history = _history(options.history or "[]")
    project, limits = project_of(options), limits_of(options)
    with ProgressBar() as bar:
        game = PermissiveObserver(project, options.k, limits=limits, progress=bar)
        node = game.after(history)
        choices = [wait.watch for wait in game.minimal_choices(node)] if node.winning else []
        if options.output is not None and drawing.extension(options.output) == ".json":
            write_atomically(options.output, _structure_text(game).encode())
        elif options.output is not None:
            picture = draw_permissive(project, options.k, limits=limits, progress=bar)
            drawing.write_picture(picture.diagram, picture.overlay, options.output)
    deadline = f"every fault within {counted(options.k, 'step')}"
    if node.winning:
        lines = [f"To detect {deadline}, watch one of these sets, or more:", *(f"  {set_text(c)}" for c in choices)]
    else:
        lines = [f"{'After this history, no' if game.exists else 'No'} observer detects {deadline}."]
    lines += [f"Alarm: {name} is certain." for name in sorted(node.alarms)]
    answer(options, {"exists": game.exists, "choices": choices, "winning": node.winning, "alarms": node.alarms}, lines)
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
    return f'{{"format": "desgui-permissive", "version": 1, "k": {game.k}, "nodes": [\n{body}\n]}}\n'
