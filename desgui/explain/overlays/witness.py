"""A witness on the diagrams, and its two runs lined up over their common observation."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from desgui.analysis.core.answers import TypeDiagnosis
from desgui.analysis.core.runs import Step, Witness
from desgui.explain import wording
from desgui.explain.overlays.runs import Overlays, Trace, traced
from desgui.model import Observer, Project
from desgui.model.events import event_text
from desgui.model.overlay import Tone

_PRIME = "′"
"""Tells the steps of the fault-free run apart without colour."""
COUNTED = "•"
"""Follows the number of a step that counts towards the delay, unless every step does."""


class NumberedStep(NamedTuple):
    number: str
    step: Step

    @property
    def event_text(self) -> str:
        return event_text(self.step.event)

    @property
    def text(self) -> str:
        return f"{self.event_text} → {self.step.to.name}"


class Row(NamedTuple):
    """Either both runs show `seen`, or what they do here is missed."""

    faulty: NumberedStep | None
    seen: str | None
    normal: NumberedStep | None
    repeating: bool


def witness_overlays(project: Project, fault_type: str, witness: Witness, observer: Observer | None = None) -> Overlays:
    numbered = _numbered(witness, mark_counted=not project.clock(fault_type).counts_every_step)
    faulty, normal = ([step.number for step in steps] for steps in numbered)
    counting = f" ({COUNTED} counts)" if any(number.endswith(COUNTED) for number in faulty) else ""
    traces = (
        Trace(witness.faulty, Tone.FAULTY, faulty, f"run with {fault_type}{counting}", "repeats"),
        Trace(witness.normal, Tone.NORMAL, normal, f"run without {fault_type}", "repeats"),
    )
    return traced(project, observer, "Two runs that look alike", traces)


def reason(project: Project, fault_type: str, found: TypeDiagnosis) -> str:
    """The witness in a sentence. After a yes, that needs an introduction."""
    return ("Why not sooner? " if found.diagnosable else "") + wording.witness_sentence(project, fault_type, found)


def aligned(witness: Witness, *, mark_counted: bool = False) -> list[Row]:
    faulty, normal = _numbered(witness, mark_counted)
    split, other_split = len(witness.faulty.prefix), len(witness.normal.prefix)
    once = _rows(faulty[:split], normal[:other_split], repeating=False)
    return [*once, *_rows(faulty[split:], normal[other_split:], repeating=True)]


def _numbered(witness: Witness, mark_counted: bool) -> tuple[list[NumberedStep], list[NumberedStep]]:
    """The steps of the faulty run, and those of the fault-free one."""
    sign = COUNTED if mark_counted else ""
    faulty, normal = (enumerate((*run.prefix, *run.cycle), 1) for run in (witness.faulty, witness.normal))
    return (
        [NumberedStep(f"{number}{sign if step.counted else ''}", step) for number, step in faulty],
        [NumberedStep(f"{number}{_PRIME}", step) for number, step in normal],
    )


def _rows(faulty: Sequence[NumberedStep], normal: Sequence[NumberedStep], repeating: bool) -> Iterator[Row]:
    for (missed, seen), (other_missed, other_seen) in zip(_stretches(faulty), _stretches(normal), strict=True):
        for one, other in zip_longest(missed, other_missed):
            yield Row(one, None, other, repeating)
        if seen is not None:
            yield Row(seen, seen.step.seen_as, other_seen, repeating)


def _stretches(steps: Sequence[NumberedStep]) -> Iterator[tuple[list[NumberedStep], NumberedStep | None]]:
    """Each seen step with the missed ones before it; last, the missed ones that remain."""
    missed: list[NumberedStep] = []
    for numbered in steps:
        if numbered.step.seen:
            yield missed, numbered
            missed = []
        else:
            missed.append(numbered)
    yield missed, None
