"""How a command answers: JSON for a script, or lines for a person."""

import json
from argparse import Namespace
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from desgui.analysis.core.runs import Run
from desgui.cli.console import say


def answer(options: Namespace, data: Mapping[str, Any], lines: Iterable[str]) -> None:
    text = json.dumps(data, default=_plain) if options.json else "\n".join(filter(None, lines))
    if text:
        say(text)


def _plain(value: Fraction | Run | frozenset[str]) -> Any:
    if isinstance(value, Run):
        prefix, cycle = ([{"event": s.event, "to": s.to.name} for s in part] for part in (value.prefix, value.cycle))
        return {"start": value.start.name, "prefix": prefix, "cycle": cycle}
    return str(value) if isinstance(value, Fraction) else sorted(value)
