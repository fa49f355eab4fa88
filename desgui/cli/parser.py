"""The list of commands, and reading a command line."""

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from desgui.analysis.core.meter import Meter
from desgui.cli.console import Exit, say
from desgui.cli.editor import open_editor
from desgui.cli.options import add_common_options
from desgui.model import Limits
from desgui.version import __version__


class _Command(NamedTuple):
    summary: str
    example: str


_COMMANDS = {
    "info": _Command("List the plants, events and observers.", "plant.gen"),
    "check": _Command("Can the faults be detected, and how soon?", "plant.fsm --fault f -k 3"),
    "cost": _Command("What does an observer cost?", "plant.desgui --observer observer.json"),
    "permissive": _Command("Which sets of sensors are safe to watch?", "plant.desgui -k 2"),
    "synthesize": _Command("Find the cheapest observer.", "plant.desgui -k 2 -o observer.json"),
    "sensors": _Command("Find the cheapest fixed set of sensors, or those to add.", "plant.desgui -k 2"),
    "tradeoff": _Command("Chart cost against delay.", "plant.desgui --max-k 6 -o chart.svg"),
    "diagnose": _Command("Raise the alarms for a log of events.", "plant.desgui --log events.csv"),
    "convert": _Command("Write a model in another format, as a picture or as code.", "plant.wmod plant.svg"),
}
"""Each is a module in `commands/`, loaded only when it runs."""

_EXITS = "exit status: 0 yes or done, 1 no, 2 bad input or usage, 3 a limit came before any answer, 4 a failure"


class _Parser(ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str, usage: str | None = None) -> None:
        formatter = RawDescriptionHelpFormatter
        super().__init__(prog, usage, description, epilog, formatter_class=formatter, allow_abbrev=False)

    def print_help(self, file: Any = None) -> None:
        say(self.format_help().rstrip())

    def error(self, message: str) -> NoReturn:
        if "required: FILE" in message and "--sensors" in self.format_help():
            message += " (before --sensors, which takes every name that follows it)"
        self.exit(Exit.BAD_INPUT, f"{self.prog}: {message}. See “{self.prog} --help”.\n")


def parse(arguments: Sequence[str]) -> Namespace:
    """`run` of the result carries the command out, and its `meter` holds the limits of the whole command."""
    if not arguments or arguments[0] not in _COMMANDS:
        return _parse_editor(arguments)
    name = arguments[0]
    summary, example = _COMMANDS[name]
    command = import_module(f"desgui.cli.commands.{name}")
    parser = _Parser(f"desgui {name}", summary, f"example:\n  desgui {name} {example}\n\n{_EXITS}")
    parser.add_argument("files", nargs="+", metavar="FILE", help="models in any supported format, merged")
    command.add_options(parser)
    add_common_options(parser)
    options = parser.parse_intermixed_args(arguments[1:])
    options.run = command.run
    options.meter = Meter(Limits(seconds=options.time_limit, memory_mb=options.max_memory, states=options.max_states))
    return options


def _parse_editor(arguments: Sequence[str]) -> Namespace:
    commands = "\n".join(f"  {name:12}{command.summary}" for name, command in _COMMANDS.items())
    examples = "\n".join(f"  desgui {name} {_COMMANDS[name].example}" for name in ("check", "synthesize", "convert"))
    parser = _Parser(
        "desgui",
        "Fault diagnosis of discrete event systems with dynamic observers.\nWithout a command, the editor opens.",
        f"commands (each has --help, and none needs a display):\n{commands}\n\n"
        f"examples:\n  desgui --example paper\n{examples}\n\n{_EXITS}",
        "desgui [FILE ...]\n       desgui COMMAND FILE ... [OPTIONS]",
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="models to open in the editor")
    parser.add_argument("--example", metavar="NAME", help="open an example, such as “paper”")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    parser.set_defaults(run=open_editor)
    first = Path(arguments[0] if arguments else ".")
    if not first.exists() and not first.suffix and not first.name.startswith("-"):
        parser.error(f"“{first}” is neither a file nor one of the commands {', '.join(_COMMANDS)}")
    options = parser.parse_args(arguments)
    if options.version:
        say(f"desgui {__version__}")
        parser.exit()
    return options
