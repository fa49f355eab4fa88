"""The report: one HTML file with the plant, the verdicts, the witnesses and the observer."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from desgui.analysis.diagnosis.cost import Cost
from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import terms, wording
from desgui.explain.drawable import is_drawable
from desgui.explain.overlays.witness import reason, witness_overlays
from desgui.explain.runs_table import runs_table
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.explain.synthesis_facts import synthesis_facts
from desgui.layout import lay_out
from desgui.model import Automaton, EventKind, Observer, Project
from desgui.model.diagram import Diagram, diagram_of
from desgui.model.names import counted, listed
from desgui.model.overlay import Overlay
from desgui.version import __version__

Picture = Callable[[Diagram, Overlay | None], str]
"""Draws a diagram as SVG text."""

_MOST_ROWS = 1000
_RUN_COLOURS = "#b34d00", "#0072b2"
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 54em; margin: 2em auto;
  padding: 0 1em; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #c9ced6; margin-top: 1.8em }
table { border-collapse: collapse; margin: 1em 0 }
table.runs { width: auto; min-width: 60% }
th, td { padding: .2em .8em; border-bottom: 1px solid #e1e4e8; vertical-align: top; overflow-wrap: break-word }
th:not([align]) { text-align: left }
figure { margin: 1em 0; break-inside: avoid }
img { max-width: 100% }
figcaption, .aside { color: #656d78 }
p, td { white-space: pre-line }
.yes, .no, .open { font-weight: bold; font-size: 1.1em }
.yes { color: #00795a }
.no { color: #bf3f00 }
"""


class Appraisal(NamedTuple):
    """The answers for a drawn observer or a fixed set."""

    subject: Subject
    diagnosis: Diagnosis
    cost: Cost


def html_report(
    project: Project,
    diagnosis: Diagnosis,
    synthesis: Synthesis | None,
    picture: Picture,
    *,
    appraisal: Appraisal | None = None,
) -> str:
    """`diagnosis` is the one with every sensor on. The page has no scripts and refers to no other file."""
    report = _Report(project, picture)
    title = f"Fault diagnosis of {listed((plant.name for plant in project.included_plants), 4)}"
    parts = [
        _tag("h1", title),
        _tag("p", project.note, "aside"),
        *report.system(),
        *report.verdicts(EVERY_SENSOR, diagnosis),
        *(report.appraisal(appraisal) if appraisal else ()),
        *(report.synthesis(synthesis) if synthesis else ()),
        _tag("p", f"Made with desgui {__version__}.", "aside"),
    ]
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"{_tag('title', title)}<style>{_STYLE}</style>"
    body = "\n".join(filter(None, parts))
    return f'<!DOCTYPE html>\n<html lang="en">\n<head>{head}</head>\n<body>\n{body}\n</body>\n</html>\n'


