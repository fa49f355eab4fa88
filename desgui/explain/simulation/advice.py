"""What the most permissive observer says to a user who switches the sensors by hand."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.games.permissive import History, PermissiveObserver
from desgui.explain.simulation.frames import Frame
from desgui.explain.simulation.narration import event_text
from desgui.model.names import counted, set_text

_MOST_EVENTS_QUOTED = 12


class Advice(NamedTuple):
    safe: bool | None
    """None if that is not known."""
    text: str
    choices: tuple[frozenset[str], ...] = ()
    """The minimal safe sets, cheapest first."""
    counterexample: tuple[str, Witness] | None = None


def history_of(frames: Sequence[Frame]) -> History:
    return [(before.watch, frame.event) for before, frame in pairwise(frames) if frame.seen and frame.event]


def advise(permissive: PermissiveObserver, history: History, watch: frozenset[str]) -> Advice:
    """Whether watching `watch` after `history` still catches every fault in time."""
    decision, within = permissive.after(history), f"within {counted(permissive.k, 'step')}"
    choices = tuple(wait.watch for wait in permissive.minimal_choices(decision)) if decision.winning else ()
    if any(choice <= watch for choice in choices):
        return Advice(True, f"Safe: every fault can still be caught {within}.", choices)
    if not permissive.exists:
        text = f"No observer catches every fault {within}. Raise k."
    elif not decision.winning:
        text = "An earlier choice was not safe. Step back to change it."
    else:
        text = f"{set_text(watch) if len(watch) < 5 else 'This set'} is not safe."
    counterexample = permissive.counterexample(history, watch)
    if counterexample is not None:
        _, witness = counterexample
        text += f" The faulty run {_word(witness.faulty)} looks like the fault-free run {_word(witness.normal)}."
    return Advice(False, text, choices, counterexample)


def _word(run: Run) -> str:
    events = [event_text(step.event) for step in run.prefix]
    if run.cycle:
        events.append(f"({_cut([event_text(step.event) for step in run.cycle])})…")
    return f"“{_cut(events)}”" if events else "in which nothing has happened yet"


def _cut(events: Sequence[str]) -> str:
    return " ".join(events if len(events) <= _MOST_EVENTS_QUOTED else ["…", *events[-_MOST_EVENTS_QUOTED:]])
