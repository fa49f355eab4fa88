"""`info`: what the files hold."""

from argparse import ArgumentParser, Namespace
from typing import Any

from desgui.analysis.diagnosis.engine import system_size
from desgui.cli.answer import answer
from desgui.cli.console import Exit
from desgui.cli.inputs import analyse, read_model, with_question
from desgui.explain.clocks import clock_note
from desgui.explain.wording import size_note
from desgui.model import Event, EventKind
from desgui.model.names import counted, list_item, listed

_MOST_EVENTS_SHOWN = 200


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--size", action="store_true", help="also count the system's reachable states and deadlocks")


def run(options: Namespace) -> Exit:
    project = with_question(read_model(options, to_analyse=False), options)
    plants = [
        {"name": p.name, "states": len(p.states), "transitions": len(set(p.transitions)), "included": p.included}
        for p in project.plants
    ]
    observers = [observer.name for observer in project.observers]
    lines = [
        f"Plant {plant.name}: {counted(len(plant.states), 'state')}, {counted(len(plant.transitions), 'transition')}"
        + ("" if plant.included else " (not part of the system)")
        for plant in project.plants
    ]
    for kind in EventKind:
        texts = [_event_text(event) for event in project.events if event.kind is kind]
        rest = f" and {len(texts) - _MOST_EVENTS_SHOWN} more" if len(texts) > _MOST_EVENTS_SHOWN else ""
        lines.append(f"{kind.capitalize()} events: {', '.join(texts[:_MOST_EVENTS_SHOWN]) or 'none'}{rest}")
    lines += [f"Observers: {listed(observers)}", clock_note(project)]
    clocks = map(project.clock, project.fault_types)
    data: dict[str, Any] = {
        "plants": plants,
        "events": list(map(_event_data, project.events)),
        "observers": observers,
        "fault_types": [{"name": clock.fault_type, "local": clock.local, "ignore": clock.ignore} for clock in clocks],
    }
    if options.size:
        size = analyse(options, system_size, project)
        data |= {"states": size.states, "deadlocks": size.deadlocks, "deadlock_count": size.deadlock_count}
        lines.append(size_note(size))
    answer(options, data, lines)
    return Exit.YES


def _event_text(event: Event) -> str:
    name = list_item(event.name)
    if event.sensor not in (None, event.name):
        return f"{name} (seen as {event.sensor})"
    if event.sensor is not None and event.cost != 1:
        return f"{name} (cost {event.cost})"
    return name if event.type_name in (None, event.name) else f"{name} (type {event.type_name})"


def _event_data(event: Event) -> dict[str, Any]:
    data: dict[str, Any] = {"name": event.name, "kind": event.kind}
    if event.kind is EventKind.FAULT:
        data["fault_type"] = event.type_name
    if event.kind is EventKind.OBSERVABLE:
        data["cost"] = event.cost
    if event.sensor not in (None, event.name):
        data["seen_as"] = event.sensor
    return data