class _Report:
    def __init__(self, project: Project, picture: Picture) -> None:
        self._project = project
        self._picture = picture
        self._laid_out: dict[str, Diagram] = {}

    def system(self) -> Iterator[str]:
        plants = self._project.included_plants
        yield _tag("h2", "The plant")
        if len(plants) > 1:
            yield _tag("p", f"These {len(plants)} components run in parallel and take their shared events together.")
        for plant in plants:
            yield self._figure(plant)
        rows = [
            (e.name, e.kind.value, str(e.cost) if e.kind is EventKind.OBSERVABLE else "", e.type_name or "")
            for e in self._project.events
        ]
        yield _table(("Event", "Kind", "Cost of its sensor", "Fault type"), rows)

    def verdicts(self, subject: Subject, diagnosis: Diagnosis) -> Iterator[str]:
        yield _tag("h2", f"With {subject.text}")
        yield _tag("p", wording.verdict(diagnosis), "yes" if diagnosis.diagnosable else "no")
        yield _tag("p", terms.DELAY, "aside")
        if diagnosis.deadlocks:
            yield _tag("p", wording.deadlock_note(diagnosis.deadlocks), "aside")
        for name, found in diagnosis.fault_types.items():
            yield _tag("h3", f"Fault type {name}: {wording.verdict(found, diagnosis.k)}")
            if found.witness is not None:
                yield _tag("p", reason(self._project, name, found))
                yield runs_table(found.witness, name, _RUN_COLOURS, _MOST_ROWS)
                overlays = witness_overlays(self._project, name, found.witness)
                for plant in self._project.included_plants:
                    if overlays[plant.key].edges and _can_draw(plant):
                        yield self._figure(plant, overlays[plant.key])

    def appraisal(self, appraisal: Appraisal) -> Iterator[str]:
        subject, diagnosis, cost = appraisal
        yield from self.verdicts(subject, diagnosis)
        yield _tag("h3", wording.cost_summary(cost))
        yield _tag("p", f"On the costliest cycle: {wording.cycle_sum(cost)}")
        yield _tag("p", f"{terms.MEAN_COST} {terms.PEAK_COST}", "aside")
        if subject.observer is not None:
            yield from self._observer(subject.observer)

    def synthesis(self, synthesis: Synthesis) -> Iterator[str]:
        yield _tag("h2", f"Synthesis for a delay of {counted(synthesis.k, 'step')}")
        tone = "yes" if synthesis.optimal else "open" if synthesis.exists else "no"
        yield _tag("p", wording.synthesis_headline(synthesis), tone)
        yield _tag("p", "\n".join(synthesis_facts(synthesis)))
        if synthesis.observer is not None:
            figures = synthesis.mean_cost, synthesis.peak_cost, synthesis.lower_bound
            heads = "Mean cost", "Peak cost", f"Lower bound on the {synthesis.objective} cost"
            yield _table(heads, [map(wording.amount, figures)])
            yield _tag("p", f"{terms.MEAN_COST} {terms.PEAK_COST} {terms.BOUND}", "aside")
            yield from self._observer(synthesis.observer)

    def _observer(self, observer: Observer) -> Iterator[str]:
        yield self._figure(observer)
        moves: dict[str, list[str]] = {}
        for source, event, target in observer.transitions:
            moves.setdefault(source, []).append(f"{event} → {target}")
        rows = [
            (
                state.name + (" (initial)" if state.initial else ""),
                ", ".join(sorted(state.watch)) or "none",
                str(sum(self._project.event_named[name].cost for name in state.watch)),
                ", ".join(sorted(state.alarm)),
                "\n".join(moves.get(state.name, ())),
            )
            for state in observer.states
        ]
        yield _table(("State", "Sensors on", "Cost per step", "Alarm", "On seeing"), rows)

    def _figure(self, automaton: Automaton, overlay: Overlay | None = None) -> str:
        size = f"{counted(len(automaton.states), 'state')}, {counted(len(automaton.transitions), 'transition')}"
        caption = automaton.name if overlay else f"{automaton.name}: {size}"
        if not _can_draw(automaton):
            return _tag("p", f"{caption}. It is too large to draw.")
        if automaton.key not in self._laid_out:
            self._laid_out[automaton.key] = lay_out(diagram_of(self._project, automaton), only_missing=True)
        svg = b64encode(self._picture(self._laid_out[automaton.key], overlay).encode()).decode()
        image = f'<img alt="{escape(caption)}" src="data:image/svg+xml;base64,{svg}">'
        return f"<figure>{image}{_tag('figcaption', caption)}</figure>"


def _can_draw(automaton: Automaton) -> bool:
    return is_drawable(len(automaton.states), len(automaton.transitions))


def _tag(name: str, text: str, style: str = "") -> str:
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>" if text else ""


def _table(heads: Iterable[str], rows: Sequence[Iterable[str]]) -> str:
    lines = ["".join(f"<th>{head}</th>" for head in heads)]
    lines += ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
    return "<table>" + "\n".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
