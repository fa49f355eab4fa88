"""What the most permissive observer says to a user who switches the sensors by hand."""

from collections.abc import Sequence
from typing import NamedTuple

from desgui.analysis.core.runs import Run, Step, Witness
from desgui.analysis.games.permissive import History, PermissiveObserver, Postponement
from desgui.explain.clocks import deadline_text
from desgui.model import Project
from desgui.model.names import listed, set_text, word_text

_MOST_EVENTS_QUOTED = 12


class Advice(NamedTuple):
    safe: bool | None
    """None if that is not known."""
    text: str
    choices: tuple[frozenset[str], ...] = ()
    """The minimal safe sets, cheapest first."""
    counterexample: tuple[str, Witness] | None = None
    """A fault type and two runs that defeat the set. If it is safe, they defeat going on like this for ever."""

    @property
    def postponing(self) -> bool:
        return bool(self.safe and self.counterexample)


def advise(project: Project, permissive: PermissiveObserver, history: History, watch: frozenset[str]) -> Advice:
    """Whether watching `watch` after `history` still catches every fault in time."""
    decision, in_time = permissive.after(history), deadline_text(project, permissive.k)
    choices = tuple(wait.watch for wait in permissive.minimal_choices(decision)) if decision.winning else ()
    if any(choice <= watch for choice in choices):
        put_off = permissive.postponement(history) if permissive.k is None else None
        if put_off and put_off.sensors.isdisjoint(watch):
            return Advice(True, _warning(put_off), choices, (put_off.fault_type, put_off.witness))
        return Advice(True, f"Safe: every fault can still be caught {in_time}.", choices)
    if not permissive.exists:
        text = f"No observer catches every fault {in_time}." + ("" if permissive.k is None else " Raise k.")
    elif not decision.winning:
        text = "An earlier choice was not safe. Step back to change it."
    elif not watch:
        text = "It is not safe to watch nothing."
    else:
        text = f"{set_text(watch) if len(watch) < 5 else 'This set'} is not safe."
    counterexample = permissive.counterexample(history, watch)
    if counterexample is not None:
        _, witness = counterexample
        text += f" {look_alike_text(witness)}"
    return Advice(False, text, choices, counterexample)


def look_alike_text(witness: Witness) -> str:
    return f"The faulty run {_word(witness.faulty)} looks like the fault-free run {_word(witness.normal)}."


def _warning(put_off: Postponement) -> str:
    sensors = listed(sorted(put_off.sensors), 5) if put_off.sensors else "the decisive sensor"
    return (
        f"You keep putting off {sensors}, and know no more than you did before. "
        f"Each choice was safe, but if you go on like this, {put_off.fault_type} is never caught."
    )


def _word(run: Run) -> str:
    parts = [_cut(run.prefix), f"({_cut(run.cycle)})…" if run.cycle else ""]
    return f"⟨{' '.join(filter(None, parts))}⟩" if any(parts) else "in which nothing has happened yet"


def _cut(steps: Sequence[Step]) -> str:
    word = word_text(step.event for step in steps[-_MOST_EVENTS_QUOTED:])
    return f"… {word}" if len(steps) > _MOST_EVENTS_QUOTED else word
