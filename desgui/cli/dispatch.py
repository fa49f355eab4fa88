"""Carrying a command line out, and turning our own errors into a message and a status."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from desgui.cli.console import Exit, warn
from desgui.cli.parser import parse
from desgui.model import DesguiError, LimitReached, ModelError
from desgui.model.names import listed


def dispatch(arguments: Sequence[str]) -> int:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    options = parse(arguments)
    try:
        return int(options.run(options))
    except LimitReached as error:
        limit = str(error)
    except MemoryError:
        limit = "The machine ran out of memory."
    except DesguiError as error:
        place = f"{listed(options.files, 3)}: " if isinstance(error, ModelError) and options.files else ""
        warn(f"{place}{error}")
        return Exit.BAD_INPUT
    return _no_answer(options, limit)


def _no_answer(options: Namespace, limit: str) -> Exit:
    warn(f"limit reached before any answer. {limit}")
    if getattr(options, "json", False):
        from desgui.cli.answer import answer  # It loads the analyses, which --help does not need.

        undecided = {} if getattr(options, "max_cost", None) is None else {"within_budget": None}
        answer(options, {"limit": limit, **undecided}, [])
    return Exit.LIMIT
