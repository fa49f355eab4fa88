"""The two runs of a witness as a table, in the plain HTML that both browsers and Qt's labels show."""

import re

from desgui.analysis.core.runs import Witness
from desgui.explain.overlays.witness import COUNTED, NumberedStep, aligned
from desgui.model import Project
from desgui.model.names import counted
from desgui.model.typesetting import rich_text

_SHADE = "rgba(128, 128, 128, 0.16)"
"""Translucent, so that it suits both themes."""
_SHORT_STEP = 12
_LONG_STEP = 80
_BREAK_AFTER = re.compile(r"(?P<markup><[^>]*>|&[^;]*;)|[^\s|<&]{14}(?=[^\s|<&]{3})|\|")


def runs_table(
    project: Project,
    fault_type: str,
    witness: Witness,
    colours: tuple[str, str],
    most_rows: int,
    *,
    narrow: bool = False,
) -> str:
    """`colours` are those of the faulty and the fault-free run. A longer table loses its middle.

    A `narrow` table leaves out the states if their names are long. Any table does if they are very long."""
    rows = aligned(witness, mark_counted=not project.clock(fault_type).counts_every_step)
    steps = [step for row in rows for step in (row.faulty, row.normal) if step]
    brief = any(len(step.text) > (_SHORT_STEP if narrow else _LONG_STEP) for step in steps)

    def markup(text: str) -> str:
        """A long name may wrap, and so may that of a composed state between its parts."""
        return _BREAK_AFTER.sub(_with_break, rich_text(text, project.typeset))

    def cell(step: NumberedStep | None, seen: str | None, colour: str) -> str:
        if step is None:
            return ""
        words = step.event_text if brief else step.text
        if words == seen:
            words = ""
        return f'<b style="color:{colour}">{step.number}</b> {markup(words)}'

    lines = []
    for index, row in enumerate(rows):
        if row.repeating and (index == 0 or not rows[index - 1].repeating):
            lines.append(_across("then, repeating for ever:"))
        faulty, normal = cell(row.faulty, row.seen, colours[0]), cell(row.normal, row.seen, colours[1])
        lines.append(_line(faulty, f"<b>{markup(row.seen)}</b>" if row.seen else "", normal))
    if len(lines) > most_rows:
        half = most_rows // 2
        lines[half:-half] = [_across(f"… {counted(len(lines) - 2 * half, 'more row')} …")]
    if not brief:
        lines.insert(
            0, _line(f"from {markup(witness.faulty.start.name)}", "", f"from {markup(witness.normal.start.name)}")
        )
    if any(step.number.endswith(COUNTED) for step in steps):
        lines.append(_across(f"{COUNTED} counts towards the delay"))
    name = markup(fault_type)
    head = (
        f'<tr><th align="left" style="color:{colours[0]}">With {name}</th><th align="center">Seen</th>'
        f'<th align="right" style="color:{colours[1]}">Without {name}</th></tr>'
    )
    return f'<table class="runs" width="100%" cellspacing="0" cellpadding="2">{head}{"".join(lines)}</table>'


def _line(left: str, seen: str, right: str) -> str:
    cell = f'td style="background-color:{_SHADE}"' if seen else "td"
    return f'<tr><{cell}>{left}</td><{cell} align="center">{seen}</td><{cell} align="right">{right}</td></tr>'


def _across(text: str) -> str:
    return f'<tr><td colspan="3" align="center"><i>{text}</i></td></tr>'


def _with_break(found: re.Match[str]) -> str:
    return found[0] if found["markup"] else found[0] + "\N{ZERO WIDTH SPACE}"
