"""The two runs of a witness as a table, in the plain HTML that both browsers and Qt's labels show."""

import re
from html import escape

from desgui.analysis.core.runs import Witness
from desgui.explain.overlays.witness import NumberedStep, Row, aligned
from desgui.model.names import counted

_SHADE = "rgba(128, 128, 128, 0.16)"
"""Translucent, so that it suits both themes."""
_SHORT_STEP = 12
_BREAK_AFTER = re.compile(r"[^\s|]{14}(?=[^\s|]{3})|\|")


def runs_table(
    witness: Witness, fault_type: str, colours: tuple[str, str], most_rows: int, *, narrow: bool = False
) -> str:
    """`colours` are those of the faulty and the fault-free run. A longer table loses its middle.

    A `narrow` table leaves out the states if their names are long."""
    rows = aligned(witness)
    steps = (step for row in rows for step in (row.faulty, row.normal) if step)
    brief = narrow and any(len(step.text) > _SHORT_STEP for step in steps)
    lines = []
    for index, row in enumerate(rows):
        if row.repeating and (index == 0 or not rows[index - 1].repeating):
            lines.append(_across("then, repeating for ever:"))
        lines.append(_row(row, colours, brief))
    if len(lines) > most_rows:
        half = most_rows // 2
        lines[half:-half] = [_across(f"… {counted(len(lines) - 2 * half, 'more row')} …")]
    if not brief:
        faulty, normal = (f"from {_text(run.start.name)}" for run in (witness.faulty, witness.normal))
        lines.insert(0, _line(faulty, "", normal, False))
    name = _text(fault_type)
    head = (
        f'<tr><th align="left" style="color:{colours[0]}">With {name}</th><th align="center">Seen</th>'
        f'<th align="right" style="color:{colours[1]}">Without {name}</th></tr>'
    )
    return f'<table class="runs" width="100%" cellspacing="0" cellpadding="2">{head}{"".join(lines)}</table>'


def _row(row: Row, colours: tuple[str, str], brief: bool) -> str:
    def cell(step: NumberedStep | None, colour: str) -> str:
        if step is None:
            return ""
        words = step.text if not brief else step.event_text if row.seen is None else ""
        return f'<b style="color:{colour}">{step.number}</b> {_text(words)}'

    seen = "" if row.seen is None else f"<b>{_text(row.seen)}</b>"
    return _line(cell(row.faulty, colours[0]), seen, cell(row.normal, colours[1]), row.seen is not None)


def _line(left: str, middle: str, right: str, shaded: bool) -> str:
    cell = f'td style="background-color:{_SHADE}"' if shaded else "td"
    return f'<tr><{cell}>{left}</td><{cell} align="center">{middle}</td><{cell} align="right">{right}</td></tr>'


def _across(text: str) -> str:
    return f'<tr><td colspan="3" align="center"><i>{text}</i></td></tr>'


def _text(text: str) -> str:
    """A long name may wrap, and so may that of a composed state between its parts."""
    return escape(_BREAK_AFTER.sub("\\g<0>\N{ZERO WIDTH SPACE}", text))
