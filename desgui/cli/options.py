"""The options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from desgui.model import DesguiError, ModelError
from desgui.model.events import parse_cost

T = TypeVar("T")


def add_common_options(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    model = parser.add_argument_group("changes to the model (each may be repeated)")
    repeatable = partial(model.add_argument, action="append", default=[])
    repeatable("--fault", metavar="EVENT[=TYPE]", help="make an event a fault")
    repeatable("--miss", metavar="EVENT[=TYPE]", help="add the fault that an event happens but is not seen")
    repeatable("--hide", metavar="EVENT", help="make an event unobservable")
    repeatable("--observe", metavar="EVENT", help="give an unobservable event a sensor")
    repeatable("--type", metavar="TYPE", help="diagnose only these fault types")
    model.add_argument("--local", action="store_true", help="count only the steps of the plants that can fail")
    repeatable("--ignore", metavar="EVENT", help="do not count an event's steps")
    repeatable("--initial", metavar="STATE", help="start its plant there instead")
    model.add_argument("--as-read", action="store_true", help="accept a doubtful reading of a file")
    limit = parser.add_argument_group("limits").add_argument
    limit("--time-limit", type=_seconds, metavar="S", help="stop after S seconds")
    limit("--max-memory", type=whole, metavar="MB", help="stay below this (default: 3/4 of the machine's memory)")
    limit("--max-states", type=whole, metavar="N", help="stop when an automaton or game has more states")


def add_delay(parser: ArgumentParser, *, required: bool = False) -> None:
    meaning = "the most steps from a fault to its detection" + ("" if required else " (default: any finite number)")
    parser.add_argument("-k", type=whole, required=required, help=meaning)


def add_advice(parser: ArgumentParser) -> None:
    meaning = "after a “no”, search for the ways out for as long as it takes, and give them with --json too"
    parser.add_argument("--advice", action="store_true", help=meaning)


def add_subject(parser: ArgumentParser, *, required: bool = False) -> None:
    group = parser.add_mutually_exclusive_group(required=required)
    group.add_argument("--observer", metavar="O", help="an observer of the project, or the path of an exported one")
    group.add_argument("--sensors", nargs="*", action="extend", metavar="E", help="keep just these sensors on")


def whole(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"“{text}” is not a whole number, 0 or more")
    return int(text)


def parsed_by(parse: Callable[[str], T]) -> Callable[[str], T]:
    """The type of an option, from one of our own parsers."""

    def convert(text: str) -> T:
        try:
            return parse(text)
        except DesguiError as error:
            raise ArgumentTypeError(str(error).rstrip(".")) from None

    return convert


def _seconds(text: str) -> float:
    try:
        return float(parse_cost(text))
    except ModelError:
        raise ArgumentTypeError(f"“{text}” is not a number of seconds") from None
