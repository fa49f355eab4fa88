"""The report: one HTML file with the plant, the verdicts, the witnesses and the observer."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import chain

from desgui.analysis.advice import advise
from desgui.analysis.diagnosis.alarms import check_alarms
from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import terms, wording
from desgui.explain.advice import ADVICE_SECONDS, advice_lines
from desgui.explain.alarms import alarm_lines, has_alarms
from desgui.explain.clocks import clock_note, steps_text
from desgui.explain.drawable import is_drawable
from desgui.explain.overlays.witness import reason, witness_overlays
from desgui.explain.runs_table import runs_table
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.explain.synthesis_facts import smaller_text, synthesis_facts
from desgui.layout import lay_out
from desgui.model import Automaton, LimitReached, Limits, Observer, ProgressHook, Project
from desgui.model.diagram import Diagram, diagram_of
from desgui.model.names import listed
from desgui.model.overlay import Overlay
from desgui.model.typesetting import rich_text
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
.yes, .no, .open { font-weight: bold; font-size: 1.1em }
.yes { color: #00795a }
.no { color: #bf3f00 }
"""


def html_report(
    project: Project,
    picture: Picture,
    *,
    subject: Subject = EVERY_SENSOR,
    k: int | None = None,
    synthesis: Synthesis | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> str:
    """The verdicts with every sensor on and with `subject`. The page has no scripts and needs no other file."""
    report = _Report(project, picture, limits or Limits(), progress)
    title = f"Fault diagnosis of {listed((plant.name for plant in project.included_plants), 4)}"
    parts = [
        report.tag("h1", title),
        report.tag("p", project.note, "aside"),
        *report.system(),
        *report.verdicts(EVERY_SENSOR, k),
        *(chain(report.verdicts(subject, k), report.costs(subject)) if subject != EVERY_SENSOR else ()),
        *(report.synthesis(synthesis) if synthesis else ()),
        report.tag("p", f"Made with desgui {__version__}.", "aside"),
    ]
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>{escape(title)}</title><style>{_STYLE}</style>"
    body = "\n".join(filter(None, parts))
    return f'<!DOCTYPE html>\n<html lang="en">\n<head>{head}</head>\n<body>\n{body}\n</body>\n</html>\n'


class _Report:
    def __init__(self, project: Project, picture: Picture, limits: Limits, progress: ProgressHook | None) -> None:
        self._project = project
        self._picture = picture
        self._limits = limits
        self._progress = progress
        self._laid_out: dict[str, Diagram] = {}

    def tag(self, name: str, text: str, style: str = "") -> str:
        attribute = f' class="{style}"' if style else ""
        return f"<{name}{attribute}>{rich_text(text, self._project.typeset)}</{name}>" if text else ""

    def system(self) -> Iterator[str]:
        plants = self._project.included_plants
        yield self.tag("h2", "The plant")
        if len(plants) > 1:
            yield self.tag(
                "p", f"These {len(plants)} components run in parallel and take their shared events together."
            )
        for plant in plants:
            yield self._figure(plant)
        rows = [
            (
                event.name,
                event.kind.value + (f", seen as {event.sensor}" if event.sensor not in (None, event.name) else ""),
                str(event.cost) if event.sensor == event.name else "",
                event.type_name or "",
            )
            for event in self._project.events
        ]
        yield self._table(("Event", "Kind", "Cost of its sensor", "Fault type"), rows)

    def verdicts(self, subject: Subject, k: int | None) -> Iterator[str]:
        project = self._project
        diagnosis = check(project, k=k, limits=self._limits, progress=self._progress, **subject.keywords)
        yield self.tag("h2", f"With {subject.text}")
        yield self.tag("p", wording.verdict(diagnosis, project=project), "yes" if diagnosis.diagnosable else "no")
        if not diagnosis.diagnosable:
            yield self._advice(subject, k)
        if subject.observer is not None and has_alarms(subject.observer):
            alarms = check_alarms(project, subject.observer, k, limits=self._limits, progress=self._progress)
            yield self.tag("p", "\n".join(alarm_lines(project, alarms)))
        for aside in terms.DELAY, clock_note(project), wording.size_note(diagnosis):
            yield self.tag("p", aside, "aside")
        for name, found in diagnosis.fault_types.items():
            yield self.tag("h3", f"Fault type {name}: {wording.verdict(found, k, project=project, fault_type=name)}")
            if found.witness is not None:
                yield self.tag("p", reason(project, name, found))
                yield runs_table(project, name, found.witness, _RUN_COLOURS, _MOST_ROWS)
                overlays = witness_overlays(project, name, found.witness)
                for plant in project.included_plants:
                    if overlays[plant.key].edges and _can_draw(plant):
                        yield self._figure(plant, overlays[plant.key])

    def costs(self, subject: Subject) -> Iterator[str]:
        cost = observer_cost(self._project, limits=self._limits, progress=self._progress, **subject.keywords)
        yield self.tag("h3", wording.cost_summary(cost))
        yield self.tag("p", "\n".join(wording.cost_facts(cost)))
        yield self.tag("p", f"{terms.MEAN_COST} {terms.PEAK_COST}", "aside")
        if subject.observer is not None:
            yield from self._observer(subject.observer)

    def synthesis(self, synthesis: Synthesis) -> Iterator[str]:
        project = self._project
        yield self.tag("h2", f"Synthesis for a delay of {steps_text(synthesis.k, project)}")
        tone = "yes" if synthesis.optimal else "open" if synthesis.exists else "no"
        yield self.tag("p", wording.synthesis_headline(synthesis, project), tone)
        yield self.tag("p", "\n".join([*synthesis_facts(synthesis, project), smaller_text(synthesis)]))
        if synthesis.observer is None:
            yield self._advice(EVERY_SENSOR, synthesis.k)
            return
        figures = wording.mean_amount(synthesis), *map(wording.amount, (synthesis.peak_cost, synthesis.lower_bound))
        yield self._table(("Mean cost", "Peak cost", f"Lower bound on the {synthesis.objective} cost"), [figures])
        yield self.tag("p", f"{terms.MEAN_COST} {terms.PEAK_COST} {terms.BOUND}", "aside")
        yield from self._observer(synthesis.observer)

    def _advice(self, subject: Subject, k: int | None) -> str:
        """The report does without it, should it take too long."""
        limits = replace(self._limits, seconds=self._limits.seconds or ADVICE_SECONDS)
        try:
            advice = advise(self._project, k, limits=limits, progress=self._progress, **subject.keywords)
        except LimitReached as error:
            return self.tag("p", f"The cause was not found. {error}", "aside")
        return self.tag("p", "\n".join(advice_lines(self._project, advice)))

    def _observer(self, observer: Observer) -> Iterator[str]:
        yield self._figure(observer)
        moves: dict[str, list[str]] = {}
        for source, event, target in observer.transitions:
            moves.setdefault(source, []).append(f"{event} → {target}")
        rows = [
            (
                state.name + (" (initial)" if state.initial else ""),
                listed(sorted(state.watch), None),
                str(sum(self._project.event_named[name].cost for name in state.watch)),
                listed(sorted(state.alarm), None, ""),
                "\n".join(moves.get(state.name, ())),
            )
            for state in observer.states
        ]
        yield self._table(("State", "Sensors on", "Cost per step", "Alarm", "On seeing"), rows)

    def _figure(self, automaton: Automaton, overlay: Overlay | None = None) -> str:
        caption = automaton.name if overlay else f"{automaton.name}: {wording.automaton_size(automaton)}"
        if not _can_draw(automaton):
            return self.tag("p", f"{caption}. It is too large to draw.")
        if automaton.key not in self._laid_out:
            self._laid_out[automaton.key] = lay_out(diagram_of(self._project, automaton), only_missing=True)
        svg = b64encode(self._picture(self._laid_out[automaton.key], overlay).encode()).decode()
        image = f'<img alt="{escape(caption)}" src="data:image/svg+xml;base64,{svg}">'
        return f"<figure>{image}{self.tag('figcaption', caption)}</figure>"

    def _table(self, heads: Iterable[str], rows: Sequence[Iterable[str]]) -> str:
        lines = ["".join(f"<th>{head}</th>" for head in heads)]
        lines += ["".join(self.tag("td", cell) or "<td></td>" for cell in row) for row in rows]
        return "<table>" + "\n".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _can_draw(automaton: Automaton) -> bool:
    return is_drawable(len(automaton.states), len(automaton.transitions))
