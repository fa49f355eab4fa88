"""What programs can rely on: names, signatures, commands, options and JSON keys.

`python -m tests.release.surface > tests/release/surfaces/VERSION.json` records a release.
"""

import dataclasses
import inspect
import io
import json
import re
import tempfile
import typing
from contextlib import redirect_stderr, redirect_stdout, suppress
from enum import Enum
from importlib import import_module
from pathlib import Path

import desgui
from desgui.cli import main

PLANT = str(Path(__file__).parents[1] / "cases" / "two-sensors.desgui")
DOCUMENTED_PATHS = ("desgui.formats.graphs.to_networkx", "desgui.formats.graphs.from_networkx", "desgui.layout.lay_out")
QUESTIONS = (
    "info",
    "check",
    "check --sensors a",
    "cost --sensors a",
    "permissive -k 2",
    "synthesize -k 2 --max-cost 1",
    "synthesize -k 2 --max-states 1",
    "sensors",
    "tradeoff --max-k 1",
    "diagnose --log LOG",
)


def parameters(function):
    """For each parameter: its position, if it can be given by one, and its default."""
    described = {}
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        required = parameter.default is parameter.empty and "VAR_" not in parameter.kind.name
        described[parameter.name] = {
            "position": None if parameter.kind is parameter.KEYWORD_ONLY else position,
            "default": "required" if required else repr(parameter.default),
        }
    return described


def _own_classes(annotation):
    if inspect.isclass(annotation) and annotation.__module__.startswith("desgui"):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _own_classes(argument)


def _returned(thing):
    """The classes that a caller gets to hold without naming them."""
    with suppress(TypeError, NameError):
        for name, annotation in typing.get_type_hints(thing).items():
            if not name.startswith("_"):
                yield from _own_classes(annotation)


def _describe(thing, reached, *, exported):
    if not callable(thing):
        return {}
    reached += _returned(thing)
    if not inspect.isclass(thing):
        return {"parameters": parameters(thing)}
    fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    members = {name: {} for name in fields if not name.startswith("_")}
    for owner in thing.__mro__:
        for name, member in vars(owner).items() if owner.__module__.startswith("desgui") else ():
            if not name.startswith("_"):
                reached += _returned(getattr(member, "fget", member))
                members[name] = {"parameters": parameters(member)} if inspect.isfunction(member) else {}
    described = {"members": members, "bases": {base.__name__: {} for base in thing.__mro__[1:]}}
    if issubclass(thing, tuple):
        described["length"] = len(thing._fields)
    if exported and not issubclass(thing, Enum):
        with suppress(ValueError):
            described["parameters"] = parameters(thing)
    return described


def python_surface():
    things = {name: getattr(desgui, name) for name in desgui.__all__}
    for path in DOCUMENTED_PATHS:
        module, _, name = path.rpartition(".")
        things[path] = getattr(import_module(module), name)
    reached = []
    surface = {name: _describe(thing, reached, exported=True) for name, thing in things.items()}
    for found in reached:
        if found.__name__ not in surface:
            surface[found.__name__] = _describe(found, reached, exported=False)
    return surface


def _printed(*arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()), suppress(SystemExit):
        main(arguments)
    return out.getvalue()


def option_surface():
    commands = re.findall(r"^  ([a-z]+) +[A-Z]", _printed("--help"), re.MULTILINE)
    helps = {"": _printed("--help")} | {command: _printed(command, "--help") for command in commands}
    return {
        command: {option: {} for option in re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", text, re.MULTILINE)}
        for command, text in helps.items()
    }


def _keys(value):
    if isinstance(value, dict):
        return {key: _keys(item) for key, item in value.items()}
    merged = {}
    for item in value if isinstance(value, list) else ():
        merged |= _keys(item)
    return merged


def json_surface():
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.txt")
        log.write_text("a\nb\n")
        surface = {}
        for question in QUESTIONS:
            command, *options = (str(log) if word == "LOG" else word for word in question.split())
            surface[question] = _keys(json.loads(_printed(command, PLANT, "--json", *options)))
        return surface


SURFACES = {"python": python_surface, "options": option_surface, "json": json_surface}

if __name__ == "__main__":
    parts = []
    for kind, surface in SURFACES.items():
        rows = ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in surface().items())
        parts.append(f' "{kind}": {{\n{rows}\n }}')
    print("{\n" + ",\n".join(parts) + "\n}")
