"""How a command answers: JSON for a script, or lines for a person."""

import json
from argparse import Namespace
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from desgui.analysis.core.runs import Run, Witness
from desgui.cli.console import say
from desgui.explain.wording import run_text


def answer(options: Namespace, data: Mapping[str, Any], lines: Iterable[str]) -> None:
    text = json.dumps(data, default=_plain) if options.json else "\n".join(filter(None, lines))
    if text:
        say(text)


def witness_data(witness: Witness | None) -> dict[str, Run] | None:
    return None if witness is None else {"faulty": witness.faulty, "normal": witness.normal}


def runs_lines(witness: Witness) -> list[str]:
    return [f"    faulty:     {run_text(witness.faulty)}", f"    fault-free: {run_text(witness.normal)}"]


def option_words(option: str, value: str) -> list[str]:
    """As it must be typed, even if the value looks like an option."""
    return [f"{option}={value}"] if value.startswith("-") else [option, value]


def _plain(value: Fraction | Run | frozenset[str]) -> Any:
    if isinstance(value, Run):
        prefix, cycle = ([{"event": s.event, "to": s.to.name} for s in part] for part in (value.prefix, value.cycle))
        return {"start": value.start.name, "prefix": prefix, "cycle": cycle}
    return str(value) if isinstance(value, Fraction) else sorted(value)
