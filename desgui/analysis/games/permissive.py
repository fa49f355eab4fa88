"""The most permissive observer for a delay (the paper's Problem 3), explored one node at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy, require_sensors
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import Parts, build_system
from desgui.analysis.diagnosis.diagnosability import diagnose_observed, require_delay
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame
from desgui.model import Limits, ModelError, ProgressHook, Project
from desgui.model.names import set_text

History = Sequence[tuple[Iterable[str], str]]
"""For each decision so far, the sensors that were watched and the event that was seen."""


@dataclass(frozen=True, slots=True)
class TypeKnowledge:
    """What is known about one fault type. A state is given by its parts, one for each included plant."""

    normal: tuple[Parts, ...]
    """The states possible without the fault; none once it is certain."""
    faulty: Mapping[Parts, int | None]
    """The states possible with it, each with the most steps since; None once these are no longer counted.

    At a losing node the count stops at k, or as soon as it is clear that it has no end."""


@dataclass(frozen=True, slots=True)
class Decision:
    """A node where the observer chooses its sensors: a square of the paper's Figure 3."""

    winning: bool
    alarms: frozenset[str]
    """The fault types that are certain: what the generic diagnoser announces here."""
    _knowledge: Knowledge = field(repr=False)


@dataclass(frozen=True, slots=True)
class Wait:
    """A node where the observer waits for an event of `watch`: a circle."""

    watch: frozenset[str]
    """Only the sensors that can fire."""
    winning: bool
    outcomes: Mapping[str, Decision] = field(compare=False)
    """Empty if the choice is lost before anything is seen."""
    _knowledge: Knowledge = field(repr=False)


class PermissiveObserver:
    """Nodes are hashable values, equal when the observer knows the same. Nothing is built until it is asked for."""

    def __init__(
        self, project: Project, k: int, *, limits: Limits | None = None, progress: ProgressHook | None = None
    ) -> None:
        require_delay(k)
        self.k = k
        self._meter = Meter(limits, progress)
        self._system = build_system(project, self._meter)
        self._meter.stage("Solving the safety game")
        self._game = SafetyGame(self._system, k, self._meter)
        self.start = self._decision(self._game.tracker.start)

    @property
    def exists(self) -> bool:
        """Whether any observer detects every fault within k steps."""
        return self.start.winning

    def minimal_choices(self, node: Decision) -> list[Wait]:
        """The minimal allowed sets, cheapest first. A set is allowed exactly if it holds one of them."""
        return [self._wait(choice) for choice in self._game.minimal_choices(node._knowledge)]

    def all_choices(self, node: Decision) -> Iterator[Wait]:
        """Every set of sensors that can all fire, winning or losing. There may be exponentially many."""
        return map(self._wait, self._game.choices(node._knowledge, losing_too=True))

    def choose(self, node: Decision, watch: Iterable[str]) -> Wait:
        return self._wait(self._game.choose(node._knowledge, require_sensors(self._system.project, watch)))

    def after(self, history: History) -> Decision:
        """The decision that `history` leads to. It is losing if any choice on the way was."""
        knowledge, winning = self.start._knowledge, self.start.winning
        for number, (sensors, event) in enumerate(history, 1):
            watch = require_sensors(self._system.project, sensors)
            choice = self._game.choose(knowledge, watch)
            if event not in choice.watch:
                why = "the plant cannot produce it next" if event in watch else f"it is not among {set_text(watch)}"
                raise ModelError(f"Step {number} of the history saw “{event}”, but {why}.")
            knowledge, winning = self._game.tracker.see(choice.waiting, event), winning and choice.winning
        return Decision(winning, self._alarms(knowledge), knowledge)

    def counterexample(self, history: History, watch: Iterable[str]) -> tuple[str, Witness] | None:
        """A fault type and two runs that defeat choosing `watch` after `history`, even if every sensor is on
        from the next event on. None if all these choices are allowed."""
        self.after(history)
        project, everything = self._system.project, len(history) + 1
        watches = [require_sensors(project, sensors) for sensors in (*(chosen for chosen, _ in history), watch)]
        targets = [dict.fromkeys(sensors, everything) for sensors in watches]
        for index, (_, event) in enumerate(history):
            targets[index][event] = index + 1
        policy = Policy([*watches, frozenset(project.sensors)], [*targets, {}])
        diagnosis = diagnose_observed(run_beside(self._system, policy, self._meter), self.k, self._meter)
        for name, result in diagnosis.fault_types.items():
            if not result.diagnosable and result.witness is not None:
                return name, result.witness
        return None

    def knowledge(self, node: Decision | Wait) -> Mapping[str, TypeKnowledge]:
        parts, known = self._system.parts, {}
        for name, (normal, aged) in zip(self._system.faults, node._knowledge.doubts, strict=True):
            faulty: dict[Parts, int | None] = {parts[s]: age for age, layer in enumerate(aged) for s in members(layer)}
            if not normal:
                faulty = {parts[state]: None for state in members(node._knowledge.states)}
            known[name] = TypeKnowledge(tuple(parts[state] for state in members(normal)), faulty)
        return known

    def unfold(self) -> dict[Decision, list[Wait]]:
        """The whole structure, breadth first: all that winning choices reach, and the losing choices at its edge."""
        decisions = Numbering([self.start])
        structure: dict[Decision, list[Wait]] = {}
        size = 0
        for node in decisions:
            structure[node] = []
            for wait in self.all_choices(node):
                structure[node].append(wait)
                size += 1
                self._meter.count_states(size + len(structure))
                if wait.winning:
                    for outcome in wait.outcomes.values():
                        decisions.add(outcome)
            self._meter.tick(len(structure))
        return structure

    def _alarms(self, knowledge: Knowledge) -> frozenset[str]:
        doubts = zip(self._system.faults, knowledge.doubts, strict=True)
        return frozenset(name for name, doubt in doubts if not doubt.normal)

    def _decision(self, knowledge: Knowledge) -> Decision:
        return Decision(self._game.is_winning(knowledge), self._alarms(knowledge), knowledge)

    def _wait(self, choice: Choice) -> Wait:
        outcomes = {event: self._decision(knowledge) for event, knowledge in choice.outcomes.items()}
        return Wait(choice.watch, choice.winning, outcomes, choice.waiting)
