"""The most permissive observer for a delay (the paper's Problem 3) or for any finite one (its Problem 2).

Without a deadline an observer could put the decisive sensor off for ever. So nodes also keep the faulty states that are
*owed*: the successors of those that were faulty when nothing was last owed (the breakpoint construction).
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.composition import Parts
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.images import NOTHING
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, require_sensors
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.diagnosis.listing import list_system
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame
from desgui.model import Limits, ModelError, ProgressHook, Project
from desgui.model.names import set_text

History = Sequence[tuple[Iterable[str], str]]
"""For each decision so far, the sensors that were watched and the event that was seen."""
_Owed = tuple[int, ...]
"""A bit set for each fault type; empty with a k."""

_ROUNDS_TRIED = 3


@dataclass(frozen=True, slots=True)
class TypeKnowledge:
    """What is known about one fault type. A state is given by its parts, one for each included plant."""

    normal: tuple[Parts, ...]
    """The states possible without the fault; none once it is certain."""
    faulty: Mapping[Parts, int | None]
    """The states possible with it, each with the most steps since; None once these are no longer counted.

    At a losing node the count stops at k, or as soon as it is clear that it has no end. Without a k, all are None."""
    owed: tuple[Parts, ...] = ()
    """Without a k: the faulty states that must be detected or ruled out before the observer has made progress."""


@dataclass(frozen=True, slots=True)
class Decision:
    """A node where the observer chooses its sensors: a square of the paper's Figure 3."""

    winning: bool
    alarms: frozenset[str]
    """The fault types that are certain: what the generic diagnoser announces here."""
    _knowledge: Knowledge = field(repr=False)
    owing: frozenset[str] = frozenset()
    """Without a k: the uncertain fault types with something owed. No cycle of an observer may keep one all round."""
    makes_progress: bool | None = None
    """Whether nothing is owed. None with a k, and where a clock leaves the verdict on an observer to `check`."""
    _owed: _Owed = field(default=(), repr=False)


@dataclass(frozen=True, slots=True)
class Wait:
    """A node where the observer waits for an event of `watch`: a circle."""

    watch: frozenset[str]
    """Only the sensors that can fire."""
    winning: bool
    outcomes: Mapping[str, Decision] = field(compare=False)
    """Empty if the choice is lost before anything is seen."""
    _knowledge: Knowledge = field(repr=False)
    _owed: _Owed = field(default=(), repr=False)


@dataclass(frozen=True, slots=True)
class Postponement:
    """A history has come back to where it was, and going round so for ever would never detect a fault."""

    fault_type: str
    since: int
    """The index in the history at which the round begins."""
    sensors: Sensors
    """Those that were off when the witness's cycles passed them. Watching them would tell the two runs apart."""
    witness: Witness


