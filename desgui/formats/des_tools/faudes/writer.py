"""A plant as a generator, followed by its failure-type map, which we read back and libFAUDES passes over."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from html import escape

from desgui.formats.common.fitting import free_name, note_losses, with_fitting_names
from desgui.model import Event, EventKind, Project


def write(project: Project, notes: list[str]) -> bytes:
    note_losses(project, notes)
    title = re.sub(r'[^ -~]|"', "_", project.plants[0].name)
    project = with_fitting_names(replace(project, plants=(replace(project.plants[0], name="G"),)), notes, _symbol)
    (plant,) = project.plants
    events = [event for event in project.events if event.name in plant.events]
    silent = free_name("eps", project.event_named)
    if any(event is None for _, event, _ in plant.transitions):
        events.append(Event(silent, EventKind.UNOBSERVABLE))
        notes.append(f"This format has no ε, so it is written as the unobservable event “{silent}”.")
    word = cache(_word)
    lines = [
        f"<Generator>\n{word(title)}\n",
        _section("Alphabet", (f"{word(event.name)}{_option(event)}" for event in events)),
        _section("States", (word(state.name) for state in plant.states)),
        _section("TransRel", (f"{word(s)} {word(e or silent)} {word(t)}" for s, e, t in plant.transitions)),
        _section("InitStates", (word(state.name) for state in plant.states if state.initial)),
        _section("MarkedStates", (word(state.name) for state in plant.states if state.marked)),
        "</Generator>\n",
    ]
    if project.fault_types:
        lines.append(_section("FailureTypes", (_failure_type(project, name) for name in project.fault_types)))
        notes.append(
            "Faults are written as unobservable events, and their types as <FailureTypes> at the end of the file. "
            "desgui reads that back; for libFAUDES, copy it into a file of its own."
        )
    return "\n".join(lines).encode()


def _symbol(name: str) -> str:
    """libFAUDES takes only printable ASCII in a name, without spaces, " or #."""
    letters = "".join(letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return (
        re.sub(r"[^\x00-\x7f]", lambda match: f"u{ord(match[0]):04x}", re.sub(r'[\x00- "#\x7f]', "_", letters)) or "_"
    )


def _word(name: str) -> str:
    return f'"{escape(name, quote=False)}"'


def _option(event: Event) -> str:
    letters = ("C" if event.controllable else "") + ("" if event.kind is EventKind.OBSERVABLE else "o")
    return f" +{letters}+" if letters else ""


def _section(tag: str, lines: Iterable[str]) -> str:
    return "\n".join((f"<{tag}>", *lines, f"</{tag}>\n"))


def _failure_type(project: Project, name: str) -> str:
    faults = " ".join(_word(event.name) for event in project.events if event.type_name == name)
    return f"{_word(name)}\n<FailureEvents> {faults} </FailureEvents>\n<IndicatorEvents> </IndicatorEvents>"