class PermissiveObserver:
    """Nodes are hashable values, equal when the observer knows the same. Nothing is built until it is asked for.

    Without `k`, any finite delay will do."""

    def __init__(
        self,
        project: Project,
        k: int | None = None,
        *,
        limits: Limits | None = None,
        progress: ProgressHook | None = None,
    ) -> None:
        require_delay(k)
        self.k = k
        self._meter = Meter(limits, progress)
        self._system = list_system(project, self._meter, "the most permissive observer")
        self._meter.stage("Solving the safety game")
        self._game = SafetyGame(self._system, k, self._meter)
        self.start = self._decision(self._game.tracker.start, (0,) * len(self._system.faults) if k is None else ())

    @property
    def exists(self) -> bool:
        """Whether any observer detects every fault in time."""
        return self.start.winning

    def minimal_choices(self, node: Decision) -> list[Wait]:
        """The minimal allowed sets, cheapest first. A set is allowed exactly if it holds one of them."""
        return [self._wait(node, choice) for choice in self._game.minimal_choices(node._knowledge)]

    def all_choices(self, node: Decision) -> Iterator[Wait]:
        """Every set of sensors that can all fire, winning or losing. There may be exponentially many."""
        return (self._wait(node, choice) for choice in self._game.choices(node._knowledge, losing_too=True))

    def choose(self, node: Decision, watch: Iterable[str]) -> Wait:
        return self._wait(node, self._game.choose(node._knowledge, require_sensors(self._system.project, watch)))

    def after(self, history: History) -> Decision:
        """The decision that `history` leads to. It is losing if any choice on the way was."""
        return self._follow(history)[-1]

    def counterexample(self, history: History, watch: Iterable[str]) -> tuple[str, Witness] | None:
        """A fault type and two runs that defeat choosing `watch` after `history`, even if every sensor is on
        from the next event on. None if all these choices are allowed."""
        self.after(history)
        return self._defeat(history, watch)

    def postponement(self, history: History) -> Postponement | None:
        """Whether the allowed choices of `history` end with a round that must not be repeated for ever."""
        *earlier, last = self._follow(history)
        if not last.winning or not any(doubt.aged for doubt in last._knowledge.doubts):
            return None
        alike = [index for index, node in enumerate(earlier) if node._knowledge == last._knowledge]
        for since in reversed(alike[-_ROUNDS_TRIED:]):
            if defeat := self._defeat(history, back_to=since):
                name, witness = defeat
                missed = (step.event for step in (*witness.faulty.cycle, *witness.normal.cycle) if not step.seen)
                sensor_of = self._system.project.sensor_of
                return Postponement(name, since, frozenset(sensor_of[e] for e in missed if e in sensor_of), witness)
        return None

    def knowledge(self, node: Decision | Wait) -> Mapping[str, TypeKnowledge]:
        def spelt_out(states: int) -> tuple[Parts, ...]:
            return tuple(self._system.parts[state] for state in members(states))

        known = {}
        for index, name in enumerate(self._system.faults):
            normal, aged = node._knowledge.doubts[index]
            faulty: dict[Parts, int | None] = {} if normal else dict.fromkeys(spelt_out(node._knowledge.states))
            for age, layer in enumerate(aged):
                faulty.update(dict.fromkeys(spelt_out(layer), None if self.k is None else age))
            known[name] = TypeKnowledge(spelt_out(normal), faulty, spelt_out(node._owed[index]) if node._owed else ())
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

    def _follow(self, history: History) -> list[Decision]:
        nodes = [self.start]
        for number, (sensors, event) in enumerate(history, 1):
            watch = require_sensors(self._system.project, sensors)
            wait = self.choose(nodes[-1], watch)
            if event not in wait.watch:
                why = "the plant cannot produce it next" if event in watch else f"it is not among {set_text(watch)}"
                raise ModelError(f"Step {number} of the history saw “{event}”, but {why}.")
            node = self._outcome(self._game.tracker.see(wait._knowledge, event), wait._owed, event)
            nodes.append(replace(node, winning=nodes[-1].winning and wait.winning))
        return nodes

    def _defeat(
        self, history: History, watch: Iterable[str] = (), back_to: int | None = None
    ) -> tuple[str, Witness] | None:
        """Check the observer that follows `history` and then picks `watch`, or goes back to one of its entries.

        Wherever else the plant goes, every sensor is on."""
        project, everything = self._system.project, len(history) + 1
        watches = [require_sensors(project, sensors) for sensors in (*(chosen for chosen, _ in history), watch)]
        targets = [dict.fromkeys(sensors, everything) for sensors in watches]
        for index, (_, event) in enumerate(history):
            targets[index][event] = index + 1
        if back_to is not None:
            targets[len(history) - 1][history[-1][1]] = back_to
        policy = Policy([*watches, frozenset(project.sensors)], [*targets, {}])
        engine = ExplicitEngine(self._system, self._meter)
        for name in self._system.faults:
            if witness := engine.counterexample(policy, name, self.k):
                return name, witness
        return None

    def _decision(self, knowledge: Knowledge, owed: _Owed) -> Decision:
        types = self._system.faults
        alarms = frozenset(name for name, doubt in zip(types, knowledge.doubts, strict=True) if not doubt.normal)
        owing = frozenset(compress(types, owed))
        makes_progress = not owing if self.k is None and not self._system.counting else None
        return Decision(self._game.is_winning(knowledge), alarms, knowledge, owing, makes_progress, owed)

    def _wait(self, node: Decision, choice: Choice) -> Wait:
        owed = () if self.k is not None else tuple(self._owed_meanwhile(node._owed, choice))
        outcomes = {event: self._outcome(knowledge, owed, event) for event, knowledge in choice.outcomes.items()}
        return Wait(choice.watch, choice.winning, outcomes, choice.waiting, owed)

    def _owed_meanwhile(self, owed: _Owed, choice: Choice) -> Iterator[int]:
        off = self._system.sensors - choice.watch
        for name, states, doubt in zip(self._system.faults, owed, choice.waiting.doubts, strict=True):
            if name in self._system.counting or not doubt.aged:
                yield 0
            else:
                yield self._game.tracker.images.closure(states, off, NOTHING) if states else doubt.aged[0]

    def _outcome(self, knowledge: Knowledge, owed: _Owed, event: str) -> Decision:
        after = self._game.tracker.images.after
        left = (
            after(states, event) if doubt.normal else 0 for states, doubt in zip(owed, knowledge.doubts, strict=False)
        )
        return self._decision(knowledge, tuple(left))
